// The distribution of one return, centre + scale U, where the centre and the scale have masses on points.
import { checkProbability } from "../checks.ts";
import { checkPoint, quantileOf } from "../rational/density.ts";
import { solveIncreasing } from "../rational/solve.ts";
import { remembered } from "../remembered.ts";
import type { Noise } from "./noise.ts";

/** The distribution of one future return. It keeps its relative accuracy in both tails. */
export interface ReturnDistribution {
  /**
   * The return's density.
   *
   * @param y A return, in the unit of the returns.
   * @returns The density at `y`.
   * @throws {RangeError} If `y` is NaN.
   */
  pdf(y: number): number;
  /**
   * The distribution function.
   *
   * @param y A return, in the unit of the returns.
   * @returns P(Y <= y).
   * @throws {RangeError} If `y` is NaN.
   */
  cdf(y: number): number;
  /**
   * The upper tail, which keeps its digits where the cdf is close to one.
   *
   * @param y A return, in the unit of the returns.
   * @returns P(Y > y).
   * @throws {RangeError} If `y` is NaN.
   */
  survival(y: number): number;
  /**
   * The inverse of the cdf.
   *
   * @param p A probability from 0 to 1.
   * @returns The return at which the cdf is `p`; infinite for 0 and 1.
   * @throws {RangeError} If `p` is out of range.
   */
  quantile(p: number): number;
  /**
   * The loss that is exceeded with probability `level`.
   *
   * @param level A probability strictly between 0 and 1, such as 0.01.
   * @returns The loss, in the unit of the returns. Losses are positive.
   * @throws {RangeError} If `level` is out of range.
   */
  valueAtRisk(level: number): number;
  /**
   * The mean loss beyond the value at risk.
   *
   * @param level A probability strictly between 0 and 1, such as 0.025.
   * @returns The loss, in the unit of the returns; Infinity if the return has no mean.
   * @throws {RangeError} If `level` is out of range.
   */
  expectedShortfall(level: number): number;
}

/** Two measures of a return's risk, in the unit of the returns. */
export interface Risk {
  /** The loss that is exceeded with probability `level`, in the unit of the returns. Losses are positive. */
  readonly valueAtRisk: number;
  /** The mean loss beyond the value at risk, in the unit of the returns. */
  readonly expectedShortfall: number;
}

/** Points that share a noise. */
export interface Component {
  readonly noise: Noise;
  readonly scales: readonly number[];
  readonly masses: readonly number[];
  /** One centre for all the points, or one for each. */
  readonly centres: number | readonly number[];
}

/** A function of the noise's distribution, of the value u of the noise that would give y, and of the scale. */
type Term = (noise: Noise, u: number, scale: number) => number;

const CDF: Term = (noise, u) => noise.cdf(u);
/** The first lower partial moment: the mean amount by which the return falls short of y. */
const EXCESS: Term = (noise, u, scale) => scale * (u * noise.cdf(u) - noise.meanBelow(u));

export function checkLevel(level: unknown): number {
  return checkProbability("level", level, "0.01");
}

/** The last quantile that was asked of each noise. A backtest asks for the same one at every step. */
const lastQuantileOf = remembered((_: Noise) => ({ p: Number.NaN, u: 0 }));

function noiseQuantile(noise: Noise, p: number): number {
  const last = lastQuantileOf(noise);
  if (last.p !== p) last.u = solveIncreasing((u) => noise.cdf(u) - p, noise.pdf, 0, 1);
  last.p = p;
  return last.u;
}

export class ScaleMixture implements ReturnDistribution {
  readonly components: readonly Component[];
  /** Whether the distribution that the points stand for has a mean. */
  readonly hasMean: boolean;
  /** The probability that lies beyond the points. */
  readonly missed: number;

  constructor(components: readonly Component[], hasMean: boolean, missed: number = 0) {
    this.components = components;
    this.hasMean = hasMean && components.every(({ noise }) => noise.mean < Infinity);
    this.missed = missed;
  }

  pdf(y: number): number {
    return this.#average((noise, u, scale) => noise.pdf(u) / scale, y);
  }

  cdf(y: number): number {
    return Math.min(1, this.#average(CDF, y));
  }

  survival(y: number): number {
    const total = this.#average((noise, u) => noise.survival(u), y);
    return Math.min(1, total);
  }

  quantile(p: number): number {
    const { noise, scales, masses, centres } = this.components[0];
    let heaviest = 0;
    for (let j = 1; j < masses.length; j++) if (masses[j] > masses[heaviest]) heaviest = j;
    const centre = typeof centres === "number" ? centres : centres[heaviest];
    const u = p > 1e-6 && p < 1 - 1e-6 ? noiseQuantile(noise, p) : 0;
    return quantileOf(this, p, centre + scales[heaviest] * u, scales[heaviest]);
  }

  valueAtRisk(level: number): number {
    return 0 - this.quantile(checkLevel(level));
  }

  expectedShortfall(level: number): number {
    return this.risk(level).expectedShortfall;
  }

  /** The value at risk and the expected shortfall, for the cost of one. */
  risk(level: number): Risk {
    const valueAtRisk = this.valueAtRisk(level);
    const excess = this.hasMean ? this.#average(EXCESS, -valueAtRisk) : Infinity;
    return { valueAtRisk, expectedShortfall: valueAtRisk + excess / level };
  }

  /** The Monte Carlo standard errors of `risk`, if the points stand for a sample of this size. */
  riskErrors(level: number, valueAtRisk: number, size: number): Risk {
    const errorOf = (term: Term): number => {
      const mean = this.#average(term, -valueAtRisk);
      return Math.sqrt(this.#average((noise, u, scale) => (term(noise, u, scale) - mean) ** 2, -valueAtRisk) / size);
    };
    return {
      valueAtRisk: errorOf(CDF) / this.pdf(-valueAtRisk),
      expectedShortfall: this.hasMean ? errorOf(EXCESS) / level : Infinity,
    };
  }

  #average(term: Term, y: number): number {
    checkPoint(y);
    let total = 0;
    for (const { noise, scales, masses, centres } of this.components) {
      for (let j = 0; j < scales.length; j++) {
        const centre = typeof centres === "number" ? centres : centres[j];
        if (masses[j] > 0 && scales[j] < Infinity)
          total += masses[j] * term(noise, (y - centre) / scales[j], scales[j]);
      }
    }
    return total;
  }
}
