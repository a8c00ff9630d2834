import { checkNumber } from "../checks.ts";
import { solveIncreasing } from "./solve.ts";

/**
 * A probability distribution on the real line. It never changes, and it keeps its relative accuracy in the tails. A
 * moment that does not exist is Infinity.
 */
export interface Density {
  /**
   * The density.
   *
   * @param x A point on the real line.
   * @returns The density at `x`.
   * @throws {RangeError} If `x` is NaN.
   */
  pdf(x: number): number;
  /**
   * The log of the density, which is finite even where the pdf underflows.
   *
   * @param x A point on the real line.
   * @returns The natural log of the density at `x`.
   * @throws {RangeError} If `x` is NaN.
   */
  logPdf(x: number): number;
  /**
   * The distribution function.
   *
   * @param x A point on the real line.
   * @returns P(X <= x).
   * @throws {RangeError} If `x` is NaN.
   */
  cdf(x: number): number;
  /**
   * The upper tail, which keeps its digits where the cdf is close to one.
   *
   * @param x A point on the real line.
   * @returns P(X > x).
   * @throws {RangeError} If `x` is NaN.
   */
  survival(x: number): number;
  /**
   * The inverse of the cdf.
   *
   * @param p A probability from 0 to 1.
   * @returns The x at which the cdf is `p`; infinite for 0 and 1.
   * @throws {RangeError} If `p` is out of range.
   */
  quantile(p: number): number;
  /**
   * A moment about zero.
   *
   * @param k The power, a whole number from 0.
   * @returns E X^k, or Infinity if it does not exist.
   * @throws {RangeError} If `k` is out of range.
   */
  moment(k: number): number;
  /** The mean, or Infinity if there is none. */
  readonly mean: number;
  /** The variance, or Infinity if there is none. */
  readonly variance: number;
}

export function checkPoint(x: number): number {
  return checkNumber("x", x, "a number", (value) => !Number.isNaN(value));
}

export function checkChance(p: number): number {
  return checkNumber("p", p, "a probability from 0 to 1", (value) => value >= 0 && value <= 1);
}

/** cdf(x) - p, from the nearer tail, so that a p close to 1 loses no digits. */
export function cdfLess(density: Pick<Density, "cdf" | "survival">, x: number, p: number): number {
  return p <= 0.5 ? density.cdf(x) - p : 1 - p - density.survival(x);
}

/** Searches for the quantile from a point near it or near the mode, in steps of about the density's width. */
export function quantileOf(
  density: Pick<Density, "pdf" | "cdf" | "survival">,
  p: number,
  centre: number,
  width: number,
): number {
  if (checkChance(p) === 0 || p === 1) return p === 0 ? -Infinity : Infinity;
  return solveIncreasing(
    (x) => cdfLess(density, x, p),
    (x) => density.pdf(x),
    centre,
    width,
  );
}
