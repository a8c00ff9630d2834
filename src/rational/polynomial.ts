// Real polynomials, by their coefficients from the constant term up.
import type { Backend } from "../backend/backend.ts";
import { checkFinite, checkList } from "../checks.ts";
import type { Complex } from "../linalg/complex.ts";
import { LostDigitsError } from "../linalg/lost-digits.ts";
import { Matrix } from "../linalg/matrix.ts";
import { eigenvalues } from "../linalg/schur.ts";
import type { Roots } from "./pole-zero.ts";

export type Polynomial = readonly number[];

const MAX_DEGREE = 400;

/** The polynomial is `leading` times the product of |x - root|^2, unless it changes sign. */
export interface Factored {
  readonly leading: number;
  readonly roots: Roots;
  /** A real root, to within rounding, if there is one. */
  readonly realRoot: number | undefined;
  /** A point where the polynomial's sign is not that of `leading`, if there is one. */
  readonly oppositeAt: number | undefined;
  /** The relative error that rounding leaves in the polynomial's values near the roots. */
  readonly uncertainty: number;
}

/** Gives the polynomial without its leading zeros. */
export function checkPolynomial(name: string, value: unknown): Polynomial {
  const coefficients = checkList(name, value, checkFinite);
  const degree = coefficients.findLastIndex((coefficient) => coefficient !== 0);
  if (degree < 0) throw new RangeError(`${name} must have a coefficient that is not zero`);
  if (degree > MAX_DEGREE)
    throw new RangeError(`the degree of ${name} must be at most ${MAX_DEGREE}, but it is ${degree}`);
  return coefficients.slice(0, degree + 1);
}

function polynomialAt(p: Polynomial, x: number): number {
  let value = 0;
  for (let k = p.length - 1; k >= 0; k--) value = value * x + p[k];
  return value;
}

export function multiplyPolynomials(p: Polynomial, q: Polynomial): number[] {
  const result: number[] = new Array(p.length + q.length - 1).fill(0);
  for (let i = 0; i < p.length; i++) for (let j = 0; j < q.length; j++) result[i + j] += p[i] * q[j];
  return result;
}

/**
 * The eigenvalues of the companion matrix. A multiple root scatters, but the scattered roots together
 * are those of a nearby polynomial, which an iteration on single roots would not give.
 */
function rootsOf(backend: Backend, p: Polynomial): Complex[] {
  const degree = p.length - 1;
  const atOrigin = p.findIndex((coefficient) => coefficient !== 0);
  const size = degree - atOrigin;
  // In this unit the roots have a geometric mean of about one.
  const exponent = Math.round((Math.log2(Math.abs(p[atOrigin])) - Math.log2(Math.abs(p[degree]))) / (size || 1));
  const companion = Matrix.of(backend, size, size, (i, j) =>
    i === 0 ? (-p[degree - 1 - j] / p[degree]) * 2 ** (-exponent * (j + 1)) : Number(i === j + 1),
  );
  const roots = eigenvalues(companion).map(({ re, im }) => ({ re: re * 2 ** exponent, im: im * 2 ** exponent }));
  return roots.concat(new Array(atOrigin).fill({ re: 0, im: 0 }));
}

export function factorPolynomial(backend: Backend, p: Polynomial): Factored {
  const leading = p[p.length - 1];
  const sizes = p.map(Math.abs);
  /** The sign of p(x) over its sign at plus infinity, or 0 within rounding. */
  const signAt = (x: number): number => {
    const value = polynomialAt(p, x);
    return Math.abs(value) <= 4 * p.length * Number.EPSILON * polynomialAt(sizes, Math.abs(x))
      ? 0
      : Math.sign(value * Math.sign(leading));
  };
  const all = rootsOf(backend, p).sort((r, s) => r.re - s.re);
  const places = all.map((root) => root.re);
  const probes = places.map((x, k) => (k === 0 ? x - 1 - Math.abs(x) : (x + places[k - 1]) / 2));
  const oppositeAt = probes.concat(places).find((x) => signAt(x) < 0);
  // A complex root may lie above a real one, so p must also vanish, to rounding, half the root's height away.
  const isReal = ({ re, im }: Complex): boolean => signAt(re) === 0 && signAt(re + im / 2) === 0;

  const roots = all.filter((root) => root.im > 0 && !isReal(root)).flatMap(({ re, im }) => [re, im]);
  // The mean of a scattered real root is accurate.
  const real = all.filter(isReal).map((root) => root.re);
  for (let first = 0, end = 1; first < real.length; end++) {
    if (end < real.length && signAt((real[end - 1] + real[end]) / 2) === 0) continue;
    const mean = real.slice(first, end).reduce((a, b) => a + b) / (end - first);
    for (let k = first + 1; k < end; k += 2) roots.push(mean, 0);
    first = end;
  }
  const crossing =
    oppositeAt === undefined
      ? undefined
      : all.reduce((best, root) => (Math.abs(root.im) < Math.abs(best.im) ? root : best)).re;
  if (oppositeAt === undefined && roots.length !== p.length - 1) {
    throw new LostDigitsError(
      "the coefficients do not determine the polynomial's roots in double precision; give the roots instead",
    );
  }
  const uncertainty = Math.max(
    0,
    ...places.map((x) => Number.EPSILON * Math.abs(polynomialAt(sizes, Math.abs(x)) / polynomialAt(p, x))),
  );
  return { leading, roots, realRoot: real[0] ?? crossing, oppositeAt, uncertainty };
}
