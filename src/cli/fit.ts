import { formatFit } from "../estimate/format-fit.ts";
import type { Fit } from "../estimate/types.ts";
import { analyze, commonKeys, update } from "./analysis.ts";
import { describeSeries } from "./describe.ts";
import type { AnalysisFlags } from "./flags.ts";
import { printJson, printLines, printWarnings } from "./output.ts";
import { saveFile } from "./save.ts";

export async function runFit(file: string, flags: AnalysisFlags): Promise<void> {
  const analysis = await analyze(file, flags, { step: update, alwaysFits: true });
  const fit = analysis.fit as Fit;
  const result = { ...fit, ...commonKeys(analysis) };
  if (flags.save !== undefined) await saveFile(flags.save, `${JSON.stringify(result, null, 2)}\n`);
  if (flags.json) await printJson(result);
  else await printLines([describeSeries(analysis.series), "", formatFit(fit)]);
  printWarnings(analysis.warnings);
}
