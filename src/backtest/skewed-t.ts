// The baselines' noise, with mean zero and unit variance.
import jStat from "jstat";
import type { Risk } from "../model/return-distribution.ts";

export interface UnitNoise {
  logPdf(z: number): number;
  risk(level: number): Risk;
}

export const NORMAL: UnitNoise = {
  logPdf: (z) => -(z * z + Math.log(2 * Math.PI)) / 2,
  risk(level) {
    const quantile = jStat.normal.inv(level, 0, 1);
    return { valueAtRisk: -quantile, expectedShortfall: Math.exp(this.logPdf(quantile)) / level };
  },
};

/** Hansen's (1994) skewed t: b z + a is a unit t, stretched by 1 - skew below zero and by 1 + skew above it. */
export class SkewedT implements UnitNoise {
  readonly #dof: number;
  readonly #skew: number;
  readonly #peak: number;
  readonly #logPeak: number;
  readonly #a: number;
  readonly #b: number;
  /** On each side of the mode. */
  readonly #curvatures: readonly number[];

  constructor(dof: number, skew: number) {
    this.#dof = dof;
    this.#skew = skew;
    this.#peak = Math.exp(jStat.gammaln((dof + 1) / 2) - jStat.gammaln(dof / 2)) / Math.sqrt(Math.PI * (dof - 2));
    this.#a = (4 * skew * this.#peak * (dof - 2)) / (dof - 1);
    this.#b = Math.sqrt(1 + 3 * skew * skew - this.#a * this.#a);
    this.#curvatures = [1 - skew, 1 + skew].map((stretch) => 1 / (stretch * stretch * (dof - 2)));
    this.#logPeak = Math.log(this.#b * this.#peak);
  }

  logPdf(z: number): number {
    return this.#logPeak - ((this.#dof + 1) / 2) * Math.log(this.#baseAt(z));
  }

  /** The log-likelihood of each run of `length` returns. A short run's factors can be multiplied first, which saves most logs. */
  logLikelihoods(returns: readonly number[], mean: number, deviations: readonly number[], length: number): number[] {
    const terms: number[] = [];
    const unit = deviations[0];
    const constant = this.#logPeak - Math.log(unit);
    for (let start = 0; start < returns.length; start += length) {
      let count = 0;
      let bases = 1;
      let scales = 1;
      for (let t = start, end = Math.min(start + length, returns.length); t < end; t++) {
        if (Number.isNaN(returns[t])) continue;
        count++;
        bases *= this.#baseAt((returns[t] - mean) / deviations[t]);
        scales *= deviations[t] / unit;
      }
      terms.push(count * constant - ((this.#dof + 1) / 2) * Math.log(bases) - Math.log(scales));
    }
    return terms;
  }

  /** The density is a power of this. */
  #baseAt(z: number): number {
    const moved = this.#b * z + this.#a;
    return 1 + moved * moved * this.#curvatures[Number(moved >= 0)];
  }

  risk(level: number): Risk {
    const dof = this.#dof;
    // The tail that the quantile cuts off: the lower one, or else the upper.
    const side = level < (1 - this.#skew) / 2 ? -1 : 1;
    const stretch = 1 + side * this.#skew;
    const tail = side < 0 ? level : 1 - level;
    const t = -jStat.studentt.inv(tail / stretch, dof) * Math.sqrt(1 - 2 / dof);
    const meanAbove = (this.#peak * (dof - 2) * (1 + (t * t) / (dof - 2)) ** ((1 - dof) / 2)) / (dof - 1);
    return {
      valueAtRisk: (this.#a - side * stretch * t) / this.#b,
      expectedShortfall: (stretch * stretch * meanAbove - side * this.#a * tail) / (this.#b * level),
    };
  }
}
