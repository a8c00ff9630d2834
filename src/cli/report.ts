import { basename } from "node:path";
import { describeSeries } from "../io/describe.ts";
import { gatherReport } from "../report/data.ts";
import { GENERATOR, reportOf } from "../report/page.ts";
import { planFrom } from "./analysis.ts";
import { printRemarks } from "./describe.ts";
import { withFlagNames } from "./flag-names.ts";
import type { ReportFlags } from "./flags.ts";
import { loadSeries } from "./input.ts";
import { printLines, printNote } from "./output.ts";
import { runWithProgress } from "./progress.ts";
import { checkWritable, saveFile } from "./save.ts";

const REPORT = { noun: "a report of ratvol's", isOne: (text: string): boolean => text.includes(GENERATOR) };

export async function runReport(file: string, flags: ReportFlags): Promise<void> {
  const { output, title = file === "-" ? "Volatility report" : `Volatility of ${basename(file)}` } = flags;
  if (output === undefined && process.stdout.isTTY)
    throw new Error("name the page to write: ratvol report FILE -o report.html");
  const path = output === "-" ? undefined : output;
  if (path !== undefined) await checkWritable(path, [file, flags.model], REPORT);
  const { plan, savedFit } = await planFrom(flags, { choosesLeverage: true });
  const series = await loadSeries(file, flags);
  const data = await runWithProgress(gatherReport(series, plan, flags, savedFit));
  const page = reportOf(data, title);
  if (path === undefined) await printLines([page.trimEnd()]);
  else await saveFile(path, page);
  printNote(describeSeries(series));
  printRemarks({ notes: data.notes, warnings: data.warnings.map(withFlagNames) });
  if (path !== undefined) printNote(`Wrote ${path}`);
}
