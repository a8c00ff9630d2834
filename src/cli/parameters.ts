// The model's parameters, from a saved fit and from the flags, which win.
import { readFit } from "../estimate/saved-fit.ts";
import type { Fit, FitOptions } from "../estimate/types.ts";
import { PARAMETER_NAMES, type SvModel } from "../model/model.ts";
import type { AnalysisFlags, ModelFlags } from "./flags.ts";
import { loadSaved } from "./input.ts";

export async function loadSavedFit({ model }: ModelFlags): Promise<Fit | undefined> {
  return model === undefined ? undefined : loadSaved("--model", model, readFit);
}

export function givenParameters(flags: ModelFlags, saved: Fit | undefined): Pick<FitOptions, keyof SvModel> {
  const fromFlags = PARAMETER_NAMES.filter((name) => flags[name] !== undefined).map((name) => [name, flags[name]]);
  return { ...saved?.model, ...Object.fromEntries(fromFlags) };
}

export function fitOptionsFrom(flags: AnalysisFlags, saved: Fit | undefined): FitOptions {
  const { method, lags, withLeverage } = flags;
  return { ...givenParameters(flags, saved), ...(withLeverage ? { leverage: "fit" } : {}), method, lags };
}
