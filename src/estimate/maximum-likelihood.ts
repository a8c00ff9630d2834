// The maximum likelihood estimate, with its uncertainty.
import { loadBackend } from "../backend/load.ts";
import { resolutionFor } from "../filter/grid/design.ts";
import { DEFAULT_TOLERANCE } from "../filter/options.ts";
import { rescaled, type SvModel, sketchOf, svModel } from "../model/model.ts";
import { PARAMETER_NAMES, PARAMETERS, type ParameterName } from "../model/parameters.ts";
import { type FinalOptimum, polish } from "../optimize/curvature.ts";
import type { Point } from "../optimize/maximize.ts";
import type { Pausing } from "../pausing.ts";
import { likelihoodWarnings } from "./likelihood-warnings.ts";
import { type Candidate, holding, modelAt, objectiveOf, type Problem, startOf } from "./problem.ts";
import type { FitRequest } from "./request.ts";
import { type Sample, zeroReturnWarnings } from "./sample.ts";
import { constantVolatility, search, searchFrom } from "./search.ts";
import type { Estimate } from "./types.ts";
import { type NormalEstimate, uncertaintyOf } from "./uncertainty.ts";

const FINE = resolutionFor(DEFAULT_TOLERANCE);

/** The median size of the returns that are not zero. Dividing by it makes the search the same in every unit. */
function typicalSize({ observed, mean }: Sample): number {
  const sizes = Float64Array.from(
    observed.filter((y) => y !== 0 && y !== mean),
    (y) => Math.abs(y - mean),
  ).sort();
  return sizes[sizes.length >> 1];
}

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
  const { observed, mean, isMeanEstimated } = sample;
  const observations = observed.length;
  const unit = typicalSize(sample);
  const held = { ...request.held, ...(isMeanEstimated && { mean }) };
  const whole: Problem = {
    backend: loadBackend(request.backend),
    observations: { returns: sample.returns.map((y) => y / unit) },
    base: { ...sketchOf(held), ...rescaled(held, 1 / unit) },
    free: request.free,
  };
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
  const optimum = yield* polish(objectiveOf(problem, FINE), startOf(problem, candidate));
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
    onBounds: problem.free.filter((_, k) => !optimum.axes.includes(k)),
    gainOverConstant: estimated.includes("sigma")
      ? candidate.value - (yield* constantVolatility(problem, candidate))
      : Infinity,
  });
  return {
    estimate: {
      model,
      method: "ml",
      lags: null,
      converged: optimum.converged,
      estimated,
      observations,
      ...uncertaintyOf(model, normalEstimate(problem, optimum, unit, sample)),
      leverageBicGain: chosen.bicGain,
      warnings: [...zeroReturnWarnings(observed), ...warnings],
    },
    onGrid: optimum.value - observations * Math.log(unit),
  };
}
