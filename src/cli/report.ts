import { basename } from "node:path";
import { gatherReport } from "../report/data.ts";
import { GENERATOR, reportOf } from "../report/page.ts";
import { NOT_ASKED, obstacleTo, recording } from "../report/record.ts";
import { describeSeriesOrBook } from "../risk/describe.ts";
import { planFrom } from "./analysis.ts";
import { loadSeriesOrBook } from "./book.ts";
import { printRemarks } from "./describe.ts";
import { withFlagNames } from "./flag-names.ts";
import type { ReportFlags } from "./flags.ts";
import { printLines, printNote } from "./output.ts";
import { runWithProgress } from "./progress.ts";
import { checkWritable, saveFile } from "./save.ts";

const REPORT = { noun: "a report of ratvol's", isOne: (text: string): boolean => text.includes(GENERATOR) };

function titleOf([file]: readonly string[], { position, book }: ReportFlags): string {
  if (book !== undefined && book !== "-") return `Risk of ${basename(book)}`;
  if (book !== undefined || (position && (position.length > 1 || file === "-"))) return "Risk of a book";
  return file === "-" ? "Volatility report" : `${position ? "Risk" : "Volatility"} of ${basename(file)}`;
}

export async function runReport(files: readonly string[], flags: ReportFlags): Promise<void> {
  const { output, title = titleOf(files, flags) } = flags;
  if (output === undefined && process.stdout.isTTY)
    throw new Error("name the page to write: ratvol report FILE -o report.html");
  const path = output === "-" ? undefined : output;
  if (path !== undefined) await checkWritable(path, [...files, flags.book, flags.model], REPORT);
  const { planFor, savedFit } = await planFrom(flags, { choosesLeverage: true });
  const series = await loadSeriesOrBook(files, flags);
  const plan = planFor(series);
  const obstacle = flags.backtest === false ? NOT_ASKED : obstacleTo(series, plan, savedFit);
  // The record runs on the other cores, while this thread fits and filters the whole series.
  const [record, data] = await Promise.all([
    obstacle ?? runWithProgress(recording(series, plan, savedFit), { threads: flags.threads, isBackground: true }),
    runWithProgress(gatherReport(series, plan, flags, { earlierFit: savedFit, keepsLimits: Boolean(obstacle) }), flags),
  ]);
  const page = reportOf({ ...data, record }, title);
  if (path === undefined) await printLines([page.trimEnd()]);
  else await saveFile(path, page);
  printNote(describeSeriesOrBook(series).join("\n"));
  printRemarks({ notes: data.notes, warnings: data.warnings.map(withFlagNames) });
  if (path !== undefined) printNote(`Wrote ${path}`);
}
