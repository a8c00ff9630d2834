// Maximizes a sum of log densities within bounds, in few evaluations. General optimizers see only the sum.
// The terms give more: the outer product of their slopes (Berndt, Hall, Hall and Hausman) is nearly the
// curvature, for the price of one gradient, and BFGS updates correct it near the top.
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { dot } from "../dot.ts";
import type { Pausing } from "./pausing.ts";

export type Point = readonly number[];

export interface Objective {
  /** It must also work a little outside the bounds. */
  readonly terms: (point: Point) => readonly number[];
  /** Equal bounds hold a coordinate. */
  readonly lower: Point;
  readonly upper: Point;
}

export interface Evaluation {
  readonly point: Point;
  readonly terms: readonly number[];
  /** Their sum; -Infinity where it cannot be computed. */
  readonly value: number;
}

export interface Summit extends Evaluation {
  /** For each coordinate, about the distance over which the value falls by a half. */
  readonly widths: Point;
  readonly converged: boolean;
}

const MAX_ITERATIONS = 60;
/** The step of a finite difference, as a share of the width. */
const DIFFERENCE = 0.05;
const FIRST_WIDTH = 0.05;
/** Where the objective is flat, no width is taken to be larger. */
const WIDEST = 2;
/** No coordinate moves further in one step. */
const LONGEST_STEP = 1;
/** Below this expected gain the objective is close enough to a quadratic for BFGS. */
const NEAR_TOP = 2;
const MAX_RETREATS = 4;
/** Steps in a row that gain next to nothing, as where the slopes are mostly noise. */
const MAX_STALLS = 3;

export function* evaluate(objective: Objective, point: Point): Pausing<Evaluation> {
  const terms = objective.terms(point);
  yield;
  const value = terms.reduce((a, b) => a + b);
  return { point, terms, value: Number.isFinite(value) ? value : -Infinity };
}

export function movable({ lower, upper }: Objective): number[] {
  return lower.flatMap((bound, k) => (bound < upper[k] ? [k] : []));
}

/** The point moved along the `axes`, and kept within the bounds. */
export function moved(
  { lower, upper }: Objective,
  point: Point,
  axes: readonly number[],
  step: Point,
  share: number = 1,
): Point {
  return point.map((value, k) =>
    axes.includes(k) ? Math.min(upper[k], Math.max(lower[k], value + share * step[axes.indexOf(k)])) : value,
  );
}

/** The gradient along the `axes`, and the outer product of the terms' slopes. */
function* slopesAt(
  objective: Objective,
  here: Evaluation,
  axes: readonly number[],
  widths: Point,
): Pausing<{ gradient: number[]; outer: Matrix }> {
  const slopes: number[][] = [];
  for (const k of axes) {
    const step = DIFFERENCE * widths[k];
    const ahead = yield* evaluate(objective, here.point.with(k, here.point[k] + step));
    slopes.push(ahead.terms.map((term, t) => (ahead.value === -Infinity ? 0 : (term - here.terms[t]) / step)));
  }
  const outer = new Matrix(slopes.map((first) => slopes.map((second) => dot(first, second))));
  // A forward difference is low by half its step times the curvature.
  const gradient = slopes.map(
    (slope, i) => slope.reduce((a, b) => a + b) + (DIFFERENCE * widths[axes[i]] * outer.get(i, i)) / 2,
  );
  return { gradient, outer: outer.add(Matrix.eye(axes.length).mul(1e-3 / WIDEST ** 2)) };
}

/** Newton's step. A coordinate that presses against its bound stays there. */
function newtonStep(
  { lower, upper }: Objective,
  point: Point,
  axes: readonly number[],
  gradient: Point,
  curvature: Matrix,
): number[] {
  const pressesOut = (i: number, direction: number): boolean =>
    point[axes[i]] === (direction < 0 ? lower : upper)[axes[i]];
  for (let free = axes.map((_, i) => i).filter((i) => !pressesOut(i, gradient[i])); free.length > 0; ) {
    const part = new CholeskyDecomposition(curvature.selection(free, free))
      .solve(Matrix.columnVector(free.map((i) => gradient[i])))
      .to1DArray();
    const inside = free.filter((i, j) => !pressesOut(i, part[j]));
    if (inside.length === free.length) return axes.map((_, i) => part[free.indexOf(i)] ?? 0);
    free = inside;
  }
  return axes.map(() => 0);
}

