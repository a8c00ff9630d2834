// The maximum likelihood estimate, with its uncertainty.
import { sumOf } from "../dot.ts";
import { rescaled, type SvModel, svModel } from "../model/model.ts";
import { PARAMETER_NAMES, PARAMETERS, type ParameterName } from "../model/parameters.ts";
import { type FinalOptimum, polish, withScoreCovariance } from "../optimize/curvature.ts";
import type { Point } from "../optimize/maximize.ts";
import type { Pausing } from "../pausing.ts";
import { checkIntervals } from "./intervals.ts";
import { likelihoodWarnings } from "./likelihood-warnings.ts";
import { type Candidate, holding, maximizeFrom, modelAt, objectiveOf, type Problem, problemOf } from "./problem.ts";
import type { Profile } from "./profile.ts";
import type { FitRequest } from "./request.ts";
import { type Sample, zeroReturnWarnings } from "./sample.ts";
import { CLOSE, COARSE, constantVolatility, resolutionNear, search, searchFrom } from "./search.ts";
import type { Estimate } from "./types.ts";
import { type NormalEstimate, uncertaintyOf } from "./uncertainty.ts";

/** Searches without the `optional` parameter and then with it, and keeps it if that lowers the BIC. */
function* chooseByBic(
  whole: Problem,
  optional: ParameterName,
  observations: number,
): Pausing<{ problem: Problem; candidate: Candidate; bicGain: number }> {
  const narrow = holding(whole, { [optional]: PARAMETERS[optional].default });
  const without = yield* search(narrow);
  yield { stage: optional };
  const found = yield* searchFrom(whole, without);
  const bicGain = 2 * (found.value - without.value) - Math.log(observations);
  return bicGain > 0 ? { problem: whole, candidate: found, bicGain } : { problem: narrow, candidate: without, bicGain };
}

/** The candidate, checked on the fine grid, with its covariance and its log-likelihood there. */
function* finalOptimum(
  problem: Problem,
  candidate: Candidate,
  skipsHessian: boolean | undefined,
): Pausing<Profile & { logLikelihood: number }> {
  const { resolution, gap } = yield* resolutionNear(problem, candidate);
  const objective = objectiveOf(problem, resolution);
  const near = (
    (resolution === COARSE
      ? candidate
      : yield* maximizeFrom(problem, resolution, candidate, CLOSE)) as Required<Candidate>
  ).found.optimum;
  const optimum = skipsHessian ? withScoreCovariance(objective, near) : yield* polish(objective, near);
  return { problem, resolution, optimum, logLikelihood: sumOf(optimum.terms) + gap };
}

/** Over the coordinates that are inside their bounds. A sample mean is one more, with its usual variance. */
function normalEstimate(
  problem: Problem,
  { point, axes, covariance }: FinalOptimum,
  unit: number,
  { observed, mean, isMeanEstimated }: Sample,
): NormalEstimate {
  const inside = covariance ? axes : [];
  const names = inside.map((k) => problem.free[k]);
  const wholeAt = (part: Point): Point => point.map((value, k) => part[inside.indexOf(k)] ?? value);
  const own = {
    names,
    point: inside.map((k) => point[k]),
    covariance: covariance ?? [],
    modelAt: (part: Point): SvModel => rescaled(modelAt(problem, wholeAt(part)), unit),
  };
  if (!isMeanEstimated) return own;
  const count = observed.length;
  const variance = observed.reduce((total, y) => total + ((y - mean) / unit) ** 2, 0) / (count * (count - 1));
  // Under symmetric noise the mean is uncorrelated with the rest.
  return {
    names: [...names, "mean"],
    point: [...own.point, mean / unit],
    covariance: [...own.covariance.map((row) => [...row, 0]), [...names.map(() => 0), variance]],
    modelAt: (part) => ({ ...own.modelAt(part), mean: part[names.length] * unit }),
  };
}

/** Also gives the grid's log-likelihood, for comparison with the filter's. */
export function* maximumLikelihood(
  sample: Sample,
  request: FitRequest,
): Pausing<{ estimate: Estimate; onGrid: number }> {
  const { observed, isMeanEstimated } = sample;
  const observations = observed.length;
  const usesPriors = request.preset === "auto";
  const { problem: whole, unit, held } = problemOf(sample, request, usesPriors);
  const chosen = request.optional
    ? yield* chooseByBic(whole, request.optional, observations)
    : { problem: whole, candidate: yield* search(whole), bicGain: null };
  const { candidate } = chosen;
  if (candidate.value === -Infinity) {
    throw new RangeError(
      "the likelihood cannot be computed near the parameters given; psi is in the unit of the returns",
    );
  }
  yield { stage: "standard errors" };
  const problem = holding(chosen.problem, { dofU: candidate.model.dofU });
  const isQuick = usesPriors || request.skipsUncertainty;
  const profile = yield* finalOptimum(problem, candidate, isQuick);
  const { optimum, logLikelihood } = profile;
  const normal = normalEstimate(problem, optimum, unit, sample);
  const checked = isQuick ? undefined : yield* checkIntervals(profile, normal, unit);
  const model = svModel({ ...rescaled(modelAt(problem, optimum.point), unit), ...held });

  const estimated = PARAMETER_NAMES.filter(
    (name) => chosen.problem.free.includes(name) || (name === "mean" && isMeanEstimated),
  );
  const warnings = likelihoodWarnings({
    model,
    estimated,
    observations,
    converged: optimum.converged,
    isSingular: optimum.covariance === undefined,
    usesPriors,
    unidentified: checked?.unidentified ?? [],
    onBounds: problem.free.filter((_, k) => !optimum.axes.includes(k)),
    gainOverConstant:
      estimated.includes("sigma") && !usesPriors
        ? candidate.value - (yield* constantVolatility(problem, candidate))
        : Infinity,
  });
  const uncertainty = uncertaintyOf(model, normal);
  return {
    estimate: {
      model,
      method: "ml",
      lags: null,
      converged: optimum.converged,
      estimated,
      observations,
      ...uncertainty,
      confidenceIntervals: { ...uncertainty.confidenceIntervals, ...checked?.intervals },
      leverageBicGain: chosen.bicGain,
      warnings: [...zeroReturnWarnings(observed), ...warnings],
    },
    onGrid: logLikelihood - observations * Math.log(unit),
  };
}
