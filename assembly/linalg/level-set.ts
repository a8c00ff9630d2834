// The points where a rational function, given by its roots, takes a value. In product form the function
// keeps its relative accuracy, so the points do too, however far apart the roots lie.
import { allocate, lengthOf, mark, release } from "../arena.ts";
import { type Address, type int, load, store, toInt, toReal } from "../primitives.ts";
import { aberth } from "./aberth.ts";
import { EPSILON } from "./columns.ts";
import { divide, quotientImaginary } from "./divide.ts";

/** Estimates far from a cluster of roots close in on it slowly. */
const MAX_ROUNDS: int = 40;
const LAST_MOVE: number = 1e-3;

// From the last `walk`: the log of the product of (z - root), and the sum of 1 / (z - root).
let logSize: number = 0;
let angle: number = 0;
let sumRe: number = 0;
let sumIm: number = 0;

function walk(roots: Address, re: number, im: number): void {
  let productRe: number = 1;
  let productIm: number = 0;
  logSize = 0;
  sumRe = 0;
  sumIm = 0;
  for (let root = roots; root < roots + lengthOf(roots); root += 2) {
    const run = re - load(root);
    // On a root itself, step off it by less than any rounding.
    const rise = run === 0 && im === load(root + 1) ? 1e-100 : im - load(root + 1);
    sumRe += divide(1, 0, run, rise);
    sumIm += quotientImaginary;
    const turnedRe = productRe * run - productIm * rise;
    productIm = productRe * rise + productIm * run;
    productRe = turnedRe;
    const size = Math.abs(productRe) + Math.abs(productIm);
    if (size < 1e100 && size > 1e-100) continue;
    productRe /= size;
    productIm /= size;
    logSize += Math.log(size);
  }
  logSize += Math.log(Math.hypot(productRe, productIm));
  angle = Math.atan2(productIm, productRe);
}

/** The `NewtonSteps` of N - level D, which are (1 - r) / (N' / N - r D' / D) with r = level D / N. */
function levelNewtonSteps(problem: Address, re: Address, im: Address): void {
  for (let j = 0; j < lengthOf(re); j++) {
    walk(toInt(load(problem)), load(re + j), load(im + j));
    const topLog = logSize;
    const topRe = sumRe;
    const topIm = sumIm;
    const logOverTop = load(problem + 2) - logSize;
    const angleOverTop = load(problem + 3) - angle;
    walk(toInt(load(problem + 1)), load(re + j), load(im + j));
    // Both terms are divided by the larger.
    const logRatio = logOverTop + logSize;
    const one = Math.exp(Math.min(0, -logRatio));
    const rRe = Math.exp(Math.min(0, logRatio)) * Math.cos(angleOverTop + angle);
    const rIm = Math.exp(Math.min(0, logRatio)) * Math.sin(angleOverTop + angle);
    // A residual that is only rounding error gives no direction.
    const rounding = 2 * EPSILON * (toReal(lengthOf(re) + 4) + Math.abs(topLog) + Math.abs(logSize));
    const weight: number = Math.abs(one - rRe) + Math.abs(rIm) <= rounding ? 0 : 1;
    const slopeRe = one * topRe - (rRe * sumRe - rIm * sumIm);
    store(re + j, divide(weight * (one - rRe), -weight * rIm, slopeRe, one * topIm - (rRe * sumIm + rIm * sumRe)));
    store(im + j, quotientImaginary);
  }
}

/**
 * Improves distinct `estimates` to the points where prod (z - top) / prod (z - bottom) is
 * exp(logLevel + i levelAngle). The lists hold complex numbers. Returns false if they do not converge.
 */
export function levelSet(
  top: Address,
  bottom: Address,
  logLevel: number,
  levelAngle: number,
  estimates: Address,
): boolean {
  const marked = mark();
  const problem = allocate(4);
  store(problem, toReal(top));
  store(problem + 1, toReal(bottom));
  store(problem + 2, logLevel);
  store(problem + 3, levelAngle);
  let hasSettled = false;
  for (let round = 0; round < MAX_ROUNDS && !hasSettled; round++) {
    hasSettled = aberth(levelNewtonSteps, problem, LAST_MOVE, estimates) === 0;
  }
  // Converged roots have nine digits, and one more sweep gives the rest.
  aberth(levelNewtonSteps, problem, LAST_MOVE, estimates);
  release(marked);
  return hasSettled;
}
