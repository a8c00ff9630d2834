// The models that a user would otherwise choose. Each forecasts a return as its mean plus a deviation times unit noise.
import type { Observations } from "../filter/run.ts";
import { NORMAL, SkewedT, type UnitNoise } from "./skewed-t.ts";

export interface Baseline<Noise extends UnitNoise = UnitNoise> {
  readonly mean: number;
  readonly noise: Noise;
  /** The standard deviation of each return, given those before it. */
  deviations(observations: Observations): number[];
}

/** variance <- omega + alpha e^2 + beta variance, where e is the return less its mean. The noise is Student t. */
export interface GarchParameters {
  /** The recursion's constant. */
  readonly omega: number;
  /** The weight of the last return's size. */
  readonly alpha: number;
  /** The weight of the last variance. */
  readonly beta: number;
  /** The noise's degrees of freedom. */
  readonly dof: number;
}

/** GJR-GARCH, where a fall adds gamma e^2 more; or EGARCH. The noise is Hansen's skewed t. */
export interface AsymmetricParameters extends GarchParameters {
  /** The returns' mean, in their unit. */
  readonly mean: number;
  /** The weight of the last return's sign. */
  readonly gamma: number;
  /** Hansen's skew, between -1 and 1. Negative if the left tail is the longer. */
  readonly skew: number;
}

/** log variance <- omega + alpha (|z| - sqrt(2 / pi)) + gamma z + beta log variance + kappa (r / deviation - 0.75). */
export interface EgarchParameters extends AsymmetricParameters {
  /** The weight of the realized measure r. */
  readonly kappa: number;
}

/** RiskMetrics' weight for daily returns. */
const DECAY = 0.94;
/** A long run of zeros would take the variance to zero, and the next return's score to minus infinity. */
const LEAST_VARIANCE = 1e-8;
const MEAN_SIZE = Math.sqrt(2 / Math.PI);
/** The day's range over its deviation is usually near this. */
const USUAL_MEASURE = 0.75;
/** An EGARCH can run away, so its log variance stays within this of where it began. */
const LOG_REACH = 30;

export function meanSquare(returns: readonly number[], mean: number = 0): number {
  const observed = returns.filter((y) => !Number.isNaN(y));
  return observed.reduce((total, y) => total + (y - mean) ** 2 / observed.length, 0);
}

/** `start` is the first variance. A missing square is taken at its mean. */
export function gjr(
  { mean, omega, alpha, gamma, beta, dof, skew }: AsymmetricParameters,
  start: number,
): Baseline<SkewedT> {
  return {
    mean,
    noise: new SkewedT(dof, skew),
    deviations({ returns }) {
      const deviations = returns.slice();
      for (let t = 0, variance = start; t < returns.length; t++) {
        deviations[t] = Math.sqrt(variance);
        const e = returns[t] - mean;
        const news = Number.isNaN(e) ? (alpha + gamma / 2) * variance : (e < 0 ? alpha + gamma : alpha) * e * e;
        variance = Math.max(LEAST_VARIANCE * start, omega + news + beta * variance);
      }
      return deviations;
    },
  };
}

export function garch(parameters: GarchParameters, mean: number, start: number): Baseline<SkewedT> {
  return gjr({ ...parameters, mean, gamma: 0, skew: 0 }, start);
}

/** An exponentially weighted variance with normal returns. */
export function ewma(mean: number, start: number): Baseline {
  return { ...garch({ omega: 0, alpha: 1 - DECAY, beta: DECAY, dof: 5 }, mean, start), noise: NORMAL };
}

export function egarch(
  { mean, omega, alpha, gamma, beta, kappa, dof, skew }: EgarchParameters,
  start: number,
): Baseline<SkewedT> {
  const first = Math.log(start);
  return {
    mean,
    noise: new SkewedT(dof, skew),
    deviations({ returns, realized }) {
      const deviations = returns.slice();
      for (let t = 0, logVariance = first; t < returns.length; t++) {
        const inverse = Math.exp(-logVariance / 2);
        deviations[t] = 1 / inverse;
        const z = (returns[t] - mean) * inverse;
        let news = Number.isNaN(z) ? 0 : alpha * (Math.abs(z) - MEAN_SIZE) + gamma * z;
        if (kappa !== 0 && realized && realized[t] > 0) news += kappa * (realized[t] * inverse - USUAL_MEASURE);
        logVariance = Math.min(first + LOG_REACH, Math.max(first - LOG_REACH, omega + news + beta * logVariance));
      }
      return deviations;
    },
  };
}

/** Each return's log density, given its deviation. That of a missing return is 0. */
export function toLogDensities(
  { mean, noise }: Baseline,
  returns: readonly number[],
  deviations: readonly number[],
): number[] {
  return returns.map((y, t) =>
    Number.isNaN(y) ? 0 : noise.logPdf((y - mean) / deviations[t]) - Math.log(deviations[t]),
  );
}
