import { checkProbability } from "../checks.ts";
import { BackwardPass, visit } from "../filter/smooth.ts";
import { analyze, commonKeys, withWarnings } from "./analysis.ts";
import type { AnalysisFlags } from "./flags.ts";
import { mapWithProgress } from "./progress.ts";
import { printRows } from "./rows.ts";

export async function runSmooth(file: string, flags: AnalysisFlags): Promise<void> {
  const band = checkProbability("band", flags.band);
  const analysis = await analyze(file, flags, { step: visit });
  const pass = new BackwardPass(analysis.filter, analysis.steps, band);
  const steps = mapWithProgress("Smoothing", analysis.series.returns, () => pass.step()).reverse();
  const smoothed = withWarnings(analysis, pass.warnings);
  await printRows(smoothed, steps, flags, { ...commonKeys(smoothed), band });
}
