// Zeros and poles from a phase. On the real line arg K is the argument of the polynomial
// prod (x - zero) prod (x - conj(pole)), so its roots above the line are the zeros, and those below
// it mirror the poles. Any such roots give a positive density.
import { allocate, allocateUncleared, lengthOf, mark, release, shorten } from "../arena.ts";
import { aberth } from "../linalg/aberth.ts";
import { type Address, type int, load, minInt, store, toInt, toReal } from "../primitives.ts";
import { fractionNewtonSteps, interpolatePhase } from "./continued-fraction.ts";

/** cot 0.3. A root turns the phase by pi in all, and a stray one by all but 0.3 of that between two nodes. */
const STRAY_COTANGENT: number = 3.2327;
/** The share of the accuracy that the roots' own errors may take. */
const ROOTS_SHARE: number = 0.2;

/** The indices of the chosen nodes, ascending. */
function sortChosen(chosen: Address, total: int): Address {
  const steps = lengthOf(chosen);
  const taken = allocate(total);
  const sorted = allocate(steps);
  for (let k = 0; k < steps; k++) store(taken + toInt(load(chosen + k)), 1);
  for (let j = 0, at = sorted; j < total; at += toInt(load(taken + j)), j++) store(at, toReal(j));
  return sorted;
}

/** The value in `list` at the chosen node of this rank, or of the nearest rank that there is. */
function atRank(list: Address, sorted: Address, rank: int): number {
  return load(list + toInt(load(sorted + (rank < 0 ? 0 : minInt(rank, lengthOf(sorted) - 1)))));
}

/**
 * Roots lie where the fit needed nodes, so one starts near every other node. A zero raises the phase by pi and a
 * pole lowers it, and each root starts on the side of the line that keeps the sum of those turns near the phase.
 */
function guessRoots(nodes: Address, phase: Address, chosen: Address): Address {
  const sorted = sortChosen(chosen, lengthOf(nodes));
  const last = lengthOf(sorted) - 1;
  const guesses = allocate(last);
  // The outermost nodes lie far beyond the roots.
  const outer = minInt(3, last >> 3);
  const low = atRank(nodes, sorted, outer);
  const high = atRank(nodes, sorted, last - outer);
  let reached = atRank(phase, sorted, 0);
  for (let k = 0; k < last; k += 2) {
    const side: number = atRank(phase, sorted, k + 2) > reached ? 1 : -1;
    const x = atRank(nodes, sorted, k + 1);
    const height = 0.8 * (atRank(nodes, sorted, k + 3) - atRank(nodes, sorted, k - 1));
    reached += side * Math.PI;
    store(guesses + k, Math.max(low, Math.min(high, x)) + 1e-3 * x);
    store(guesses + k + 1, side * Math.min(height, 0.25 * (high - low)));
  }
  return guesses;
}

/** The cotangent of the angle by which a root turns the phase from `low` to `high`. */
function cotangentOver(low: number, high: number, re: number, height: number): number {
  return (height * height + (re - low) * (re - high)) / (height * (high - low));
}

/** Whether a root hides between two nodes or beyond them all. Such a root fits noise, and can go. */
function isStray(re: number, height: number, nodes: Address): boolean {
  let left = nodes;
  let right = nodes + lengthOf(nodes) - 1;
  if (!(cotangentOver(load(left), load(right), re, height) < STRAY_COTANGENT)) return true;
  while (right - left > 1) {
    const middle = (left + right) >> 1;
    if (load(middle) < re) left = middle;
    else right = middle;
  }
  return cotangentOver(load(left), load(right), re, height) < -STRAY_COTANGENT;
}

/**
 * Finds a factor whose phase is within `accuracy` of `phase` at the nodes, beginning at node `first`.
 * `zeros` and `poles` come as long as the nodes, and are shortened to what was found.
 * The fit may fall short, or its roots may not converge: check it against the density.
 */
export function fitPhase(
  nodes: Address,
  phase: Address,
  first: int,
  accuracy: number,
  zeros: Address,
  poles: Address,
): void {
  const marked = mark();
  // A quarter of the nodes stay out of the fit, to check it.
  const maxSteps: int = (3 * lengthOf(nodes)) >> 2;
  const fraction = allocateUncleared(2 * maxSteps);
  const chosen = allocateUncleared(maxSteps);
  interpolatePhase(nodes, phase, first, accuracy, fraction, chosen);
  const roots = guessRoots(nodes, phase, chosen);
  aberth(fractionNewtonSteps, fraction, Math.sqrt(ROOTS_SHARE * accuracy), roots);

  let zerosEnd = zeros;
  let polesEnd = poles;
  for (let root = roots; root < roots + lengthOf(roots); root += 2) {
    const height = Math.abs(load(root + 1));
    if (isStray(load(root), height, nodes)) continue;
    const isZero = load(root + 1) > 0;
    const slot = isZero ? zerosEnd : polesEnd;
    store(slot, load(root));
    store(slot + 1, height);
    if (isZero) zerosEnd += 2;
    else polesEnd += 2;
  }
  shorten(zeros, zerosEnd - zeros);
  shorten(poles, polesEnd - poles);
  release(marked);
}
