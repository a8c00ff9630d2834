// The filter over a whole series in one call.
import { lengthOf, mark, release } from "../arena.ts";
import { type Address, type int, load, store, toReal } from "../primitives.ts";
import {
  ERROR,
  LOG_DENSITY,
  MASSES,
  MEAN_SCALE,
  SLOPE,
  STEP_ERROR,
  STEP_FIELDS,
  STEP_MEAN,
  STEP_NEXT_SCALE,
  STEP_POINTS,
  STEP_SCALE,
} from "./layout.ts";
import { gridEvenMoment, gridMeanAndVariance } from "./moments.ts";
import { allocateLattice, gridUpdate } from "./update.ts";

/**
 * Writes the log density of each observation, where the state starts as `initial` and moves on by
 * a X + feedback y / (its mean scale) + noise. `point` is the lattice of the constant zero.
 * Unless `steps` is empty, it gets each step's other figures, for which the next scale and its square are even polynomials.
 */
export function gridSeries(
  design: Address,
  point: Address,
  initial: Address,
  a: number,
  feedback: number,
  noise: Address,
  ys: Address,
  logDensities: Address,
  ofScale: Address,
  ofSquare: Address,
  steps: Address,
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
    if (lengthOf(steps) === 0) continue;
    const step: int = steps + STEP_FIELDS * t;
    const slope = load(design + SLOPE);
    store(step + STEP_SCALE, load(current + MEAN_SCALE));
    store(step + STEP_POINTS, toReal(lengthOf(current) - MASSES));
    store(step + STEP_ERROR, load(current + ERROR));
    gridMeanAndVariance(current, step + STEP_MEAN);
    store(step + STEP_NEXT_SCALE, gridEvenMoment(current, slope, a, shift, ofScale));
    if (t + 1 === lengthOf(ys)) store(step + STEP_NEXT_SCALE + 1, gridEvenMoment(current, slope, a, shift, ofSquare));
  }
  release(marked);
}
