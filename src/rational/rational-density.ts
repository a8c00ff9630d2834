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

export interface TruncatedDensity {
  readonly density: RationalDensity;
  /** The positive real singular values of the original, falling. */
  readonly singularValues: number[];
  /** Green's bound on |new / old - 1| at every x, for the two densities of mass one. */
  readonly errorBound: number;
}

/** A probability density that is a rational function: a multiple of prod |x - zero|^2 / prod |x - pole|^2. */
export class RationalDensity extends Distribution {
  /** The log of the integral of the function that it was made from, before that was scaled to mass one. */
  readonly logMass: number;

  constructor(backend: Backend, form: PoleZeroDensity, highestMoment: number = Infinity, logMass: number = 0) {
    super(backend, form, highestMoment);
    this.logMass = logMass;
    Object.freeze(this);
  }

  /** The number of poles above the real line, which is the order of its summand and its factors. */
  get order(): number {
    return orderOf(partsOf(this).form);
  }

  /** The tails fall like |x|^-codegree. */
  get codegree(): number {
    return partsOf(this).highestMoment + 2;
  }

  /** Those above the real line. Their conjugates are poles too. */
  get poles(): Complex[] {
    return listRoots(partsOf(this).form.poles);
  }

  /** One of each conjugate pair. */
  get zeros(): Complex[] {
    return listRoots(partsOf(this).form.zeros);
  }

  /** The density of factor * X. */
  scale(factor: number): RationalDensity {
    checkNumber("factor", factor, "a finite number other than zero", (value) => Number.isFinite(value) && value !== 0);
    return this.#withForm(scaled(partsOf(this).form, factor));
  }

  /** The density of X + shift. */
  translate(shift: number): RationalDensity {
    return this.#withForm(translated(partsOf(this).form, checkFinite("shift", shift)));
  }

  /** The product of the two, scaled to mass one, as in Bayes' rule. */
  multiply(other: RationalDensity): RationalDensity {
    const { backend, form } = partsOf(this);
    const both = product(form, partsOf(checkDensity("other", other)).form);
    return normalized(backend, both, this.codegree + other.codegree - 2);
  }

  /** The density of the sum of two independent variables, by Kronecker products. */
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

  /** Positive real balanced truncation. It keeps the co-degree and the moments. */
  truncate(options: TruncationOptions): TruncatedDensity {
    const { backend, form } = partsOf(this);
    const { budget, maxOrder } = checkTruncation(options, codegreeOf(form));
    const { reduced, singularValues, logBound } = truncateDensity(backend, form, budget, maxOrder);
    return { density: this.#withForm(reduced), singularValues, errorBound: Math.expm1(logBound) };
  }

  /** The stable Z for which the density at x is 2 Re Z(ix). */
  summand(): Realization {
    const { backend, form } = partsOf(this);
    return new Realization(summandOf(backend, form), { own: 1, isDensity: true, ofSpectrum: codegreeOf(form) });
  }

  /** A stable K for which the density at x is |K(ix)|^2. */
  factor(options: PhaseOptions = {}): Realization {
    const { backend, form } = partsOf(this);
    return new Realization(factorOf(backend, form, checkPhase(options)), { own: codegreeOf(form) / 2 });
  }

  /** The spectral density, whose value at ix is the density at x. */
  spectrum(): Realization {
    const { backend, form } = partsOf(this);
    return new Realization(spectrumOfFactor(factorOf(backend, form)), { own: codegreeOf(form), isDensity: true });
  }

  /** The roots, which `densityFromRoots` takes back. */
  toJSON(): { poles: Complex[]; zeros: Complex[] } {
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
