// The model's parameters, from a saved fit and from the flags, which win.
import { readFit } from "../estimate/saved-fit.ts";
import type { FitOptions } from "../estimate/types.ts";
import { PARAMETER_NAMES, type SvModel } from "../model/model.ts";
import type { AnalysisFlags, ModelFlags } from "./flags.ts";
import { loadSaved } from "./input.ts";

type Given = Pick<FitOptions, keyof SvModel>;

export async function givenParameters(flags: ModelFlags): Promise<Given> {
  const fromFlags = PARAMETER_NAMES.filter((name) => flags[name] !== undefined).map((name) => [name, flags[name]]);
  return {
    ...(flags.model === undefined ? {} : (await loadSaved("--model", flags.model, readFit)).model),
    ...Object.fromEntries(fromFlags),
  };
}

export async function fitOptionsFrom(flags: AnalysisFlags): Promise<FitOptions> {
  const { method, lags, withLeverage } = flags;
  return { ...(await givenParameters(flags)), ...(withLeverage ? { leverage: "fit" } : {}), method, lags };
}
