// What a fit's options ask for, checked once.
import type { BackendName } from "../backend/backend.ts";
import { checkChoice, checkFinite, checkInteger } from "../checks.ts";
import { calibrationRate, checkPreset, type Preset } from "../filter/calibration.ts";
import type { Observations } from "../filter/run.ts";
import { type SvModel, sketchOf } from "../model/model.ts";
import { PARAMETER_NAMES, PARAMETERS, type ParameterName } from "../model/parameters.ts";
import { checkSeed } from "../random.ts";
import type { FitMethod, FitOptions } from "./types.ts";

/** Plain data, so that it can go to a thread. */
export interface FitRequest {
  readonly method: FitMethod;
  readonly lags: number | undefined;
  readonly backend: BackendName | undefined;
  /** The parameters that were given as numbers. */
  readonly held: Partial<SvModel>;
  /** The parameters to estimate, but for a sample mean. */
  readonly free: readonly ParameterName[];
  /** The free parameter that is kept only if it lowers the BIC. */
  readonly optional: ParameterName | undefined;
  readonly takesSampleMean: boolean;
  /** The free parameters that only the preset asks for, which are left out where the data do not allow them. */
  readonly ofPreset: readonly ParameterName[];
  readonly preset: Preset;
  readonly calibration: number;
  /** The number of draws from the posterior, which may be 0, and their seed. */
  readonly draws: number;
  readonly seed: number;
  /** A backtest needs no standard errors. */
  readonly skipsUncertainty?: boolean;
}

const FEWEST_MEASURES = 10;
/**
 * Shares of returns that are exactly zero. From the first on, the likelihood has a spike where the centre is zero. From the second
 * on, feedback could gain without limit by shrinking the scale. So the preset leaves out the centre, and then all that it adds.
 */
const ZEROS = { stale: 0.15, pegged: 0.5 };
const FEWEST_DRAWS = 50;
const MAX_DRAWS = 100_000;

/** The options that say what to estimate. */
export const REQUEST_KEYS = [...PARAMETER_NAMES, "method", "lags", "preset", "calibration", "draws", "seed"];

/** The words that a fit takes in place of the parameter's value, with their meaning. */
export function wordsFor(name: ParameterName): Record<string, string> {
  const { coordinate, words } = PARAMETERS[name];
  return { ...(coordinate && { fit: "to estimate it" }), ...words };
}

function checkMethod({ lags, method = lags === undefined ? "ml" : "moments" }: FitOptions): FitMethod {
  if (lags !== undefined) checkInteger("lags", lags, 1);
  if (checkChoice<FitMethod>("method", method, ["ml", "moments"]) === "ml" && lags !== undefined)
    throw new RangeError('lags are for the method "moments"; maximum likelihood has none');
  return method;
}

function checkHeld(options: FitOptions): Partial<SvModel> {
  const held: Partial<Record<ParameterName, unknown>> = {};
  for (const name of PARAMETER_NAMES) {
    const value = options[name];
    const words = Object.keys(wordsFor(name));
    if (value === undefined || words.includes(value as string)) continue;
    const allowed = ["a number", ...words.map((word) => `"${word}"`)].join(", ").replace(/, (?!.*,)/, " or ");
    held[name] = typeof value === "number" ? value : checkFinite(name, value, allowed);
  }
  sketchOf(held as Partial<SvModel>);
  return held as Partial<SvModel>;
}

export function requestOf(options: FitOptions): FitRequest {
  const method = checkMethod(options);
  const held = checkHeld(options);
  const namedWith = (word: string): ParameterName | undefined => PARAMETER_NAMES.find((name) => options[name] === word);
  const preset = checkPreset(options.preset);
  const isOpen = (name: ParameterName, when: string): boolean =>
    options[name] === undefined && PARAMETERS[name].fitted === when;
  const ofPreset = PARAMETER_NAMES.filter((name) => preset === "auto" && method === "ml" && isOpen(name, "auto"));
  const free = PARAMETER_NAMES.filter(
    (name) => isOpen(name, "always") || ofPreset.includes(name) || options[name] === "fit" || options[name] === "auto",
  );
  const extra = free.find((name) => PARAMETERS[name].fitted !== "always");
  if (method === "moments" && extra)
    throw new RangeError(`the method of moments cannot fit ${extra}; use maximum likelihood`);
  const { lags, backend } = options;
  return {
    method,
    lags,
    backend,
    held,
    free,
    optional: namedWith("auto"),
    takesSampleMean: namedWith("sample") !== undefined,
    ofPreset,
    preset,
    calibration: calibrationRate(options),
    draws:
      options.draws === undefined || options.draws === 0
        ? 0
        : checkInteger("draws", options.draws, FEWEST_DRAWS, MAX_DRAWS),
    seed: checkSeed(options.seed ?? 0),
  };
}

/** Whether a, sigma and psi are given, and nothing else is asked for. The rest then has its defaults. */
export function isGivenInFull(options: FitOptions, { free, preset, draws }: FitRequest): boolean {
  return (
    draws === 0 &&
    free.every((name) => preset === "paper" && options[name] === undefined && PARAMETERS[name].default !== undefined)
  );
}

/** The free parameters that these data allow. */
export function freeFor(
  { free, ofPreset, held }: FitRequest,
  { returns, realized = [] }: Observations,
): ParameterName[] {
  const measured = realized.filter((r) => r > 0).length;
  const obstacles: Partial<Record<ParameterName, string | false>> = {
    realizedScale:
      measured < FEWEST_MEASURES && `it needs at least ${FEWEST_MEASURES} realized measures, and there are ${measured}`,
    skew: held.dofU === 1 && "it needs a dofU of at least 3",
  };
  const zeros = returns.filter((y) => y === 0).length / returns.filter((y) => !Number.isNaN(y)).length;
  const isSpoilt = (name: ParameterName): boolean =>
    ofPreset.includes(name) &&
    zeros > (name === "mean" || PARAMETERS[name].feeds === "centre" ? ZEROS.stale : ZEROS.pegged);
  const refused = free.find((name) => obstacles[name] && !ofPreset.includes(name));
  if (refused) throw new RangeError(`${refused} cannot be fitted: ${obstacles[refused]}`);
  return free.filter((name) => !obstacles[name] && !isSpoilt(name));
}
