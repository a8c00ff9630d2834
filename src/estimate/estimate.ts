// From a fit's options to an estimate by either method, and from there to the finished fit.

import { loadBackend } from "../backend/load.ts";
import { checkChoice, checkFinite, checkInteger } from "../checks.ts";
import { brief } from "../format.ts";
import { halfLifeOf, PARAMETER_NAMES, type SvModel, svModel } from "../model/model.ts";
import { maximumLikelihood } from "./maximum-likelihood.ts";
import { fitMoments } from "./method-of-moments.ts";
import type { Pausing } from "./pausing.ts";
import { type Sample, sampleOf } from "./sample.ts";
import { FIT_FORMAT } from "./saved-fit.ts";
import type { Estimate, Fit, FitMethod, FitOptions } from "./types.ts";
import { uncertaintyOf } from "./uncertainty.ts";

export interface Search {
  readonly estimate: Estimate;
  /** The log-likelihood that the search saw at its optimum, if it saw one. */
  readonly onGrid?: number;
}

export const FIT_KEYS = [
  ...PARAMETER_NAMES,
  "method",
  "lags",
  "engine",
  "tolerance",
  "backend",
  "onProgress",
  "signal",
];

/** Two engines that differ by more than this in the log-likelihood are worth a warning. */
const DISAGREEMENT = 0.25;

export function methodOf({ lags, method = lags === undefined ? "ml" : "moments", leverage }: FitOptions): FitMethod {
  if (lags !== undefined) checkInteger("lags", lags, 1);
  if (checkChoice<FitMethod>("method", method, ["ml", "moments"]) === "ml" && lags !== undefined)
    throw new RangeError('lags are for the method "moments"; maximum likelihood has none');
  if (method === "moments" && (leverage === "fit" || leverage === "auto"))
    throw new RangeError("the method of moments cannot fit leverage; use maximum likelihood");
  return method;
}

/** The parameters that are numbers, checked. */
export function heldParameters(options: FitOptions): Partial<SvModel> {
  const { leverage = 0, mean = 0 } = options;
  const given = {
    ...options,
    leverage:
      leverage === "fit" || leverage === "auto"
        ? undefined
        : checkFinite("leverage", leverage, 'a number, "fit" or "auto"'),
    mean: mean === "sample" ? undefined : checkFinite("mean", mean, 'a number or "sample"'),
  };
  const held = Object.fromEntries(
    PARAMETER_NAMES.flatMap((name) => (given[name] === undefined ? [] : [[name, given[name]]])),
  );
  svModel({ a: 0, sigma: 1, psi: 1, ...held });
  return held;
}

/** The model, if a, sigma, psi and the leverage are given. The rest then has its defaults, and only a sample mean needs the returns. */
export function givenInFull(options: FitOptions, returns: ArrayLike<number>): SvModel | undefined {
  const held = heldParameters(options);
  const { a, sigma, psi, leverage } = held;
  if (a === undefined || sigma === undefined || psi === undefined || leverage === undefined) return undefined;
  return svModel({ ...held, a, sigma, psi, mean: held.mean ?? sampleOf(returns, undefined).mean });
}

function byMoments({ returns, observed, mean }: Sample, held: Partial<SvModel>, options: FitOptions): Estimate {
  const { model, lags, converged, warnings } = fitMoments(returns, { ...held, mean, lags: options.lags });
  const estimated = (["a", "sigma", "psi", "mean"] as const).filter((name) => held[name] === undefined);
  // Standard errors would need the fourth moment of |Y|, which the paper's model lacks.
  return {
    model,
    method: "moments",
    lags,
    converged,
    estimated,
    observations: observed.length,
    ...uncertaintyOf(model, [], []),
    leverageBicGain: null,
    warnings,
  };
}

export function* estimate(
  returns: ArrayLike<number>,
  options: FitOptions,
  onStage: (stage: string) => void,
): Pausing<Search> {
  const method = methodOf(options);
  const held = heldParameters(options);
  const backend = loadBackend(options.backend);
  const sample = sampleOf(returns, held.mean);
  if (method === "ml")
    return yield* maximumLikelihood({ backend, sample, held, choosesLeverage: options.leverage === "auto", onStage });
  onStage("moments");
  yield;
  return { estimate: byMoments(sample, held, options) };
}

/** `filter` is what the filter found at the estimate. */
export function conclude(
  { estimate, onGrid }: Search,
  filter: { logLikelihood: number; warnings: readonly string[] },
): Fit {
  const { logLikelihood } = filter;
  const gap = Math.abs(logLikelihood - (onGrid ?? logLikelihood));
  const disagreement = `The filter and the search's grid differ by ${brief(gap)} in the log-likelihood. Try a tolerance of 0.001: if they still differ, the optimum is only approximate.`;
  const { warnings, ...rest } = estimate;
  return {
    format: FIT_FORMAT.format,
    version: FIT_FORMAT.version,
    ...rest,
    logLikelihood,
    aic: 2 * estimate.estimated.length - 2 * logLikelihood,
    bic: Math.log(estimate.observations) * estimate.estimated.length - 2 * logLikelihood,
    halfLife: halfLifeOf(estimate.model),
    warnings: [...warnings, ...(gap > DISAGREEMENT ? [disagreement] : []), ...filter.warnings],
  };
}
