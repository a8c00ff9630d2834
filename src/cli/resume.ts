// --resume: a saved state, if the flags and the file agree with it.
import { type Resumed, resumeIn } from "../analysis/resume.ts";
import { calibrationRate } from "../filter/calibration.ts";
import { DEFAULT_TOLERANCE } from "../filter/options.ts";
import { openState, type SavedState } from "../filter/saved-state.ts";
import type { Series } from "../io/types.ts";
import { completed } from "../model/model.ts";
import { PARAMETER_NAMES } from "../model/parameters.ts";
import type { AnalysisFlags } from "./flags.ts";
import { loadSaved } from "./input.ts";
import { loadSavedFit, optionsFrom } from "./parameters.ts";

async function checkFlagsAgree({ model, options }: SavedState, flags: AnalysisFlags): Promise<void> {
  const asked = optionsFrom(flags, await loadSavedFit(flags));
  const given = {
    ...asked,
    calibration: (asked.preset ?? asked.calibration) === undefined ? undefined : calibrationRate(asked),
  };
  const saved: Record<string, unknown> = {
    tolerance: DEFAULT_TOLERANCE,
    engine: options.exact ? "state-space" : "pole-zero",
    calibration: 0,
    // Only a calibration ties a state to a level.
    level: given.level,
    realizedScale: "none",
    ...options,
    ...completed(model),
  };
  const name = [...PARAMETER_NAMES, "tolerance", "maxOrder", "exact", "engine", "calibration", "level"].find((key) => {
    const value = given[key as keyof typeof given];
    // A word asks for a fit, which a state with that parameter has had.
    const isFitted =
      value === "auto" || ((value === "fit" || value === "sample") && saved[key] !== 0 && saved[key] !== "none");
    return value !== undefined && value !== saved[key] && !isFitted;
  });
  if (name)
    throw new Error(
      `its ${name} is ${saved[name] ?? "not set"}, not ${given[name as keyof typeof given]}; leave out that flag, or filter again without --resume`,
    );
}

export async function resume(
  path: string,
  series: Series,
  flags: AnalysisFlags,
  band: number | undefined,
): Promise<Resumed> {
  const saved = await loadSaved("--resume", path, openState);
  try {
    await checkFlagsAgree(saved, flags);
    return resumeIn(series, saved, { backend: flags.backend, band });
  } catch (cause) {
    throw new Error(`cannot use --resume "${path}": ${(cause as Error).message}`, { cause });
  }
}
