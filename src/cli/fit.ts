import { formatFit } from "../estimate/format-fit.ts";
import type { Fit } from "../estimate/types.ts";
import { describeSeries } from "../io/describe.ts";
import { type Analysis, analyze, type CommonKeys, commonKeys, type Plan, update } from "./analysis.ts";

import type { AnalysisFlags } from "./flags.ts";
import { printJson, printLines, printWarnings } from "./output.ts";
import { saveFile } from "./save.ts";

export const FIT_PLAN: Plan<unknown> = { step: update, alwaysFits: true };

export function fitResult(analysis: Analysis): Omit<Fit, keyof CommonKeys> & CommonKeys {
  return { ...(analysis.fit as Fit), ...commonKeys(analysis) };
}

export async function runFit(file: string, flags: AnalysisFlags): Promise<void> {
  const analysis = await analyze(file, flags, FIT_PLAN);
  const result = fitResult(analysis);
  if (flags.save !== undefined) await saveFile(flags.save, `${JSON.stringify(result, null, 2)}\n`);
  if (flags.json) await printJson(result);
  else await printLines([describeSeries(analysis.series), "", formatFit(analysis.fit as Fit)]);
  printWarnings(analysis.warnings);
}
