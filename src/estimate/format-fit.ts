import { counted, rounded } from "../format.ts";
import { matters, type SvModel } from "../model/model.ts";
import { PARAMETER_NAMES, PARAMETERS } from "../model/parameters.ts";
import type { Fit, Interval, Posterior } from "./types.ts";

const WIDTHS = [15, 12, 12];

/** The parameters that a fit can estimate. Whole numbers have no standard errors, and come last. */
export const FITTED_NAMES = [false, true].flatMap((isWhole) =>
  PARAMETER_NAMES.filter((name) => PARAMETERS[name].coordinate && Boolean(PARAMETERS[name].whole) === isWhole),
);

/** Near 1, the digits of an `estimate` of a that count come after its nines. */
export function showParameter(name: keyof SvModel, value: number, estimate: number = 0): string {
  if (PARAMETERS[name].whole || value === 0) return String(value);
  return name === "a" ? value.toFixed(Math.abs(estimate) > 0.99 ? 5 : 4) : rounded(value);
}

function row(cells: readonly string[]): string {
  return `  ${cells.map((cell, k) => `${cell} `.padEnd(WIDTHS[k] ?? 0)).join("")}`.trimEnd();
}

function describeParameter(
  { model, method, estimated, standardErrors, confidenceIntervals }: Fit,
  name: keyof SvModel,
): string[] {
  const value = model[name] as number;
  if (!estimated.includes(name))
    return [name, String(Number(value.toPrecision(6))), name === "dofU" && method === "moments" ? "" : "held", ""];
  if (name === "dofU") return [name, String(model.dofU), "chosen", ""];
  const error = standardErrors[name];
  const interval = confidenceIntervals[name];
  const show = (shown: number): string => showParameter(name, shown, value);
  return [
    name,
    show(value),
    !error ? "" : rounded(error, 3),
    interval ? `${show(interval.lower)} to ${show(interval.upper)}` : "",
  ];
}

export function describeMethod({ observations, lags, converged, preset }: Fit): string {
  const method =
    lags === null
      ? `maximum likelihood${preset === "auto" ? " with weak priors" : ""}`
      : `the method of moments with ${counted(lags, "lag")}`;
  return `Model, fitted to ${counted(observations, "return")} by ${method}${converged ? "" : " (not converged)"}`;
}

/** A header, and a row for each parameter. */
export function parameterCells(fit: Fit): string[][] {
  const names = FITTED_NAMES.filter((name) => matters(fit.model, name) || fit.estimated.includes(name));
  const hasErrors = Object.values(fit.standardErrors).some((error) => error !== null);
  return [
    ["", "estimate", ...(hasErrors ? ["std. error", "95% interval"] : ["", ""])],
    ...names.map((name) => describeParameter(fit, name)),
  ];
}

export function remarksOn(
  { model, logLikelihood, aic, bic, halfLife, leverageBicGain: gain }: Fit,
  period: string,
): string[] {
  const aboutLeverage = (by: number): string =>
    `Leverage is ${by > 0 ? "used: it lowers" : "not used: it would raise"} the BIC by ${Math.abs(by).toFixed(1)}.`;
  return [
    `log-likelihood ${logLikelihood.toFixed(2)}, AIC ${aic.toFixed(2)}, BIC ${bic.toFixed(2)}`,
    `A shock halves in ${halfLife.toFixed(1)} ${period}s. dofW is ${model.dofW}, and the degree ${model.degree}.`,
    ...(gain === null ? [] : [aboutLeverage(gain)]),
  ];
}

export function describePosterior({ draws, effectiveSampleSize }: Posterior): string {
  return `Posterior, from ${counted(draws.length, "draw")} that are worth ${effectiveSampleSize.toFixed(0)} independent ones`;
}

/** A header, and a row for each parameter that varies. */
export function posteriorCells({ mean, standardDeviation, intervals }: Posterior): string[][] {
  const rows = FITTED_NAMES.filter((name) => standardDeviation[name]).map((name) => {
    const { lower, upper } = intervals[name] as Interval;
    const show = (value: number): string => showParameter(name, value, mean[name]);
    const centre = PARAMETERS[name].whole ? rounded(mean[name] as number, 3) : show(mean[name] as number);
    return [name, centre, rounded(standardDeviation[name] as number, 3), `${show(lower)} to ${show(upper)}`];
  });
  return [["", "mean", "std. dev.", "95% interval"], ...rows];
}

/**
 * Lays a fit out as the command prints it.
 *
 * @param fit A result of `fit` or `readFit`.
 * @returns Lines of text: the estimates with their errors, the likelihood, and any posterior. The warnings are left
 * out.
 */
export function formatFit(fit: Fit): string {
  return describeFit(fit, "period");
}

/** `period` is the noun for the time that one return spans. */
export function describeFit(fit: Fit, period: string): string {
  const remarks = remarksOn(fit, period).map((remark) => `  ${remark}`);
  const { posterior } = fit;
  const aboutPosterior = posterior ? ["", describePosterior(posterior), ...posteriorCells(posterior).map(row)] : [];
  return [describeMethod(fit), ...parameterCells(fit).map(row), "", ...remarks, ...aboutPosterior].join("\n");
}
