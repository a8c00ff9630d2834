// Results as lines of text.

import type { Analysis } from "../analysis/analysis.ts";
import { periodOf } from "../dates.ts";
import { describeFit } from "../estimate/format-fit.ts";
import { shownParameters } from "../model/model.ts";
import { printNote, printWarnings } from "./output.ts";

export function printRemarks({ notes, warnings }: Pick<Analysis, "notes" | "warnings">): void {
  for (const note of notes) printNote(`note: ${note}`);
  printWarnings(warnings);
}

/** What follows a calibrated risk figure. */
export function describeCalibration(factor: number): string {
  return factor === 1 ? "" : `calibrated by a factor of ${factor.toFixed(3)}`;
}

/** An indented line of a label, a figure and a remark, in columns. */
export function line(label: string, figure: string, remark: string = ""): string {
  return `  ${label.padEnd(22)}${`${figure} `.padEnd(12)}${remark}`.trimEnd();
}

/** Indented lines, with each column as wide as its cells. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, k) => rows.reduce((width, row) => Math.max(width, row[k].length), 0));
  return rows.map((row) => `  ${row.map((cell, k) => cell.padEnd(widths[k])).join("   ")}`.trimEnd());
}

export function describeModel({ model, fit, filter, first, series }: Analysis): string[] {
  if (fit) return [describeFit(fit, periodOf(series.dates))];
  return [
    first > 0 ? "Model, from the saved state" : "Model, as given",
    `  ${shownParameters(model)
      .map((pair) => pair.join(" "))
      .join(", ")}`,
    `  log-likelihood ${filter.logLikelihood.toFixed(2)}`,
  ];
}
