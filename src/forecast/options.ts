import { checkInteger, checkProbability } from "../checks.ts";
import { DEFAULT_BAND, DEFAULT_LEVEL } from "../filter/options.ts";
import { counted } from "../format.ts";
import { checkLevel } from "../model/return-distribution.ts";
import { checkSeed } from "../random.ts";
import type { HorizonOptions } from "./types.ts";

export const HORIZON_KEYS = ["horizon", "level", "band", "paths", "seed"];
export const REPORT_HORIZON = 10;

const MAX_HORIZON = 10_000;
const MIN_PATHS = 100;
const MAX_PATHS = 1e7;
/** Limits on paths times horizon. A step with feedback runs a filter, which takes twenty times as long. */
const STEPS = { plain: { usual: 1e7, most: 1e9 }, filtered: { usual: 1e6, most: 5e7 } };
const USUAL_PATHS = 1e5;
/** The paths that should end beyond the value at risk. */
const USUAL_TAIL = 200;

export function checkHorizon(options: HorizonOptions, hasFeedback: boolean): Required<HorizonOptions> {
  const { horizon = 1, level = DEFAULT_LEVEL, band = DEFAULT_BAND, seed = 0 } = options;
  checkInteger("horizon", horizon, 1, MAX_HORIZON);
  checkLevel(level);
  const { usual, most } = hasFeedback ? STEPS.filtered : STEPS.plain;
  const wanted = Math.max(USUAL_PATHS, USUAL_TAIL / Math.min(level, 1 - level));
  const { paths = Math.max(10 * MIN_PATHS, Math.ceil(Math.min(wanted, usual / horizon))) } = options;
  if (checkInteger("paths", paths, MIN_PATHS, MAX_PATHS) * horizon > most) {
    throw new RangeError(
      `paths times horizon must be at most ${counted(most, "step")}${hasFeedback ? " where returns feed back" : ""}, but it is ${paths * horizon}`,
    );
  }
  return { horizon, level, band: checkProbability("band", band), paths, seed: checkSeed(seed) };
}
