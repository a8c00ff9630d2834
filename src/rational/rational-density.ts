// The one density type that users meet, with the paper's operations.
import type { Backend } from "../backend/backend.ts";
import { checkFinite, checkInstance, checkNumber } from "../checks.ts";
import { brief } from "../format.ts";
import type { Complex } from "../linalg/complex.ts";
import { LostDigitsError } from "../linalg/lost-digits.ts";
import { checkPhase, checkTruncation, type PhaseOptions, type TruncationOptions } from "../state-space/options.ts";
import { Realization } from "../state-space/realization.ts";
import { spectrumOfFactor } from "../state-space/spectral.ts";
import { convolveExactly, EXACT_LIMITS } from "./convolve-dense.ts";
import { Distribution, partsOf } from "./distribution.ts";
import {
  codegreeOf,
  listRoots,
  normalize,
  orderOf,
  type PoleZero,
  type PoleZeroDensity,
  product,
  scaled,
  translated,
} from "./pole-zero.ts";
import { checkRange } from "./range.ts";
import { factorOf, summandOf } from "./realize.ts";
import { truncateDensity } from "./truncate.ts";

/** What {@link RationalDensity.truncate} gives. */
export interface TruncatedDensity {
  /** The density of lower order. */
  readonly density: RationalDensity;
  /** The positive real singular values of the original, descending. Half the co-degree of them are one. */
  readonly singularValues: number[];
  /** Green's bound on |new / old - 1| at every x, for the two densities of mass one. */
  readonly errorBound: number;
}

/**
 * A probability density that is a rational function: a multiple of prod |x - zero|^2 / prod |x - pole|^2. It never
 * changes. It holds poles and zeros, so it keeps its relative accuracy in the tails.
 *
 * The paper identifies a density f with the spectral density Phi for which Phi(ix) = f(x). Then Phi = Z + Z* = K K* for
 * a stable summand Z and a stable factor K. Sums of random variables are easy on summands, and products on factors.
 *
 * The order is at most 2,000. Roots lie within 1e45 of zero, and a pole's height is at least 1e-11 of its real part.
 */
export class RationalDensity extends Distribution {
  /** The log of the integral of the function that the density was made from, before it was scaled to mass one. */
  readonly logMass: number;

  /** @internal */
  constructor(backend: Backend, form: PoleZeroDensity, highestMoment: number = Infinity, logMass: number = 0) {
    super(backend, form, highestMoment);
    this.logMass = logMass;
    Object.freeze(this);
  }

  /** The number of poles above the real line, which is the order of its summand and its factors. */
  get order(): number {
    return orderOf(partsOf(this).form);
  }

  /** The tails fall like |x|^-codegree, so moments exist up to codegree - 2. */
  get codegree(): number {
    return partsOf(this).highestMoment + 2;
  }

  /** The poles above the real line. Their conjugates are poles too. */
  get poles(): Complex[] {
    return listRoots(partsOf(this).form.poles);
  }

  /** The zeros, one of each conjugate pair. */
  get zeros(): Complex[] {
    return listRoots(partsOf(this).form.zeros);
  }

  /**
   * Multiplies the variable by a number.
   *
   * @param factor Any finite number but zero.
   * @returns The density of factor * X.
   * @throws {RangeError} If the factor is zero, or takes the roots out of range.
   */
  scale(factor: number): RationalDensity {
    checkNumber("factor", factor, "a finite number other than zero", (value) => Number.isFinite(value) && value !== 0);
    return this.#withForm(scaled(partsOf(this).form, factor));
  }

  /**
   * Adds a number to the variable.
   *
   * @param shift A finite number.
   * @returns The density of X + shift.
   * @throws {RangeError} If the shift is so large that a pole's height is lost in its rounding.
   */
  translate(shift: number): RationalDensity {
    return this.#withForm(translated(partsOf(this).form, checkFinite("shift", shift)));
  }

  /**
   * Multiplies two densities, as in Bayes' rule.
   *
   * @param other The other density.
   * @returns The product, scaled to mass one. Its `logMass` is the paper's log c.
   * @throws {RangeError} If the product's order would pass 2,000.
   */
  multiply(other: RationalDensity): RationalDensity {
    const { backend, form } = partsOf(this);
    const both = product(form, partsOf(checkDensity("other", other)).form);
    return normalized(backend, both, this.codegree + other.codegree - 2);
  }

