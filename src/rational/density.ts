import { checkNumber } from "../checks.ts";
import { solveIncreasing } from "./solve.ts";

/** A probability distribution on the real line. It never changes. A moment that does not exist is Infinity. */
export interface Density {
  pdf(x: number): number;
  /** Finite even where the pdf underflows. */
  logPdf(x: number): number;
  /** P(X <= x). */
  cdf(x: number): number;
  /** P(X > x), which keeps its digits where the cdf is close to one. */
  survival(x: number): number;
  /** The x at which the cdf is p, for p from 0 to 1. */
  quantile(p: number): number;
  /** E X^k. */
  moment(k: number): number;
  readonly mean: number;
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

/** Searches from a point near the mode or the answer, in steps of about the density's width. */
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
