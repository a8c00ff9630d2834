import { keepRow } from "../filter/run.ts";
import type { FilterStep, NextStep } from "../filter/types.ts";
import { analyzeFile, type FileAnalysis, type Recipe, saveIfAsked } from "./analysis.ts";
import type { AnalysisFlags } from "./flags.ts";
import { type CommonKeys, commonKeys } from "./keys.ts";
import { printRows } from "./rows.ts";

export const FILTER: Recipe<FilterStep> = { collector: () => keepRow, keepsBands: true };

/** The JSON result, without its rows. */
export function filterResult(analysis: FileAnalysis): CommonKeys & { nextStep: NextStep } {
  return { ...commonKeys(analysis), nextStep: analysis.filter.nextStep };
}

export async function runFilter(file: string, flags: AnalysisFlags): Promise<void> {
  const analysis = await analyzeFile(file, flags, FILTER);
  await printRows(analysis, analysis.kept, flags, filterResult(analysis));
  await saveIfAsked(analysis, flags);
}
