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

  constructor(dof: number, skew: number) {
    this.#dof = dof;
    this.#skew = skew;
    this.#peak = Math.exp(jStat.gammaln((dof + 1) / 2) - jStat.gammaln(dof / 2)) / Math.sqrt(Math.PI * (dof - 2));
    this.#a = (4 * skew * this.#peak * (dof - 2)) / (dof - 1);
    this.#b = Math.sqrt(1 + 3 * skew * skew - this.#a * this.#a);
    this.#logPeak = Math.log(this.#b * this.#peak);
  }

  logPdf(z: number): number {
    const moved = this.#b * z + this.#a;
    const t = moved / (moved < 0 ? 1 - this.#skew : 1 + this.#skew);
    return this.#logPeak - ((this.#dof + 1) / 2) * Math.log(1 + (t * t) / (this.#dof - 2));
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
