// How well a model's forecasts did.
import { chiSquareTest, type TestResult } from "../forecast/statistics.ts";

/** One model's forecast for one return, made before it. */
export interface ScoredForecast {
  /** A loss, so positive. */
  readonly valueAtRisk: number;
  /** Null for a missing return, like `isViolation`. */
  readonly logDensity: number | null;
  /** Whether the loss exceeded the value at risk. */
  readonly isViolation: boolean | null;
}

/** @deprecated Use `ScoredForecast`. */
export type Verdict = ScoredForecast;

export interface Scores {
  readonly violations: number;
  readonly expectedViolations: number;
  /** Kupiec's test that violations come at the level's rate. */
  readonly kupiec: TestResult;
  /** Christoffersen's test that a violation does not make the next more likely. */
  readonly independence: TestResult;
  /** Christoffersen's test of the rate and the independence at once, called conditional coverage. */
  readonly christoffersen: TestResult;
  /** The mean log density of the returns. Higher is better. */
  readonly meanLogScore: number;
  /** The mean pinball loss of the value at risk. Lower is better. */
  readonly quantileLoss: number;
}

/** The log-likelihood of so many hits and misses at this rate; by default, at their own. */
function logBernoulli(hits: number, misses: number, rate: number = hits / (hits + misses)): number {
  return (hits > 0 ? hits * Math.log(rate) : 0) + (misses > 0 ? misses * Math.log1p(-rate) : 0);
}

/** Missing returns are skipped. */
export function scoresOf(returns: readonly number[], forecasts: readonly ScoredForecast[], level: number): Scores {
  const observed = forecasts.flatMap((forecast, t) =>
    Number.isNaN(returns[t]) ? [] : [{ ...forecast, y: returns[t] }],
  );
  const count = observed.length;
  const hits = observed.map((row) => row.isViolation === true);
  const violations = hits.filter(Boolean).length;
  const pairs = (before: boolean, after: boolean): number =>
    hits.filter((hit, t) => t > 0 && hit === after && hits[t - 1] === before).length;
  const [calmHit, calmMiss] = [pairs(false, true), pairs(false, false)];
  const [againHit, againMiss] = [pairs(true, true), pairs(true, false)];
  const coverage = Math.max(
    0,
    2 * (logBernoulli(violations, count - violations) - logBernoulli(violations, count - violations, level)),
  );
  const clustering = Math.max(
    0,
    2 *
      (logBernoulli(calmHit, calmMiss) +
        logBernoulli(againHit, againMiss) -
        logBernoulli(calmHit + againHit, calmMiss + againMiss)),
  );
  return {
    violations,
    expectedViolations: level * count,
    kupiec: chiSquareTest(coverage, 1),
    independence: chiSquareTest(clustering, 1),
    christoffersen: chiSquareTest(coverage + clustering, 2),
    meanLogScore: observed.reduce((total, row) => total + (row.logDensity as number), 0) / count,
    quantileLoss:
      observed.reduce((total, row) => total + (level - Number(row.isViolation)) * (row.y + row.valueAtRisk), 0) / count,
  };
}
