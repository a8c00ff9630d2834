// The library's options, from a saved fit and from the flags, which win.
import { type AnalysisOptions, optionsOfFit } from "../analysis/plan.ts";
import { readFit } from "../estimate/saved-fit.ts";
import type { Fit } from "../estimate/types.ts";
import { counted } from "../format.ts";
import type { Series } from "../io/types.ts";
import { PARAMETER_NAMES } from "../model/parameters.ts";
import { appliedTo } from "../risk/saved.ts";
import type { AnalysisFlags, ModelFlags } from "./flags.ts";
import { loadSaved } from "./input.ts";

export async function loadSavedFit({ model }: ModelFlags): Promise<Fit | undefined> {
  return model === undefined ? undefined : loadSaved("--model", model, readFit);
}

/** The command line's parser leaves out a flag that is not given. */
export function optionsFrom<Flags extends AnalysisFlags>(
  flags: Flags,
  saved: Fit | undefined,
  series?: Series,
): Flags & AnalysisOptions {
  const leverage = flags.withLeverage && { leverage: "fit" };
  if (!saved) return { ...flags, ...leverage };
  const { posterior, notes, warnings, ...applied } = appliedTo(saved, series);
  // The saved draws go with the saved model, and stand in for new ones.
  const isSavedModel = !flags.withLeverage && PARAMETER_NAMES.every((name) => flags[name] === undefined);
  const kept = isSavedModel && flags.draws !== 0 && posterior && { posterior, draws: 0 };
  if (isSavedModel && flags.draws && !posterior)
    throw new Error("the fit of --model has no draws, and holds every parameter; fit anew with --draws");
  if (kept && flags.draws && flags.draws !== kept.posterior.draws.length)
    notes.push(
      `The fit of --model brings ${counted(kept.posterior.draws.length, "draw")}. For ${flags.draws}, fit anew.`,
    );
  if (posterior && !isSavedModel) notes.push("A flag changes the model of --model, so its draws are left out.");
  return { ...optionsOfFit(applied), ...flags, ...kept, ...leverage, remarks: { notes, warnings } };
}
