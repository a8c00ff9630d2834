import { basename } from "node:path";
import { describeSeries } from "../io/describe.ts";
import { GENERATOR, reportOf } from "../report/page.ts";
import { Surveyor } from "../report/survey.ts";
import { analyzeSeries, prepare } from "./analysis.ts";
import { withFlagNames } from "./flag-names.ts";
import type { ReportFlags } from "./flags.ts";
import { loadSeries } from "./input.ts";
import { printLines, printNote, printWarnings } from "./output.ts";
import { withStatus } from "./progress.ts";
import { checkWritable, saveFile } from "./save.ts";

const REPORT = { noun: "a report of ratvol's", isOne: (text: string): boolean => text.includes(GENERATOR) };

export async function runReport(file: string, flags: ReportFlags): Promise<void> {
  const { output, title = file === "-" ? "Volatility report" : `Volatility of ${basename(file)}` } = flags;
  if (output === undefined && process.stdout.isTTY)
    throw new Error("name the page to write: ratvol report FILE -o report.html");
  const path = output === "-" ? undefined : output;
  if (path !== undefined) await checkWritable(path, [file, flags.model], REPORT);
  const setup = await prepare(flags);
  const series = await loadSeries(file, flags);
  const surveyor = new Surveyor(series, flags);
  const { filter, fit } = analyzeSeries(series, setup, {
    step: (filter, y) => surveyor.step(filter, y),
    choosesLeverage: true,
  });
  const { page, warnings } = withStatus((show) => {
    show(() => "Forecasting and drawing");
    const survey = surveyor.conclude(filter, fit ?? setup.savedFit);
    return { page: reportOf(survey, title), warnings: survey.warnings };
  });
  if (path === undefined) await printLines([page.trimEnd()]);
  else await saveFile(path, page);
  printNote(describeSeries(series));
  printWarnings(warnings.map(withFlagNames));
  if (path !== undefined) printNote(`Wrote ${path}`);
}
