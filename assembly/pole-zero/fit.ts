// Zeros and poles from a phase. On the real line arg K is the argument of the polynomial
// prod (x - zero) prod (x - conj(pole)), so its roots above the line are the zeros, and those below
// it mirror the poles. Any such roots give a positive density.
import { allocate, lengthOf, mark, release, shorten } from "../arena.ts";
import { aberth } from "../linalg/aberth.ts";
import { type Address, type int, load, store, toInt } from "../primitives.ts";
import { fractionNewtonSteps, interpolatePhase } from "./continued-fraction.ts";

/** A real root turns the phase by pi in all. A stray one does all but this much between two nodes. */
const STRAY_ANGLE: number = 0.3;

/** Roots lie where the fit needed nodes: start one near every other node, on alternate sides of the line. */
function guessRoots(nodes: Address, chosen: Address): Address {
  const steps = lengthOf(chosen);
  const guesses = allocate(steps - 1);
  const sorted = allocate(steps);
  const taken = allocate(lengthOf(nodes));
  for (let k = 0; k < steps; k++) store(taken + toInt(load(chosen + k)), 1);
  for (let j = 0, k = 0; j < lengthOf(nodes); j++) if (load(taken + j) === 1) store(sorted + k++, load(nodes + j));
  for (let k = 0; k + 1 < steps; k += 2) {
    const height = 1.5 * (load(sorted + k + 2) - load(sorted + k));
    store(guesses + k, load(sorted + k + 1));
    store(guesses + k + 1, (k & 2) === 0 ? -height : height);
  }
  return guesses;
}

/** Whether a root hides between two nodes or beyond them all. Such a root fits noise, and can go. */
function isStray(re: number, height: number, nodes: Address): boolean {
  const last = nodes + lengthOf(nodes) - 1;
  let right = nodes;
  while (right <= last && load(right) < re) right++;
  const whole = Math.atan2(height, re - load(last)) - Math.atan2(height, re - load(nodes));
  if (!(whole > STRAY_ANGLE)) return true;
  if (right === nodes || right > last || height > load(right) - load(right - 1)) return false;
  return Math.atan2(height, load(right) - re) + Math.atan2(height, re - load(right - 1)) < STRAY_ANGLE;
}

/**
 * Finds a factor whose phase is within `accuracy` of `phase` at the nodes, beginning at node `first`.
 * `zeros` and `poles` come as long as the nodes, and are shortened to what was found.
 * The fit may fall short, or its roots may not settle: check it against the density.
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
  const fraction = allocate(2 * maxSteps);
  const chosen = allocate(maxSteps);
  interpolatePhase(nodes, phase, first, accuracy, fraction, chosen);
  const roots = guessRoots(nodes, chosen);
  aberth(fractionNewtonSteps, fraction, roots);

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
