// Densities from their parameters, their roots or their coefficients.
import { type BackendOptions, backendFrom } from "../backend/load.ts";
import { checkFinite, checkKeys, checkList, checkNumber, checkPositive } from "../checks.ts";
import { brief } from "../format.ts";
import { type ComplexLike, checkComplex } from "../linalg/complex.ts";
import { LostDigitsError } from "../linalg/lost-digits.ts";
import { add } from "./add.ts";
import { partsOf } from "./distribution.ts";
import type { PoleZero, Roots } from "./pole-zero.ts";
import { checkPolynomial, factorPolynomial } from "./polynomial.ts";
import { checkRange } from "./range.ts";
import { checkDensity, normalized, type RationalDensity } from "./rational-density.ts";
import { checkDof, StudentT } from "./student.ts";

export interface CauchyOptions extends BackendOptions {
  /** Default 0. */
  readonly location?: number;
  /** Default 1. */
  readonly scale?: number;
}

export interface StudentOptions extends CauchyOptions {
  /** Instead of `scale`, for 3 or more degrees of freedom. */
  readonly standardDeviation?: number;
}

/** The function prod |x - zero|^2 / prod |x - pole|^2. Each root stands for its conjugate too. */
export interface PolesAndZeros {
  readonly poles: readonly ComplexLike[];
  readonly zeros?: readonly ComplexLike[];
}

/** Real coefficients, from the constant term up. */
export interface Polynomials {
  readonly numerator: ArrayLike<number>;
  readonly denominator: ArrayLike<number>;
}

/** Student's t with odd degrees of freedom. With a scale of 1 its variance is dof / (dof - 2). */
export function studentT(dof: number, options: StudentOptions = {}): RationalDensity {
  checkDof("dof", dof);
  const backend = backendFrom(options, ["location", "scale", "standardDeviation"]);
  const { location = 0, scale, standardDeviation } = options;
  if (standardDeviation !== undefined && scale !== undefined)
    throw new TypeError("give scale or standardDeviation, but not both");
  if (standardDeviation !== undefined && dof === 1)
    throw new RangeError("with 1 degree of freedom there is no standardDeviation; give scale");
  const law =
    standardDeviation === undefined
      ? new StudentT(dof, Math.sqrt(dof) * (scale === undefined ? 1 : checkPositive("scale", scale)))
      : StudentT.standardized(dof, checkPositive("standardDeviation", standardDeviation));
  return normalized(backend, law.toPoleZero(checkFinite("location", location)));
}

export function cauchy(options: CauchyOptions = {}): RationalDensity {
  checkKeys("the options", options, ["location", "scale", "backend"]);
  return studentT(1, options);
}

/** The weights need not add up to one. Without them, the components weigh the same. */
export function mixture(components: readonly RationalDensity[], weights?: readonly number[]): RationalDensity {
  const parts = checkList("components", components, checkDensity).map(partsOf);
  const checkWeight = (name: string, value: unknown): number =>
    checkNumber(name, value, "a finite number of at least 0", (w) => w >= 0 && w < Infinity);
  const shares = weights === undefined ? parts.map(() => 1 / parts.length) : checkList("weights", weights, checkWeight);
  if (shares.length !== parts.length)
    throw new RangeError(
      `there must be one weight for each of the ${parts.length} components, but there are ${shares.length}`,
    );
  const terms = parts.flatMap((part, k) =>
    shares[k] > 0 ? [{ ...part, form: { ...part.form, logGain: part.form.logGain + Math.log(shares[k]) } }] : [],
  );
  if (terms.length === 0) throw new RangeError("a mixture needs a component with a positive weight");
  const { backend } = terms[0];
  const sum = terms
    .map(({ form }): PoleZero => form)
    .reduce((total, form) => {
      checkRange(total);
      return add(backend, total, form);
    });
  return normalized(backend, sum, Math.min(...terms.map((term) => term.highestMoment)));
}

function checkRoots(name: string, value: unknown): Roots {
  return checkList(name, value, checkComplex).flatMap(({ re, im }) => [re, Math.abs(im)]);
}

export function densityFromRoots(roots: PolesAndZeros, options: BackendOptions = {}): RationalDensity {
  checkKeys("the roots", roots, ["poles", "zeros"]);
  const [poles, zeros] = [
    checkRoots("poles", roots.poles),
    checkRoots("zeros", roots.zeros === undefined ? [] : roots.zeros),
  ];
  if (poles.length <= zeros.length) {
    throw new RangeError(
      `the density is not integrable: it needs more poles than zeros, but has ${poles.length / 2} and ${zeros.length / 2}`,
    );
  }
  return normalized(backendFrom(options), { poles, zeros, logGain: 0 });
}

export function densityFromPolynomials(polynomials: Polynomials, options: BackendOptions = {}): RationalDensity {
  checkKeys("the polynomials", polynomials, ["numerator", "denominator"]);
  const backend = backendFrom(options);
  const [above, below] = [
    checkPolynomial("numerator", polynomials.numerator),
    checkPolynomial("denominator", polynomials.denominator),
  ];
  if (below.length < above.length + 2) {
    throw new RangeError(
      `the density is not integrable: the denominator's degree, ${below.length - 1}, must exceed the numerator's, ${above.length - 1}, by 2 or more`,
    );
  }
  const [top, bottom] = [factorPolynomial(backend, above), factorPolynomial(backend, below)];
  if (bottom.realRoot !== undefined) {
    throw new RangeError(
      `the density has a pole at x = ${brief(bottom.realRoot)}, on the real line to within the rounding of the coefficients, so it is not integrable`,
    );
  }
  if (bottom.uncertainty > 1e-6) {
    throw new LostDigitsError(
      "the denominator's terms cancel, so its coefficients leave fewer than six digits; give the roots, or centre the density and translate it",
    );
  }
  if (Math.sign(top.leading) !== Math.sign(bottom.leading)) throw new RangeError("the density is negative for large x");
  if (top.oppositeAt !== undefined) throw new RangeError(`the density is negative at x = ${brief(top.oppositeAt)}`);
  const logGain = Math.log(Math.abs(top.leading)) - Math.log(Math.abs(bottom.leading));
  return normalized(backend, { zeros: top.roots, poles: bottom.roots, logGain });
}
