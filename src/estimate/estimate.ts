// From a fit's request to an estimate by either method, and from there to the finished fit.
import type { Observations } from "../filter/run.ts";
import { brief } from "../format.ts";
import { halfLifeOf, versionOf } from "../model/model.ts";
import type { ParameterName } from "../model/parameters.ts";
import type { Pausing } from "../pausing.ts";
import { maximumLikelihood } from "./maximum-likelihood.ts";
import { fitMoments } from "./method-of-moments.ts";
import { samplePosterior } from "./posterior.ts";
import type { FitRequest } from "./request.ts";
import { type Sample, sampleOf } from "./sample.ts";
import { FIT_FORMAT } from "./saved-fit.ts";
import type { Estimate, Fit, Posterior } from "./types.ts";
import { noUncertainty } from "./uncertainty.ts";

export interface Search {
  readonly request: FitRequest;
  readonly estimate: Estimate;
  /** The log-likelihood that the search saw at its optimum, if it saw one. */
  readonly onGrid?: number;
  readonly sampled?: { readonly posterior?: Posterior; readonly warnings: string[] };
}

/** Two engines that differ by more than this in the log-likelihood are worth a warning. */
const DISAGREEMENT = 0.25;

const WITHOUT_PRESET =
  "The method of moments fits only a, sigma and psi, so all that is left of the auto preset is its calibration. Use maximum likelihood for the rest.";

function byMoments(
  { returns, observed, mean }: Sample,
  { held, free, takesSampleMean, lags: given, preset }: FitRequest,
): Estimate {
  const { model, lags, converged, warnings } = fitMoments(returns, { ...held, mean, lags: given });
  const estimated: ParameterName[] = free.filter((name) => name !== "dofU");
  if (takesSampleMean) estimated.push("mean");
  // Standard errors would need the fourth moment of |Y|, which the paper's model lacks.
  return {
    model,
    method: "moments",
    lags,
    converged,
    estimated,
    observations: observed.length,
    ...noUncertainty(model),
    leverageBicGain: null,
    warnings: preset === "auto" ? [WITHOUT_PRESET, ...warnings] : warnings,
  };
}

export function* estimate(observations: Observations, request: FitRequest): Pausing<Search> {
  const sample = sampleOf(observations, request);
  yield { stage: request.method === "ml" ? "searching" : "moments" };
  const found =
    request.method === "ml" ? yield* maximumLikelihood(sample, request) : { estimate: byMoments(sample, request) };
  const sampled = request.draws > 0 ? yield* samplePosterior(observations, request, found.estimate) : undefined;
  return { request, ...found, sampled };
}

/** `filter` is what the filter found at the estimate. */
export function conclude(
  { request: { preset, calibration }, estimate, onGrid, sampled }: Search,
  filter: { logLikelihood: number; warnings: readonly string[] },
): Fit {
  const { logLikelihood } = filter;
  const gap = Math.abs(logLikelihood - (onGrid ?? logLikelihood));
  const disagreement = `The filter and the search's grid differ by ${brief(gap)} in the log-likelihood. Try a tolerance of 0.001: if they still differ, the optimum is only approximate.`;
  const { warnings, ...rest } = estimate;
  // The oldest version that holds it, so that an older release refuses only what it would misread.
  const version = preset === "auto" || calibration > 0 || sampled ? 2 : versionOf(estimate.model);
  return {
    format: FIT_FORMAT.format,
    version,
    ...(version === 2 && { preset, calibration }),
    ...rest,
    logLikelihood,
    aic: 2 * estimate.estimated.length - 2 * logLikelihood,
    bic: Math.log(estimate.observations) * estimate.estimated.length - 2 * logLikelihood,
    halfLife: halfLifeOf(estimate.model),
    warnings: [
      ...warnings,
      ...(gap > DISAGREEMENT ? [disagreement] : []),
      ...(sampled?.warnings ?? []),
      ...filter.warnings,
    ],
    ...(sampled?.posterior && { posterior: sampled.posterior }),
  };
}
