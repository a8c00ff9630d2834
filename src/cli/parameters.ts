// The library's options, from a saved fit and from the flags, which win.
import { type AnalysisOptions, optionsOfFit } from "../analysis/plan.ts";
import { readFit } from "../estimate/saved-fit.ts";
import type { Fit } from "../estimate/types.ts";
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
  return { ...(saved && optionsOfFit(saved)), ...flags, ...(flags.withLeverage && { leverage: "fit" }) };
}