  /**
   * Adds two independent variables, by Kronecker products. The result is checked at points across the whole line. Where
   * that fails, it is worked out from the roots instead, and may have another order.
   *
   * @param other The density of the other variable.
   * @returns The density of the sum, right to a relative 1e-6. Its order is the product of the two.
   * @throws {RangeError} If that order would pass 500.
   * @throws {RangeError} If rounding leaves a larger error.
   */
  convolve(other: RationalDensity): RationalDensity {
    const { backend, form } = partsOf(this);
    const noise = partsOf(checkDensity("other", other)).form;
    const { density, errorBound } = convolveExactly("truncate the densities first")(backend, form, noise, EXACT_LIMITS);
    if (errorBound > EXACT_LIMITS.tolerance) {
      throw new LostDigitsError(
        `rounding leaves a relative error of up to ${brief(errorBound)} in this convolution: its values span too many orders of magnitude`,
      );
    }
    return this.#withForm(density, Math.min(this.codegree, other.codegree) - 2);
  }

  /**
   * Lowers the order by positive real balanced truncation, which keeps the co-degree and every moment. The
   * result is checked at points across the whole line. Where that fails, it is worked out from the roots instead:
   * `errorBound` is then the measured error, and nothing is dropped if that would miss the tolerance.
   *
   * @param options The relative error allowed, or the largest order to keep.
   * @returns The new density, the singular values, and the bound on its relative error.
   * @throws {RangeError} If an option is out of range, or the density has a zero on the real line.
   * @throws {TypeError} Unless exactly one of `tolerance` and `order` is given.
   * @example
   * ```js
   * import { studentT } from "ratvol/rational";
   *
   * const full = studentT(9).multiply(studentT(3, { location: 2 })).convolve(studentT(9));
   * const { density, errorBound } = full.truncate({ tolerance: 0.02 });
   * console.log(full.order, density.order, errorBound, density.pdf(30) / full.pdf(30));
   * ```
   */
  truncate(options: TruncationOptions): TruncatedDensity {
    const { backend, form } = partsOf(this);
    const { budget, maxOrder } = checkTruncation(options, codegreeOf(form));
    const { reduced, singularValues, logBound } = truncateDensity(backend, form, budget, maxOrder);
    return { density: this.#withForm(reduced), singularValues, errorBound: Math.expm1(logBound) };
  }

  /**
   * The density's summand. It holds the density to about 1e-16 of its peak, so far tails and deep valleys are lost.
   *
   * @returns The stable Z for which the density at x is 2 Re Z(ix), in coordinates where its factor's Gramian is I.
   */
  summand(): Realization {
    const { backend, form } = partsOf(this);
    return new Realization(summandOf(backend, form), { own: 1, isDensity: true, ofSpectrum: codegreeOf(form) });
  }

  /**
   * A spectral factor of the density. It holds the density to about 1e-32 of its peak.
   *
   * @param options The side of the imaginary axis on which the factor's zeros lie.
   * @returns A stable K for which the density at x is |K(ix)|^2, in coordinates where its Gramian is I.
   * @throws {RangeError} If the phase is neither "minimum" nor "maximum".
   */
  factor(options: PhaseOptions = {}): Realization {
    const { backend, form } = partsOf(this);
    return new Realization(factorOf(backend, form, checkPhase(options)), { own: codegreeOf(form) / 2 });
  }

  /**
   * The spectral density.
   *
   * @returns The realization whose value at ix is the density at x. It has twice the order.
   */
  spectrum(): Realization {
    const { backend, form } = partsOf(this);
    return new Realization(spectrumOfFactor(factorOf(backend, form)), { own: codegreeOf(form), isDensity: true });
  }

  /**
   * The density's JSON.
   *
   * @returns The poles and the zeros, which `densityFromRoots` takes back.
   */
  toJSON(): {
    /** The poles above the real line. */
    poles: Complex[];
    /** The zeros, one of each conjugate pair. */
    zeros: Complex[];
  } {
    return { poles: this.poles, zeros: this.zeros };
  }

  #withForm(form: PoleZeroDensity, highestMoment: number = this.codegree - 2): RationalDensity {
    checkRange(form);
    return new RationalDensity(partsOf(this).backend, form, highestMoment);
  }
}

export function checkDensity(name: string, value: unknown): RationalDensity {
  return checkInstance(
    name,
    value,
    (given) => given instanceof RationalDensity,
    'a density from "ratvol/rational", such as studentT(5)',
  );
}

/** An integrable function, scaled to mass one. */
export function normalized(backend: Backend, f: PoleZero, highestMoment: number = Infinity): RationalDensity {
  checkRange(f);
  const { density, logMass } = normalize(backend, f);
  return new RationalDensity(backend, density, highestMoment, logMass);
}