/** The curvature, corrected so that it explains how the gradient fell over `step`. Undefined if it rose. */
function bfgs(curvature: Matrix, step: Point, fall: Point): Matrix | undefined {
  const image = curvature.mmul(Matrix.columnVector([...step])).to1DArray();
  const [found, expected] = [dot(fall, step), dot(image, step)];
  if (!(found > 0.02 * expected)) return undefined;
  const updated = new Matrix(
    curvature
      .to2DArray()
      .map((row, i) => row.map((value, j) => value + (fall[i] * fall[j]) / found - (image[i] * image[j]) / expected)),
  );
  return new CholeskyDecomposition(updated).isPositiveDefinite() ? updated : undefined;
}

/** A higher point along the step, or undefined. `gain` is what a quadratic would give for the whole step. */
function* searchLine(
  objective: Objective,
  here: Evaluation,
  axes: readonly number[],
  step: Point,
  gain: number,
): Pausing<Evaluation | undefined> {
  const longest = LONGEST_STEP / Math.max(...step.map(Math.abs));
  const tryShare = (share: number): Pausing<Evaluation> =>
    evaluate(objective, moved(objective, here.point, axes, step, share));
  for (let share = Math.min(1, longest), retreats = 0; retreats <= MAX_RETREATS; share /= 3, retreats++) {
    let best = yield* tryShare(share);
    if (!(best.value > here.value)) continue;
    // While the value rises almost as fast as it began, the top is further on.
    while (retreats === 0 && 2 * share <= longest && best.value - here.value > 1.4 * gain * share) {
      const further = yield* tryShare(2 * share);
      if (!(further.value > best.value)) break;
      [best, share] = [further, 2 * share];
    }
    return best;
  }
  return undefined;
}

export interface Goal {
  /** The climb ends once less than this is left to gain. */
  readonly precision: number;
  /** Ends it early, given where it stands and what a quadratic says is left. */
  readonly givesUp?: (here: Evaluation, gain: number) => boolean;
}

/** A start that is a summit of a like objective lends its widths. */
export function* maximize(
  objective: Objective,
  start: { point: Point; widths?: Point },
  { precision, givesUp }: Goal,
): Pausing<Summit> {
  const axes = movable(objective);
  let here = yield* evaluate(objective, start.point);
  const widths = [...(start.widths ?? start.point.map(() => FIRST_WIDTH))];
  let last: { point: Point; gradient: Point; curvature: Matrix } | undefined;
  if (axes.length === 0 || here.value === -Infinity) return { ...here, widths, converged: here.value > -Infinity };
  for (let iteration = 0, stalls = 0; iteration < MAX_ITERATIONS && stalls < MAX_STALLS; iteration++) {
    const { gradient, outer } = yield* slopesAt(objective, here, axes, widths);
    for (const [i, k] of axes.entries()) widths[k] = Math.min(WIDEST, outer.get(i, i) ** -0.5);
    const [{ point }, before] = [here, last];
    const curvature =
      (before &&
        bfgs(
          before.curvature,
          axes.map((k) => point[k] - before.point[k]),
          gradient.map((slope, i) => before.gradient[i] - slope),
        )) ??
      outer;
    const step = newtonStep(objective, point, axes, gradient, curvature);
    const gain = dot(step, gradient) / 2;
    if (gain < precision) return { ...here, widths, converged: true };
    if (givesUp?.(here, gain)) break;
    const higher = yield* searchLine(objective, here, axes, step, gain);
    if (!higher && curvature === outer) break;
    stalls = higher && higher.value - here.value > precision ? 0 : stalls + 1;
    last = higher && gain < NEAR_TOP ? { point, gradient, curvature } : undefined;
    here = higher ?? here;
  }
  return { ...here, widths, converged: false };
}
