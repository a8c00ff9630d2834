// A series and a model in words.
import { formatFit } from "../estimate/format-fit.ts";
import { counted, quoted } from "../format.ts";
import type { Series } from "../io/types.ts";
import { PARAMETER_NAMES } from "../model/model.ts";
import type { Analysis } from "./analysis.ts";

/** An indented line of a label, a figure and a remark, in columns. */
export function line(label: string, figure: string, remark: string = ""): string {
  return `  ${label.padEnd(22)}${`${figure} `.padEnd(12)}${remark}`.trimEnd();
}

/** Indented lines, with each column as wide as its cells. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, k) => rows.reduce((width, row) => Math.max(width, row[k].length), 0));
  return rows.map((row) => `  ${row.map((cell, k) => cell.padEnd(widths[k])).join("   ")}`.trimEnd());
}

export function percentOf(share: number): string {
  return `${Number((100 * share).toPrecision(12))}%`;
}

export function pValue(test: { pValue: number }): string {
  return test.pValue < 0.001 ? "< 0.001" : test.pValue.toFixed(3);
}

export function describeSeries(series: Series): string {
  return [
    `${counted(series.returns.length, "return")} from column ${quoted(series.column)}`,
    ...(series.dates ? [`${series.dates[0]} to ${series.dates.at(-1)}`] : []),
    ...(series.missing > 0 ? [`${series.missing} missing`] : []),
    series.skippedRows > 0 ? `${counted(series.skippedRows, "row")} skipped` : "no rows skipped",
  ].join(", ");
}

export function describeModel({ model, fit, filter, first }: Analysis): string[] {
  if (fit) return [formatFit(fit)];
  const shown = PARAMETER_NAMES.filter((name) => model[name] !== 0 || name === "a");
  return [
    first > 0 ? "Model, from the saved state" : "Model, as given",
    `  ${shown.map((name) => `${name} ${Number(model[name].toPrecision(6))}`).join(", ")}`,
    `  log-likelihood ${filter.logLikelihood.toFixed(2)}`,
  ];
}
