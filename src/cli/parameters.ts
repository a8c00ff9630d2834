// The library's options, from a saved fit and from the flags, which win.
import { type AnalysisOptions, optionsOfFit } from "../analysis/plan.ts";
import { readFit } from "../estimate/saved-fit.ts";
import type { Fit } from "../estimate/types.ts";
import { PARAMETER_NAMES } from "../model/parameters.ts";
import type { AnalysisFlags, ModelFlags } from "./flags.ts";
import { loadSaved } from "./input.ts";

export async function loadSavedFit({ model }: ModelFlags): Promise<Fit | undefined> {
  return model === undefined ? undefined : loadSaved("--model", model, readFit);
}

/** The command line's parser leaves out a flag that is not given. */
export function optionsFrom<Flags extends AnalysisFlags>(
  flags: Flags,
  saved: Fit | undefined,
): Flags & AnalysisOptions {
  // The saved draws go with the saved model, and stand in for new ones.
  const isSavedModel = !flags.withLeverage && PARAMETER_NAMES.every((name) => flags[name] === undefined);
  const kept = isSavedModel && flags.draws !== 0 && saved?.posterior && { posterior: saved.posterior, draws: 0 };
  return { ...(saved && optionsOfFit(saved)), ...flags, ...kept, ...(flags.withLeverage && { leverage: "fit" }) };
}
