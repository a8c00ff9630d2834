import { analyze, commonKeys } from "./analysis.ts";
import { describeModel, describeSeries } from "./describe.ts";
import type { AnalysisFlags } from "./flags.ts";
import { printJson, printLines, printWarnings } from "./output.ts";

export async function runFit(file: string, flags: AnalysisFlags): Promise<void> {
  const analysis = await analyze(file, flags);
  // Standard errors of a moments fit would need the fourth moment of |Y|, which the paper's model lacks.
  const standardErrors = Object.fromEntries(Object.keys(analysis.model).map((name) => [name, null]));
  if (flags.json) await printJson({ ...commonKeys(analysis), standardErrors });
  else await printLines([describeSeries(analysis.series), "", ...describeModel(analysis)]);
  printWarnings(analysis.warnings);
}
