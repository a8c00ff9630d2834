import type { Backend } from "../backend/backend.ts";
import { checkInteger, checkNumber } from "../checks.ts";
import { LeftTail } from "./left-tail.ts";
import {
  heaviestNode,
  highestMomentOf,
  logValuesAt,
  meanAndVariance,
  momentsOf,
  type PoleZeroDensity,
  scaled,
} from "./pole-zero.ts";
import { solveIncreasing } from "./solve.ts";

/** A probability distribution on the real line. It never changes. A moment that does not exist is Infinity. */
export interface Density {
  pdf(x: number): number;
  /** Finite even where the pdf underflows. */
  logPdf(x: number): number;
  /** P(X <= x). */
  cdf(x: number): number;
  /** The x at which the cdf is p, for p from 0 to 1. */
  quantile(p: number): number;
  /** E X^k. */
  moment(k: number): number;
  readonly mean: number;
  readonly variance: number;
}

function checkPoint(x: number): number {
  return checkNumber("x", x, "a number", (value) => !Number.isNaN(value));
}

export class RationalDensity implements Density {
  readonly #backend: Backend;
  readonly #f: PoleZeroDensity;
  readonly #highestMoment: number;
  /** A point near the mode, where the two tails meet, and the spacing of the nodes there. */
  readonly #centre: number;
  readonly #spacing: number;
  #left: LeftTail | undefined;
  #right: LeftTail | undefined;

  /** `highestMoment` rules out the moments that f has only because it leaves out a very distant tail. */
  constructor(backend: Backend, f: PoleZeroDensity, highestMoment: number = Infinity) {
    this.#backend = backend;
    this.#f = f;
    this.#highestMoment = Math.min(highestMoment, highestMomentOf(f));
    const mode = heaviestNode(f);
    this.#centre = f.nodes[mode];
    this.#spacing = f.weights[mode];
  }

  get mean(): number {
    return this.moment(1);
  }

  get variance(): number {
    return this.#highestMoment < 2 ? Infinity : meanAndVariance(this.#f).variance;
  }

  moment(k: number): number {
    checkInteger("k", k, 0);
    return k > this.#highestMoment ? Infinity : momentsOf(this.#f, k, 0, 1)[k];
  }

  logPdf(x: number): number {
    return logValuesAt(this.#backend, this.#f, [checkPoint(x)])[0];
  }

  pdf(x: number): number {
    return Math.exp(this.logPdf(x));
  }

  cdf(x: number): number {
    return this.#cdfLess(checkPoint(x), 0);
  }

  quantile(p: number): number {
    checkNumber("p", p, "a probability from 0 to 1", (value) => value >= 0 && value <= 1);
    if (p === 0 || p === 1) return p === 0 ? -Infinity : Infinity;
    return this.#solve(
      (x) => this.#cdfLess(x, p),
      (x) => this.pdf(x),
    );
  }

  /** The x above `pivot` for which X lies between x and its mirror image in the pivot with probability p. */
  foldedQuantile(pivot: number, p: number): number {
    return this.#solve(
      (x) => this.#cdfLess(x, p) - this.cdf(2 * pivot - x),
      (x) => this.pdf(x) + this.pdf(2 * pivot - x),
    );
  }

  #solve(f: (x: number) => number, slope: (x: number) => number): number {
    return solveIncreasing(f, slope, this.#centre, this.#spacing);
  }

  /** cdf(x) - p, from the nearer tail, so that a p close to 1 loses no digits. */
  #cdfLess(x: number, p: number): number {
    const centre = this.#centre;
    if (x <= centre) {
      this.#left ??= new LeftTail(this.#backend, this.#f, centre);
      return this.#left.massUpTo(x) - p;
    }
    this.#right ??= new LeftTail(this.#backend, scaled(this.#f, -1), -centre);
    return 1 - p - this.#right.massUpTo(-x);
  }
}
