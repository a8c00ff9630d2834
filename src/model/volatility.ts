// The volatility as a function of the state: what the filter needs of it, and the paper's own.
import { wholePower } from "../../assembly/whole-power.ts";
import type { Complex } from "../linalg/complex.ts";
import { cdfLess, type Density } from "../rational/density.ts";
import type { PoleZero, Roots } from "../rational/pole-zero.ts";
import type { Polynomial } from "../rational/polynomial.ts";
import { solveIncreasing } from "../rational/solve.ts";
import type { SvModel } from "./model.ts";

/** A positive rational function V with no more poles than zeros. */
export interface Volatility {
  readonly form: PoleZero;
  /** V grows like |x|^degree. */
  readonly degree: number;
  /** A typical size of V. */
  readonly unit: number;
  at(state: number): number;
  /** All complex states at which V is `level`, each mirrored to above the real line. */
  statesWhere(level: Complex): Roots;
  /** The quantile of V(X). V is not monotone, so the result is not V of a quantile of X. */
  quantile(state: Density, p: number): number;
  /** If V is a polynomial: its coefficients over `unit`, in the variable slope * x. */
  expand(): { coefficients: Polynomial; slope: number } | undefined;
}

export type PaperVolatilityParameters = Pick<SvModel, "sigma" | "psi" | "degree">;

export const VOLATILITY_FLOOR = 0.1;

export function slopeOf({ sigma, degree }: Pick<SvModel, "sigma" | "degree">): number {
  return sigma / (2 * degree);
}

/** psi V(sigma x) = psi (u^d + 0.1), where u = 1 + slope x. */
export class PaperVolatility implements Volatility {
  readonly degree: number;
  readonly unit: number;
  readonly slope: number;
  readonly form: PoleZero;

  constructor({ sigma, psi, degree }: PaperVolatilityParameters) {
    this.degree = degree;
    this.unit = psi;
    this.slope = slopeOf({ sigma, degree });
    const zeros = this.statesWhere({ re: 0, im: 0 }).slice(0, degree);
    this.form = { zeros, poles: [], logGain: Math.log(psi) + degree * Math.log(this.slope) };
  }

  at(state: number): number {
    return this.unit * (wholePower(1 + this.slope * state, this.degree) + VOLATILITY_FLOOR);
  }

  statesWhere(level: Complex): Roots {
    const re = level.re / this.unit - VOLATILITY_FLOOR;
    const im = Math.abs(level.im) / this.unit;
    const radius = Math.hypot(re, im) ** (1 / this.degree);
    const start = Math.atan2(im, re);
    const roots = new Array<number>(2 * this.degree);
    for (let k = 0; k < this.degree; k++) {
      const angle = (start + 2 * Math.PI * k) / this.degree;
      roots[2 * k] = (radius * Math.cos(angle) - 1) / this.slope;
      roots[2 * k + 1] = (radius * Math.abs(Math.sin(angle))) / this.slope;
    }
    return roots;
  }

  /** V is symmetric about its minimum, so the states between x and its mirror image count. */
  quantile(state: Density, p: number): number {
    const mirror = (x: number): number => -2 / this.slope - x;
    // Mostly there is little mass beyond the mirror image, and one step from the state's own quantile is enough.
    const own = state.quantile(p);
    const x = solveIncreasing(
      (x) => (x === own ? 0 : cdfLess(state, x, p)) - state.cdf(mirror(x)),
      (x) => state.pdf(x) + state.pdf(mirror(x)),
      Math.max(own, mirror(own)),
      Math.min(1, 1 / this.slope),
    );
    return this.at(x);
  }

  expand(): { coefficients: Polynomial; slope: number } {
    const coefficients = [1];
    for (let k = 1; k <= this.degree; k++) coefficients.push((coefficients[k - 1] * (this.degree - k + 1)) / k);
    return { coefficients: coefficients.with(0, 1 + VOLATILITY_FLOOR), slope: this.slope };
  }
}
