import { counted, rounded } from "../format.ts";
import type { SvModel } from "../model/model.ts";
import type { Fit } from "./types.ts";

const WIDTHS = [12, 12, 12];

function row(...cells: string[]): string {
  return `  ${cells.map((cell, k) => `${cell} `.padEnd(WIDTHS[k] ?? 0)).join("")}`.trimEnd();
}

function describeParameter(
  { model, method, estimated, standardErrors, confidenceIntervals }: Fit,
  name: keyof SvModel,
): string {
  if (!estimated.includes(name))
    return row(name, String(Number(model[name].toPrecision(6))), name === "dofU" && method === "moments" ? "" : "held");
  if (name === "dofU") return row(name, String(model.dofU), "chosen");
  const [error, interval] = [standardErrors[name], confidenceIntervals[name]];
  // Near 1, the digits of a that count come after its nines.
  const show = (value: number): string =>
    name === "a" ? value.toFixed(Math.abs(model.a) > 0.99 ? 5 : 4) : rounded(value);
  return row(
    name,
    show(model[name]),
    error === null ? "" : rounded(error, 3),
    interval ? `${show(interval.lower)} to ${show(interval.upper)}` : "",
  );
}

function describeLeverageChoice({ leverageBicGain: gain }: Fit): string[] {
  if (gain === null) return [];
  return [
    `  Leverage is ${gain > 0 ? "used: it lowers" : "not used: it would raise"} the BIC by ${Math.abs(gain).toFixed(1)}.`,
  ];
}

/** The fit as a table of text, without its warnings. */
export function formatFit(fit: Fit): string {
  const { model, estimated, lags, halfLife } = fit;
  const isShown = (name: keyof SvModel): boolean => model[name] !== 0 || estimated.includes(name);
  const names: (keyof SvModel)[] = ["a", "sigma", "psi", ...(["leverage", "mean"] as const).filter(isShown), "dofU"];
  const method = lags === null ? "maximum likelihood" : `the method of moments with ${counted(lags, "lag")}`;
  return [
    `Model, fitted to ${counted(fit.observations, "return")} by ${method}${fit.converged ? "" : " (not converged)"}`,
    Object.values(fit.standardErrors).some((error) => error !== null)
      ? row("", "estimate", "std. error", "95% interval")
      : row("", "estimate"),
    ...names.map((name) => describeParameter(fit, name)),
    "",
    `  log-likelihood ${fit.logLikelihood.toFixed(2)}, AIC ${fit.aic.toFixed(2)}, BIC ${fit.bic.toFixed(2)}`,
    `  A shock halves in ${halfLife.toFixed(1)} periods. dofW is ${model.dofW}, and the degree ${model.degree}.`,
    ...describeLeverageChoice(fit),
  ].join("\n");
}
