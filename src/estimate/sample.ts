// What any estimator needs of a series, and what should make its user wary.
import type { Observations } from "../filter/run.ts";
import type { FitRequest } from "./request.ts";

export const FEWEST_RETURNS = 30;
const MANY_ZEROS = 0.05;

/** The returns that are not missing, if a model can be fitted to them. */
export function observedReturns(returns: ArrayLike<number>): number[] {
  const observed = Array.from(returns).filter((y) => !Number.isNaN(y));
  if (observed.length < FEWEST_RETURNS) {
    throw new RangeError(
      `the series is too short: a fit needs at least ${FEWEST_RETURNS} returns, but it has ${observed.length}`,
    );
  }
  if (observed.every((y) => y === observed[0])) {
    throw new RangeError(`the series is constant: every return is ${observed[0]}, and a fit needs returns that vary`);
  }
  return observed;
}

export interface Sample extends Observations {
  readonly observed: readonly number[];
  readonly mean: number;
  readonly isMeanEstimated: boolean;
}

export function sampleOf(observations: Observations, { held, takesSampleMean }: FitRequest): Sample {
  const observed = observedReturns(observations.returns);
  const mean = takesSampleMean ? observed.reduce((total, y) => total + y / observed.length, 0) : (held.mean ?? 0);
  return { ...observations, observed, mean, isMeanEstimated: takesSampleMean };
}

export function zeroReturnWarnings(observed: readonly number[]): string[] {
  const share = observed.filter((y) => y === 0).length / observed.length;
  if (share < MANY_ZEROS) return [];
  return [
    `${Math.min(99, Math.round(100 * share))}% of the returns are exactly zero, as with a peg or stale prices. ` +
      "The model has no place for that; try a period in which the price moves freely.",
  ];
}
