// How well a model's forecasts did.

import { sumOf } from "../dot.ts";
import { factorOn } from "../filter/calibration.ts";
import { chiSquareTest, type TestResult } from "../forecast/statistics.ts";
import { type TrafficLight, trafficLights } from "./traffic-light.ts";

/** One model's forecast for one return, made before it. */
export interface ScoredForecast {
  /** The loss that is exceeded with probability `level`, in the unit of the returns. Losses are positive. */
  readonly valueAtRisk: number;
  /** The log of the forecast's density at the return, without calibration. Null for a missing return. */
  readonly logDensity: number | null;
  /** Whether the loss exceeded the value at risk. Null for a missing return. */
  readonly isViolation: boolean | null;
  /** The mean loss beyond the value at risk. */
  readonly expectedShortfall: number;
  /** The value at risk and the expected shortfall have been multiplied by this. It is 1 without calibration. */
  readonly calibrationFactor: number;
}

/**
 * The earlier name of {@link ScoredForecast}.
 *
 * @deprecated Use `ScoredForecast`.
 */
export type Verdict = ScoredForecast;

/** How well one model's forecasts did. Missing returns are skipped. */
export interface Scores {
  /** The number of losses beyond the value at risk. */
  readonly violations: number;
  /** The level times the number of tested returns. */
  readonly expectedViolations: number;
  /** Kupiec's test that violations come at the level's rate. Calibration passes it almost by construction. */
  readonly kupiec: TestResult;
  /** Christoffersen's test that a violation does not make the next more likely. */
  readonly independence: TestResult;
  /** Christoffersen's test of the rate and the independence at once, called conditional coverage. */
  readonly christoffersen: TestResult;
  /** The mean log density of the returns. Higher is better. */
  readonly meanLogScore: number;
  /** The mean pinball loss of the value at risk. Lower is better. */
  readonly quantileLoss: number;
  /** Fissler and Ziegel's mean loss of the value at risk and the expected shortfall together. Lower is better. Null unless every shortfall is positive and finite. */
  readonly jointLoss: number | null;
  /** The record that there would have been without calibration. */
  readonly uncalibrated: {
    /** The number of losses beyond the model's own value at risk. */
    readonly violations: number;
    /** Kupiec's test of that number. */
    readonly kupiec: TestResult;
  };
  /** Basel's zones for a year of 250 returns. */
  readonly trafficLight: {
    /** The zone of the last 250 returns. */
    readonly latest: TrafficLight;
    /** The zone of the 250 returns with the most violations. */
    readonly worst: TrafficLight;
  };
}

/** One of each for every return that is not missing. Lower is better, so the log score has its sign changed. */
export interface Losses {
  readonly logScore: number[];
  readonly quantileLoss: number[];
  readonly jointLoss: number[];
}

/** The log-likelihood of so many hits and misses at this rate; by default, at their own. */
function logBernoulli(hits: number, misses: number, rate: number = hits / (hits + misses)): number {
  return (hits > 0 ? hits * Math.log(rate) : 0) + (misses > 0 ? misses * Math.log1p(-rate) : 0);
}

/** The items that go with returns that are not missing. */
function observedOf<Item>(returns: readonly number[], items: readonly Item[]): Item[] {
  return items.filter((_, t) => !Number.isNaN(returns[t]));
}

export function lossesOf(returns: readonly number[], forecasts: readonly ScoredForecast[], level: number): Losses {
  const ys = observedOf(returns, returns);
  const observed = observedOf(returns, forecasts);
  return {
    logScore: observed.map(({ logDensity }) => -(logDensity as number)),
    quantileLoss: observed.map(
      ({ valueAtRisk, isViolation }, t) => (level - Number(isViolation)) * (ys[t] + valueAtRisk),
    ),
    // The member of their family whose differences do not depend on the unit.
    jointLoss: observed.map(({ valueAtRisk, expectedShortfall }, t) => {
      const implied = valueAtRisk + Math.max(0, -ys[t] - valueAtRisk) / level;
      return implied / expectedShortfall + Math.log(expectedShortfall) - 1;
    }),
  };
}

function coverageOf(violations: number, count: number, level: number): number {
  return Math.max(
    0,
    2 * (logBernoulli(violations, count - violations) - logBernoulli(violations, count - violations, level)),
  );
}

/** Missing returns are skipped. */
export function scoresOf(returns: readonly number[], forecasts: readonly ScoredForecast[], level: number): Scores {
  const observed = observedOf(returns, forecasts);
  const losses = lossesOf(returns, forecasts, level);
  const count = observed.length;
  const hits = observed.map((row) => row.isViolation === true);
  const violations = hits.filter(Boolean).length;
  const pairs = (before: boolean, after: boolean): number =>
    hits.filter((hit, t) => t > 0 && hit === after && hits[t - 1] === before).length;
  const [calmHit, calmMiss] = [pairs(false, true), pairs(false, false)];
  const [againHit, againMiss] = [pairs(true, true), pairs(true, false)];
  const coverage = coverageOf(violations, count, level);
  const plain = forecasts.filter(
    (row, t) => returns[t] < -row.valueAtRisk / factorOn(row.valueAtRisk, row.calibrationFactor, level),
  ).length;
  const jointLoss = sumOf(losses.jointLoss) / count;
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
    meanLogScore: -sumOf(losses.logScore) / count,
    quantileLoss: sumOf(losses.quantileLoss) / count,
    jointLoss: Number.isFinite(jointLoss) ? jointLoss : null,
    uncalibrated: { violations: plain, kupiec: chiSquareTest(coverageOf(plain, count, level), 1) },
    trafficLight: trafficLights(hits, level),
  };
}
