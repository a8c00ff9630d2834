import type { FilterStep, NextStep } from "../filter/types.ts";
import { type Analysis, analyze, type CommonKeys, commonKeys, type Plan, saveIfAsked, update } from "./analysis.ts";
import type { AnalysisFlags } from "./flags.ts";
import { printRows } from "./rows.ts";

export function filterPlan({ band }: AnalysisFlags): Plan<FilterStep> {
  return { step: update, band };
}

/** Without the rows. */
export function filterResult(analysis: Analysis): CommonKeys & { nextStep: NextStep } {
  return { ...commonKeys(analysis), nextStep: analysis.filter.nextStep };
}

export async function runFilter(file: string, flags: AnalysisFlags): Promise<void> {
  const analysis = await analyze(file, flags, filterPlan(flags));
  await printRows(analysis, analysis.steps, flags, filterResult(analysis));
  await saveIfAsked(analysis, flags);
}
