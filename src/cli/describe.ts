// A series and a model in words.
import { counted } from "../format.ts";
import type { Series } from "../io/series.ts";
import type { Analysis } from "./analysis.ts";

export function rounded(value: number, digits: number = 4): string {
  return value < 10 ** digits ? value.toPrecision(digits) : value.toExponential(digits - 1);
}

/** An indented line of a label, a figure and a remark, in columns. */
export function line(label: string, figure: string, remark: string = ""): string {
  return `  ${label.padEnd(22)}${`${figure} `.padEnd(12)}${remark}`.trimEnd();
}

export function describeSeries(series: Series): string {
  return [
    `${counted(series.returns.length, "return")} from column "${series.column}"`,
    ...(series.dates ? [`${series.dates[0]} to ${series.dates.at(-1)}`] : []),
    ...(series.missing > 0 ? [`${series.missing} missing`] : []),
    ...(series.skippedRows > 0 ? [`${counted(series.skippedRows, "row")} without a price skipped`] : []),
  ].join(", ");
}

export function describeModel({ model, given, fit, filter }: Analysis): string[] {
  // Worth saying only if the series is long enough to show it.
  const halfLife = Math.log(0.5) / Math.log(Math.abs(model.a));
  const parameter = (name: "a" | "sigma" | "psi", meaning: string): string =>
    given[name] === undefined
      ? line(name, rounded(model[name]), meaning)
      : line(fit ? `${name} (given)` : name, String(model[name]), meaning);
  return [
    fit ? `Model, fitted by the method of moments with ${counted(fit.lags, "lag")}` : "Model, as given",
    parameter(
      "a",
      halfLife < 1 || halfLife > filter.steps
        ? "persistence"
        : `persistence: a shock halves in ${counted(Math.round(halfLife), "period")}`,
    ),
    parameter("sigma", "size of the volatility's shocks"),
    parameter("psi", "scale of the returns"),
    line("dofU, dofW, degree", `${model.dofU}, ${model.dofW}, ${model.degree}`),
    line("log-likelihood", filter.logLikelihood.toFixed(2)),
  ];
}
