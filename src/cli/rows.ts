// Results with one row for each return.
import { counted } from "../format.ts";
import { describeSeries } from "../io/describe.ts";
import type { Series } from "../io/types.ts";
import type { FileAnalysis } from "./analysis.ts";
import { describeModel, printRemarks } from "./describe.ts";
import type { OutputFlags } from "./flags.ts";
import { commonKeys } from "./keys.ts";
import { printCsv, printJson, printNote } from "./output.ts";

/** Puts the date and the return before each step's results. */
export function dated({ dates, returns }: Series, steps: readonly object[], first: number = 0): object[] {
  return steps.map((step, t) =>
    Object.assign(dates ? { date: dates[first + t] } : {}, { return: returns[first + t] }, step),
  );
}

/** As CSV, or as JSON after the keys of `head`. */
export async function printRows(
  analysis: FileAnalysis,
  steps: readonly object[],
  flags: OutputFlags,
  head: object = commonKeys(analysis),
): Promise<void> {
  const rows = dated(analysis.series, steps, analysis.first);
  if (flags.json) {
    await printJson(head, rows);
  } else {
    // CSV has no place for what was read and fitted.
    printNote([describeSeries(analysis.series), ...(analysis.fit ? describeModel(analysis) : [])].join("\n"));
    if (analysis.first > 0) printNote(`Resumed, with ${counted(rows.length, "new return")}`);
    await printCsv(rows);
  }
  printRemarks(analysis);
}
