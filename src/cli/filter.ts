import { analyze, commonKeys } from "./analysis.ts";
import { describeModel, describeSeries } from "./describe.ts";
import type { AnalysisFlags } from "./flags.ts";
import { printCsv, printJson, printNote, printWarnings } from "./output.ts";

export async function runFilter(file: string, flags: AnalysisFlags): Promise<void> {
  const analysis = await analyze(file, flags);
  const { dates, returns } = analysis.series;
  const rows = analysis.steps.map((step, t) =>
    Object.assign(dates ? { date: dates[t] } : {}, { return: returns[t] }, step),
  );
  if (flags.json) {
    await printJson({ ...commonKeys(analysis), nextStep: analysis.filter.nextStep }, rows);
  } else {
    // CSV has no place for what was read and fitted.
    printNote([describeSeries(analysis.series), ...(analysis.fit ? describeModel(analysis) : [])].join("\n"));
    await printCsv(rows);
  }
  printWarnings(analysis.warnings);
}
