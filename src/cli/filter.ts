import { analyze, saveIfAsked, update } from "./analysis.ts";
import type { AnalysisFlags } from "./flags.ts";
import { printRows } from "./rows.ts";

export async function runFilter(file: string, flags: AnalysisFlags): Promise<void> {
  const analysis = await analyze(file, flags, { step: update, band: flags.band });
  await printRows(analysis, analysis.steps, flags, { nextStep: analysis.filter.nextStep });
  await saveIfAsked(analysis, flags);
}
