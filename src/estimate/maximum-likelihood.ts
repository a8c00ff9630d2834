// The maximum likelihood estimate, with its uncertainty.

import type { Backend } from "../backend/backend.ts";
import { PARAMETER_NAMES, type SvModel, svModel } from "../model/model.ts";
import { COORDINATES } from "./coordinates.ts";
import { likelihoodWarnings } from "./likelihood-warnings.ts";
import type { Pausing } from "./pausing.ts";
import { type Sample, zeroReturnWarnings } from "./sample.ts";
import { type Candidate, constantVolatility, finish, modelAt, type Problem, search } from "./search.ts";
import type { Estimate } from "./types.ts";
import { type Scale, uncertaintyOf } from "./uncertainty.ts";

export interface Request {
  readonly backend: Backend;
  readonly sample: Sample;
  /** The parameters that were given. */
  readonly held: Partial<SvModel>;
  /** Whether to drop a leverage that does not lower the BIC. */
  readonly choosesLeverage: boolean;
  readonly onStage: (stage: string) => void;
}

/** The median size of the returns that are not zero. Dividing by it makes the search the same in every unit. */
function typicalSize({ observed, mean }: Sample): number {
  const sizes = Float64Array.from(
    observed.filter((y) => y !== 0 && y !== mean),
    (y) => Math.abs(y - mean),
  ).sort();
  return sizes[sizes.length >> 1];
}

function* chooseLeverage(
  free: Problem,
  observations: number,
): Pausing<{ problem: Problem; candidate: Candidate; bicGain: number }> {
  const plain = { ...free, held: { ...free.held, leverage: 0 } };
  const without = yield* search(plain);
  const leveraged = yield* search(free, without);
  const bicGain = 2 * (leveraged.value - without.value) - Math.log(observations);
  return bicGain > 0
    ? { problem: free, candidate: leveraged, bicGain }
    : { problem: plain, candidate: without, bicGain };
}

/** Also gives the grid's log-likelihood, for comparison with the filter's. */
export function* maximumLikelihood({
  backend,
  sample,
  held,
  choosesLeverage,
  onStage,
}: Request): Pausing<{ estimate: Estimate; onGrid: number }> {
  const { observed, mean, isMeanEstimated } = sample;
  const observations = observed.length;
  const unit = typicalSize(sample);
  const free: Problem = {
    backend,
    returns: sample.returns.map((y) => (y - mean) / unit),
    shape: svModel({ a: 0, sigma: 1, psi: 1, ...held }),
    held: { ...held, psi: held.psi === undefined ? undefined : held.psi / unit },
    onStage,
  };
  const { problem, candidate, bicGain } = choosesLeverage
    ? yield* chooseLeverage(free, observations)
    : { problem: free, candidate: yield* search(free), bicGain: null };
  if (candidate.value === -Infinity) {
    throw new RangeError(
      "the likelihood cannot be computed near the parameters given; psi is in the unit of the returns",
    );
  }
  const peak = yield* finish(problem, candidate);
  const found = modelAt(problem, candidate.dofU, peak.point);
  const model = svModel({ ...found, psi: held.psi ?? found.psi * unit, mean });

  const isFree = (name: keyof SvModel): boolean => problem.held[name] === undefined;
  const estimated = PARAMETER_NAMES.filter((name) =>
    name === "mean" ? isMeanEstimated : name !== "dofW" && name !== "degree" && isFree(name),
  );
  const scales: Scale[] = peak.covariance ? peak.axes.map((k) => COORDINATES[k]) : [];
  let covariance = peak.covariance ?? [];
  if (isMeanEstimated) {
    const varianceOfMean =
      observed.reduce((total, y) => total + ((y - mean) / unit) ** 2, 0) / (observations * (observations - 1));
    // Under symmetric noise the mean is uncorrelated with the rest.
    covariance = [...covariance.map((row) => [...row, 0]), [...scales.map(() => 0), varianceOfMean]];
    scales.push({ name: "mean", of: (value) => value / unit, back: (value) => value * unit, slope: () => unit });
  }
  const warnings = likelihoodWarnings({
    model,
    estimated,
    observations,
    converged: peak.converged,
    isSingular: peak.covariance === undefined,
    onBounds: COORDINATES.flatMap(({ name }, k) => (isFree(name) && !peak.axes.includes(k) ? [name] : [])),
    gainOverConstant: isFree("sigma")
      ? candidate.value - (yield* constantVolatility(problem, candidate.dofU))
      : Infinity,
  });
  return {
    estimate: {
      model,
      method: "ml",
      lags: null,
      converged: peak.converged,
      estimated,
      observations,
      ...uncertaintyOf(model, scales, covariance),
      leverageBicGain: bicGain,
      warnings: [...zeroReturnWarnings(observed), ...warnings],
    },
    onGrid: peak.value - observations * Math.log(unit),
  };
}
