// All the roots of a complex polynomial at once, by Aberth's iteration.
import { allocate, countOf, lengthOf, mark, release, shorten } from "../arena.ts";
import {
  type Address,
  type int,
  LANES,
  type Lanes,
  lane,
  load,
  loadLanes,
  maxLanes,
  minInt,
  minLanes,
  onlyIfLess,
  ramp,
  splat,
  store,
  storeLanes,
  whereLess,
} from "../primitives.ts";

/** Overwrites each point z, given by its parts, with Newton's step P(z) / P'(z). */
export type NewtonSteps = (polynomial: Address, re: Address, im: Address) => void;

const MAX_SWEEPS: int = 100;
/** An estimate that has no step moves aside by this share of its height. */
const ASIDE: number = 1e-3;

/** Stores P / P' for a `NewtonSteps`. */
export function storeNewtonStep(
  re: Address,
  im: Address,
  pRe: Lanes,
  pIm: Lanes,
  slopeRe: Lanes,
  slopeIm: Lanes,
): void {
  const inverse = splat(1) / (slopeRe * slopeRe + slopeIm * slopeIm);
  storeLanes(re, (pRe * slopeRe + pIm * slopeIm) * inverse);
  storeLanes(im, (pIm * slopeRe - pRe * slopeIm) * inverse);
}

/** The list of estimates is stored twice over, so that a loop from any one over the others need not wrap. */
function storeTwice(parts: Address, count: int, k: int, value: number): void {
  store(parts + k, value);
  store(parts + count + k, value);
}

function swapTwice(parts: Address, count: int, i: int, k: int): void {
  const held = load(parts + i);
  storeTwice(parts, count, i, load(parts + k));
  storeTwice(parts, count, k, held);
}

/**
 * Moves each of the first estimates, which have Newton's steps N, by N / (1 - N sum_j 1 / (z_k - z_j)).
 * Overwrites `stepRe` with how far each is from converging: at most 0 once it has.
 */
function sweep(re: Address, im: Address, count: int, lastMove: number, stepRe: Address, stepIm: Address): void {
  const left = lengthOf(stepRe);
  for (let k = 0; k < left; k += LANES) {
    const zRe = loadLanes(re + k);
    const zIm = loadLanes(im + k);
    let sumRe = splat(0);
    let sumIm = splat(0);
    let crowding = splat(0);
    for (let j = k + 1; j < k + count; j++) {
      const gapRe = zRe - loadLanes(re + j);
      const gapIm = zIm - loadLanes(im + j);
      const inverse = splat(1) / (gapRe * gapRe + gapIm * gapIm);
      sumRe += gapRe * inverse;
      sumIm -= gapIm * inverse;
      crowding = maxLanes(crowding, inverse);
    }
    const newtonRe = loadLanes(stepRe + k);
    const newtonIm = loadLanes(stepIm + k);
    const belowRe = splat(1) - (newtonRe * sumRe - newtonIm * sumIm);
    const belowIm = -(newtonRe * sumIm + newtonIm * sumRe);
    const inverse = splat(1) / (belowRe * belowRe + belowIm * belowIm);
    const moveRe = (newtonRe * belowRe + newtonIm * belowIm) * inverse;
    const moveIm = (newtonIm * belowRe - newtonRe * belowIm) * inverse;
    const moved = moveRe * moveRe + moveIm * moveIm;
    // The squared distance to the nearest other root or to the real line, but not below rounding.
    const clearance = minLanes(zIm * zIm, splat(1) / crowding);
    storeLanes(stepRe + k, moved - splat(lastMove * lastMove) * clearance - splat(1e-28) * (zRe * zRe + zIm * zIm));
    // On a root of P' or on another estimate, step aside: each lane by its own distance, in case they coincide.
    const newRe = zRe - whereLess(moved, splat(Infinity), moveRe, -splat(ASIDE) * ramp(1) * zIm);
    const newIm = zIm - onlyIfLess(moved, splat(Infinity), moveIm);
    for (let i = 0; i < minInt(LANES, left - k); i++) {
      storeTwice(re, count, k + i, lane(newRe, i));
      storeTwice(im, count, k + i, lane(newIm, i));
    }
  }
}

/**
 * Improves distinct estimates of all the roots, in place but in a new order. Returns how many did not converge.
 * A root has converged after a move of `lastMove` times its clearance, which leaves an error of second to third order.
 */
export function aberth(newtonSteps: NewtonSteps, polynomial: Address, lastMove: number, roots: Address): int {
  const marked = mark();
  const count = countOf(roots);
  const re = allocate(2 * count);
  const im = allocate(2 * count);
  const stepRe = allocate(count);
  const stepIm = allocate(count);
  for (let k = 0; k < count; k++) {
    storeTwice(re, count, k, load(roots + 2 * k));
    storeTwice(im, count, k, load(roots + 2 * k + 1));
  }

  // The estimates that have not converged come first.
  let left = count;
  for (let sweeps = 0; sweeps < MAX_SWEEPS && left > 0; sweeps++) {
    for (let k = 0; k < left; k += LANES) {
      storeLanes(stepRe + k, loadLanes(re + k));
      storeLanes(stepIm + k, loadLanes(im + k));
    }
    shorten(stepRe, left);
    newtonSteps(polynomial, stepRe, stepIm);
    sweep(re, im, count, lastMove, stepRe, stepIm);
    for (let k = left - 1; k >= 0; k--) {
      if (!(load(stepRe + k) <= 0)) continue;
      left--;
      swapTwice(re, count, k, left);
      swapTwice(im, count, k, left);
    }
  }

  for (let k = 0; k < count; k++) {
    store(roots + 2 * k, load(re + k));
    store(roots + 2 * k + 1, load(im + k));
  }
  release(marked);
  return left;
}
