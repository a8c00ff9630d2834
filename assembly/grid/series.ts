// The filter over a whole series in one call, for a likelihood search.
import { lengthOf, mark, release } from "../arena.ts";
import { type Address, load, store } from "../primitives.ts";
import { LOG_DENSITY, MEAN_SCALE } from "./layout.ts";
import { allocateLattice, gridUpdate } from "./update.ts";

/**
 * Writes the log density of each observation, where the state starts as `initial` and moves on by
 * a X + feedback y / (its mean scale) + noise. `point` is the lattice of the constant zero.
 */
export function gridLogDensities(
  design: Address,
  point: Address,
  initial: Address,
  a: number,
  feedback: number,
  noise: Address,
  ys: Address,
  logDensities: Address,
): void {
  const marked = mark();
  let current = allocateLattice();
  let spare = allocateLattice();
  let shift: number = 0;
  for (let t = 0; t < lengthOf(ys); t++) {
    const y = load(ys + t);
    if (t === 0) gridUpdate(design, point, 0, 0, initial, y, spare);
    else gridUpdate(design, current, a, shift, noise, y, spare);
    const updated = spare;
    spare = current;
    current = updated;
    store(logDensities + t, load(current + LOG_DENSITY));
    if (!(Math.abs(load(current + LOG_DENSITY)) < Infinity)) break;
    shift = Number.isNaN(y) ? 0 : (feedback * y) / load(current + MEAN_SCALE);
  }
  release(marked);
}
