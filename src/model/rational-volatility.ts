// A volatility given by the coefficients of one polynomial, or of two.
import type { Backend } from "../backend/backend.ts";
import { brief } from "../format.ts";
import { abs, type Complex } from "../linalg/complex.ts";
import type { Density } from "../rational/density.ts";
import { levelSet } from "../rational/level-set.ts";
import { logValueAt, type PoleZero, type Roots } from "../rational/pole-zero.ts";
import { factorPolynomial, type Polynomial } from "../rational/polynomial.ts";
import { solveIncreasing } from "../rational/solve.ts";
import type { Volatility } from "./volatility.ts";

/** The step in log V for the slope of its cdf. */
const DIFFERENCE = 1e-7;

export class RationalVolatility implements Volatility {
  readonly form: PoleZero;
  readonly degree: number;
  readonly unit: number;
  readonly #backend: Backend;
  readonly #polynomial: Polynomial | undefined;

  /** `name` stands for V in an error. */
  constructor(backend: Backend, name: string, numerator: Polynomial, denominator: Polynomial) {
    this.degree = numerator.length - denominator.length;
    if (denominator.length > 1 && this.degree <= 0) {
      throw new RangeError(
        `1 / ${name} must be strictly proper: the numerator's degree, ${numerator.length - 1}, must exceed the denominator's, ${denominator.length - 1}`,
      );
    }
    const [top, bottom] = [factorPolynomial(backend, numerator), factorPolynomial(backend, denominator)];
    if (top.realRoot !== undefined)
      throw new RangeError(`${name} must be positive, but it has a real root at x = ${brief(top.realRoot)}`);
    if (bottom.realRoot !== undefined)
      throw new RangeError(`${name} must be finite, but it has a real pole at x = ${brief(bottom.realRoot)}`);
    if (Math.sign(top.leading) !== Math.sign(bottom.leading))
      throw new RangeError(`${name} must be positive, but it is negative everywhere`);
    this.form = { zeros: top.roots, poles: bottom.roots, logGain: Math.log(top.leading / bottom.leading) };
    this.unit = numerator[0] / denominator[0];
    this.#backend = backend;
    this.#polynomial =
      denominator.length === 1 ? numerator.map((coefficient) => coefficient / numerator[0]) : undefined;
  }

  at(state: number): number {
    return Math.exp(logValueAt(this.form, state));
  }

  statesWhere(level: Complex): Roots {
    const states = levelSet(this.#backend, this.form, Math.log(abs(level)), Math.atan2(level.im, level.re));
    return states.flatMap(({ re, im }) => [re, Math.abs(im)]);
  }

  quantile(state: Density, p: number): number {
    if (this.degree === 0) return this.unit;
    const miss = (logLevel: number): number => this.#chanceBelow(state, Math.exp(logLevel)) - p;
    const slope = (logLevel: number): number => (miss(logLevel + DIFFERENCE) - miss(logLevel)) / DIFFERENCE;
    return Math.exp(solveIncreasing(miss, slope, Math.log(this.at(state.quantile(0.5))), 0.5));
  }

  expand(): { coefficients: Polynomial; slope: number } | undefined {
    return this.#polynomial && { coefficients: this.#polynomial, slope: 1 };
  }

  /** V crosses the level only at real roots. The real parts of the others cut the line too, which does no harm. */
  #chanceBelow(state: Density, level: number): number {
    const cuts = this.statesWhere({ re: level, im: 0 })
      .filter((_, i) => i % 2 === 0)
      .sort((x, y) => x - y);
    let chance = 0;
    for (let k = 1; k < cuts.length; k++) {
      if (this.at((cuts[k - 1] + cuts[k]) / 2) < level) chance += state.cdf(cuts[k]) - state.cdf(cuts[k - 1]);
    }
    return chance;
  }
}
