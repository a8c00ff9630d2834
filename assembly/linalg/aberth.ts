// All the roots of a complex polynomial at once, by Aberth's iteration.
import { allocate, countOf, mark, release, shorten } from "../arena.ts";
import {
  type Address,
  type int,
  LANES,
  type Lanes,
  lane,
  load,
  loadLanes,
  maxLanes,
  splat,
  store,
  storeLanes,
  sumLanes,
  toInt,
  toReal,
} from "../primitives.ts";

/** Overwrites each point z, given by its parts, with Newton's step P(z) / P'(z). */
export type NewtonSteps = (polynomial: Address, re: Address, im: Address) => void;

const MAX_SWEEPS: int = 100;
/** Convergence is cubic, so a root is done after a move of this share of its clearance. */
const LAST_MOVE: number = 1e-3;
/** Repels nothing, and its square is finite. */
const FAR_AWAY: number = 1e150;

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

/** Moves root k by N / (1 - N sum_j 1 / (z_k - z_j)), where N is Newton's step. True once it has settled. */
function move(re: Address, im: Address, count: int, k: int, stepRe: number, stepIm: number): boolean {
  const zRe = load(re + k);
  const zIm = load(im + k);
  store(re + k, FAR_AWAY);
  let sumRe = splat(0);
  let sumIm = splat(0);
  let crowding = splat(0);
  for (let j = 0; j < count; j += LANES) {
    const gapRe = splat(zRe) - loadLanes(re + j);
    const gapIm = splat(zIm) - loadLanes(im + j);
    const inverse = splat(1) / (gapRe * gapRe + gapIm * gapIm);
    sumRe += gapRe * inverse;
    sumIm -= gapIm * inverse;
    crowding = maxLanes(crowding, inverse);
  }
  const belowRe = 1 - (stepRe * sumLanes(sumRe) - stepIm * sumLanes(sumIm));
  const belowIm = -(stepRe * sumLanes(sumIm) + stepIm * sumLanes(sumRe));
  const inverse = 1 / (belowRe * belowRe + belowIm * belowIm);
  const moveRe = (stepRe * belowRe + stepIm * belowIm) * inverse;
  const moveIm = (stepIm * belowRe - stepRe * belowIm) * inverse;
  const moved = moveRe * moveRe + moveIm * moveIm;
  if (!(moved < Infinity)) {
    // On a root of P' or on another estimate: step aside.
    store(re + k, zRe + LAST_MOVE * zIm);
    return false;
  }
  store(re + k, zRe - moveRe);
  store(im + k, zIm - moveIm);
  // The squared distance to the nearest other root or to the real line, but not below rounding.
  let clearance = zIm * zIm;
  for (let i = 0; i < LANES; i++) clearance = Math.min(clearance, 1 / lane(crowding, i));
  return moved <= LAST_MOVE * LAST_MOVE * clearance + 1e-28 * (zRe * zRe + zIm * zIm);
}

/** Improves distinct estimates of all the roots, in place. Returns how many did not settle. */
export function aberth(newtonSteps: NewtonSteps, polynomial: Address, roots: Address): int {
  const marked = mark();
  const count = countOf(roots);
  const re = allocate(count);
  const im = allocate(count);
  const stepRe = allocate(count);
  const stepIm = allocate(count);
  const unsettled = allocate(count);
  for (let k = 0; k < count; k++) {
    store(re + k, load(roots + 2 * k));
    store(im + k, load(roots + 2 * k + 1));
    store(unsettled + k, toReal(k));
  }
  store(re + count, FAR_AWAY);

  let left = count;
  for (let sweep = 0; sweep < MAX_SWEEPS && left > 0; sweep++) {
    for (let j = 0; j < left; j++) {
      const k = toInt(load(unsettled + j));
      store(stepRe + j, load(re + k));
      store(stepIm + j, load(im + k));
    }
    shorten(stepRe, left);
    newtonSteps(polynomial, stepRe, stepIm);
    let still = 0;
    for (let j = 0; j < left; j++) {
      const k = toInt(load(unsettled + j));
      if (!move(re, im, count, k, load(stepRe + j), load(stepIm + j))) store(unsettled + still++, toReal(k));
    }
    left = still;
  }

  for (let k = 0; k < count; k++) {
    store(roots + 2 * k, load(re + k));
    store(roots + 2 * k + 1, load(im + k));
  }
  release(marked);
  return left;
}
