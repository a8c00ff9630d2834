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

/** Where a density lies, and how wide it is. */
export interface CauchyOptions extends BackendOptions {
  /** The centre. Default 0. */
  readonly location?: number | undefined;
  /** The positive factor on the standard variable. Default 1. */
  readonly scale?: number | undefined;
}

/** Where a Student t density lies, and how wide it is. */
export interface StudentOptions extends CauchyOptions {
  /** The standard deviation, instead of `scale`, for 3 or more degrees of freedom. */
  readonly standardDeviation?: number | undefined;
}

/** The function prod |x - zero|^2 / prod |x - pole|^2. Each root stands for its conjugate too. */
export interface PolesAndZeros {
  /** The poles, off the real line. A multiple one is listed as often as it counts. */
  readonly poles: readonly ComplexLike[];
  /** The zeros, fewer than the poles. Default: none. */
  readonly zeros?: readonly ComplexLike[] | undefined;
}

/** A ratio of two real polynomials, each of degree at most 400. */
export interface Polynomials {
  /** The numerator's coefficients, from the constant term up. */
  readonly numerator: ArrayLike<number>;
  /** The denominator's coefficients, from the constant term up. */
  readonly denominator: ArrayLike<number>;
}

/**
 * Student's t, which is rational for odd degrees of freedom. Its variance is scale^2 * dof / (dof - 2).
 *
 * @param dof The degrees of freedom, an odd number from 1 to 201.
 * @param options The location, and the scale or the standard deviation.
 * @returns The density.
 * @throws {RangeError} If a number is out of range, or a standard deviation is given for 1 degree of freedom.
 * @throws {TypeError} If both `scale` and `standardDeviation` are given, or an option is unknown.
 * @example
 * ```js
 * import { cauchy, studentT } from "ratvol/rational";
 *
 * const t9 = studentT(9, { standardDeviation: 1 });
 * console.log(t9.quantile(0.01), t9.moment(4));
 * console.log(t9.multiply(cauchy({ location: 3 })).mean); // Bayes' rule
 * console.log(t9.scale(-0.5).translate(1).convolve(t9).pdf(0)); // of 1 - X / 2 + W
 * ```
 */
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

/**
 * The Cauchy density, which has no mean.
 *
 * @param options The location and the scale, by default 0 and 1.
 * @returns The density.
 * @throws {RangeError} If the location is not finite, or the scale is not positive.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 */
export function cauchy(options: CauchyOptions = {}): RationalDensity {
  checkKeys("the options", options, ["location", "scale", "backend"]);
  return studentT(1, options);
}

/**
 * A weighted sum of densities.
 *
 * @param components The densities.
 * @param weights One for each component, at least 0. They need not add up to one. Default: equal weights.
 * @returns The mixture, scaled to mass one.
 * @throws {RangeError} If the weights do not match the components, or none is positive.
 * @throws {TypeError} If a component is no rational density.
 * @example
 * ```js
 * import { mixture, studentT } from "ratvol/rational";
 *
 * const crash = mixture([studentT(9), studentT(3, { location: -4, scale: 2 })], [0.95, 0.05]);
 * console.log(crash.mean, crash.quantile(0.001));
 * ```
 */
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

/**
 * The density that is a multiple of prod |x - zero|^2 / prod |x - pole|^2.
 *
 * @param roots The poles and the zeros. Each stands for its conjugate too.
 * @param options The backend.
 * @returns The density, scaled to mass one. Its `logMass` is the log of the integral that it had before.
 * @throws {RangeError} If there are no more poles than zeros, a pole is on the real line, or the roots are out of
 * range.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 * @example
 * ```js
 * import { densityFromRoots } from "ratvol/rational";
 *
 * const pole = { re: 1, im: 2 };
 * const skewed = densityFromRoots({ zeros: [{ re: -1, im: 1 }], poles: [{ re: 0, im: 1 }, pole, pole] });
 * console.log(skewed.moment(2), skewed.moment(3)); // the last does not exist
 * ```
 */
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

/**
 * The density that is a multiple of a ratio of polynomials. Coefficients lose digits for a narrow peak far from zero,
 * where {@link densityFromRoots} does not.
 *
 * @param polynomials Real coefficients, from the constant term up.
 * @param options The backend.
 * @returns The density, scaled to mass one. Its `logMass` is the log of the integral that it had before.
 * @throws {RangeError} If the ratio is negative somewhere or not integrable, or a degree is above 400.
 * @throws {RangeError} If the denominator's coefficients keep fewer than six digits of it.
 * @example
 * ```js
 * import { densityFromPolynomials } from "ratvol/rational";
 *
 * const flat = densityFromPolynomials({ numerator: [1], denominator: [1, 0, 0, 0, 1] }); // 1 / (1 + x^4)
 * console.log(Math.exp(flat.logMass), Math.PI / Math.SQRT2); // what it integrated to
 * ```
 */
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
