import type { Fit } from "../estimate/types.ts";
import { keepNothing } from "../filter/run.ts";
import { describeSeries } from "../io/describe.ts";
import { analyzeFile, type FileAnalysis, type Recipe } from "./analysis.ts";
import { describeModel, printRemarks } from "./describe.ts";
import type { AnalysisFlags } from "./flags.ts";
import { type CommonKeys, commonKeys } from "./keys.ts";
import { printJson, printLines } from "./output.ts";
import { saveFile } from "./save.ts";

export const FIT: Recipe<never> = { collector: () => keepNothing, alwaysFits: true };

export function fitResult(analysis: FileAnalysis): Omit<Fit, keyof CommonKeys> & CommonKeys {
  return { ...(analysis.fit as Fit), ...commonKeys(analysis) };
}

export async function runFit(file: string, flags: AnalysisFlags): Promise<void> {
  const analysis = await analyzeFile(file, flags, FIT);
  const result = fitResult(analysis);
  if (flags.save !== undefined) await saveFile(flags.save, `${JSON.stringify(result, null, 2)}\n`);
  if (flags.json) await printJson(result);
  else await printLines([describeSeries(analysis.series), "", ...describeModel(analysis)]);
  printRemarks(analysis);
}
