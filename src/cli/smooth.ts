import { backwardPass, keepForSmoothing } from "../filter/smooth.ts";
import { analyzeFile, withWarnings } from "./analysis.ts";
import type { AnalysisFlags } from "./flags.ts";
import { commonKeys } from "./keys.ts";
import { runWithProgress } from "./progress.ts";
import { printRows } from "./rows.ts";

export async function runSmooth(file: string, flags: AnalysisFlags & { band: number }): Promise<void> {
  const analysis = await analyzeFile(file, flags, { collector: () => keepForSmoothing });
  const { rows, warnings } = await runWithProgress(backwardPass(analysis.filter, analysis.kept, flags.band));
  const smoothed = withWarnings(analysis, warnings);
  await printRows(smoothed, rows, flags, { ...commonKeys(smoothed), band: flags.band });
}
