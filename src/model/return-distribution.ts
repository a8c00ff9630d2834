// The law of one return, mean + V U, where V has masses on points.
import { checkProbability } from "../checks.ts";
import { checkPoint, quantileOf } from "../rational/density.ts";
import type { Noise } from "./noise.ts";

/** The distribution of one future return. It keeps its relative accuracy in both tails. */
export interface ReturnDistribution {
  pdf(y: number): number;
  /** P(Y <= y). */
  cdf(y: number): number;
  /** P(Y > y). */
  survival(y: number): number;
  quantile(p: number): number;
  /** The loss that is exceeded with probability `level`. Losses are positive. */
  valueAtRisk(level: number): number;
  /** The mean loss beyond that; Infinity if the return has no mean. */
  expectedShortfall(level: number): number;
}

export interface Scales {
  readonly values: ArrayLike<number>;
  /** Without them, the values weigh the same. */
  readonly masses?: ArrayLike<number>;
  /** Whether the law that they stand for has a mean. */
  readonly hasMean: boolean;
  /** The mass of that law that lies beyond them. */
  readonly missed?: number;
}

export function checkLevel(level: unknown): number {
  return checkProbability("level", level, "0.01");
}

export class ScaleMixture implements ReturnDistribution {
  readonly #scales: Scales;
  readonly #noise: Noise;
  readonly #mean: number;
  readonly #hasMean: boolean;
  /** The geometric mean of the scales. */
  readonly #typical: number;

  constructor(scales: Scales, noise: Noise, mean: number) {
    this.#scales = scales;
    this.#noise = noise;
    this.#mean = mean;
    this.#hasMean = scales.hasMean && noise.density.mean < Infinity;
    this.#typical = Math.exp(this.#average((_, scale) => Math.log(scale), 0));
  }

  get missed(): number {
    return this.#scales.missed ?? 0;
  }

  pdf(y: number): number {
    return this.#average((u, scale) => this.#noise.pdf(u) / scale, y);
  }

  cdf(y: number): number {
    return Math.min(1, this.#average(this.#noise.cdf, y));
  }

  survival(y: number): number {
    return Math.min(1, this.#average(this.#noise.survival, y));
  }

  quantile(p: number): number {
    return quantileOf(this, p, this.#mean, this.#typical);
  }

  valueAtRisk(level: number): number {
    return 0 - this.quantile(checkLevel(level));
  }

  expectedShortfall(level: number): number {
    return this.risk(level).expectedShortfall;
  }

  /** The value at risk and the expected shortfall, for the cost of one. */
  risk(level: number): { valueAtRisk: number; expectedShortfall: number } {
    const valueAtRisk = this.valueAtRisk(level);
    if (!this.#hasMean) return { valueAtRisk, expectedShortfall: Infinity };
    return {
      valueAtRisk,
      expectedShortfall: valueAtRisk + this.#average((u, scale) => this.#excess(u, scale), -valueAtRisk) / level,
    };
  }

  /** If the scales are a sample: the standard errors of `risk`, from the spread of the terms that it averages. */
  riskErrors(level: number, valueAtRisk: number): { valueAtRisk: number; expectedShortfall: number } {
    const errorOf = (term: (u: number, scale: number) => number): number => {
      const mean = this.#average(term, -valueAtRisk);
      return Math.sqrt(
        this.#average((u, scale) => (term(u, scale) - mean) ** 2, -valueAtRisk) / this.#scales.values.length,
      );
    };
    return {
      valueAtRisk: errorOf(this.#noise.cdf) / this.pdf(-valueAtRisk),
      expectedShortfall: this.#hasMean ? errorOf((u, scale) => this.#excess(u, scale)) / level : Infinity,
    };
  }

  /** The mean amount by which the return falls short of y, given the scale. */
  #excess(u: number, scale: number): number {
    return scale * (u * this.#noise.cdf(u) - this.#noise.meanBelow(u));
  }

  /** The mean of a function of the scale, and of the noise that would give y. */
  #average(term: (u: number, scale: number) => number, y: number): number {
    const { values, masses } = this.#scales;
    const centred = checkPoint(y) - this.#mean;
    let total = 0;
    for (let j = 0; j < values.length; j++) {
      const mass = masses ? masses[j] : 1 / values.length;
      if (mass > 0 && values[j] < Infinity) total += mass * term(centred / values[j], values[j]);
    }
    return total;
  }
}
