// Maximizes a sum of log densities, less a penalty, within bounds, in few evaluations. General optimizers see only the sum.
// The terms give more: the outer product of their slopes (Berndt, Hall, Hall and Hausman) is nearly the
// curvature, for the price of one gradient, and BFGS updates correct it near the top.
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { dot, sumOf } from "../dot.ts";
import type { Pausing } from "../pausing.ts";

export type Point = readonly number[];

export interface Objective {
  /** One term for each observation. A finite difference may ask for a point a little outside the bounds. */
  readonly terms: (point: Point) => readonly number[];
  /** Subtracted from the terms' sum, such as minus the log of a prior. It must be cheap, and convex in each coordinate. */
  readonly penalty?: (point: Point) => number;
  readonly lower: Point;
  readonly upper: Point;
}

export interface Evaluation {
  readonly point: Point;
  readonly terms: readonly number[];
  /** The terms' sum less the penalty; -Infinity where it cannot be computed. */
  readonly value: number;
}

export interface Start {
  readonly point: Point;
  readonly widths?: readonly (number | undefined)[];
}

export interface Optimum extends Evaluation {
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
  const value = sumOf(terms) - (objective.penalty?.(point) ?? 0);
  return { point, terms, value: Number.isFinite(value) ? value : -Infinity };
}

/** The point moved by a share of the step, and kept within the bounds. */
export function moved({ lower, upper }: Objective, point: Point, step: Point, share: number = 1): Point {
  return point.map((value, k) => Math.min(upper[k], Math.max(lower[k], value + share * step[k])));
}

/** The gradient, and for the curvature the outer product of the terms' slopes plus the penalty's own. */
function* slopesAt(
  objective: Objective,
  here: Evaluation,
  widths: Point,
): Pausing<{ gradient: number[]; outer: Matrix }> {
  const { point } = here;
  const steps = widths.map((width) => DIFFERENCE * width);
  const slopes: number[][] = [];
  for (const [k, step] of steps.entries()) {
    const ahead = yield* evaluate(objective, point.with(k, point[k] + step));
    slopes.push(ahead.terms.map((term, t) => (ahead.value === -Infinity ? 0 : (term - here.terms[t]) / step)));
  }
  const outer = new Matrix(slopes.map((first) => slopes.map((second) => dot(first, second))));
  const gradient = steps.map((step, k) => {
    const [behind, middle, ahead] = [-step, 0, step].map(
      (by) => objective.penalty?.(point.with(k, point[k] + by)) ?? 0,
    );
    const ofTerms = outer.get(k, k);
    outer.set(k, k, ofTerms + (behind - 2 * middle + ahead) / step ** 2 + 1e-3 / WIDEST ** 2);
    // A forward difference is low by half its step times the curvature.
    return sumOf(slopes[k]) + (step * ofTerms) / 2 - (ahead - behind) / (2 * step);
  });
  return { gradient, outer };
}

/** Newton's step. A coordinate that presses against its bound stays there. */
function newtonStep({ lower, upper }: Objective, point: Point, gradient: Point, curvature: Matrix): number[] {
  const pressesOut = (k: number, direction: number): boolean => point[k] === (direction < 0 ? lower : upper)[k];
  for (let free = [...point.keys()].filter((k) => !pressesOut(k, gradient[k])); free.length > 0; ) {
    const part = new CholeskyDecomposition(curvature.selection(free, free))
      .solve(Matrix.columnVector(free.map((k) => gradient[k])))
      .to1DArray();
    const inside = free.filter((k, j) => !pressesOut(k, part[j]));
    if (inside.length === free.length) return point.map((_, k) => part[free.indexOf(k)] ?? 0);
    free = inside;
  }
  return point.map(() => 0);
}

/** The curvature, corrected so that it explains how the gradient fell over `step`. Undefined if it rose. */
function bfgs(curvature: Matrix, step: Point, fall: Point): Matrix | undefined {
  const image = curvature.mmul(Matrix.columnVector([...step])).to1DArray();
  const found = dot(fall, step);
  const expected = dot(image, step);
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
  step: Point,
  gain: number,
): Pausing<Evaluation | undefined> {
  const longest = LONGEST_STEP / Math.max(...step.map(Math.abs));
  const tryShare = (share: number): Pausing<Evaluation> =>
    evaluate(objective, moved(objective, here.point, step, share));
  for (let share = Math.min(1, longest), retreats = 0; retreats <= MAX_RETREATS; share /= 3, retreats++) {
    let best = yield* tryShare(share);
    if (!(best.value > here.value)) continue;
    // While the value rises almost as fast as it began, the top is further on.
    while (retreats === 0 && 2 * share <= longest && best.value - here.value > 1.4 * gain * share) {
      const further = yield* tryShare(2 * share);
      if (!(further.value > best.value)) break;
      best = further;
      share *= 2;
    }
    return best;
  }
  return undefined;
}

export interface Goal {
  /** The search ends once less than this is left to gain. */
  readonly precision: number;
  /** Ends the search early, given where it stands and what a quadratic says is left. */
  readonly givesUp?: (here: Evaluation, gain: number) => boolean;
}

/** A start that is the optimum of a like objective lends its widths. */
export function* maximize(objective: Objective, start: Start, { precision, givesUp }: Goal): Pausing<Optimum> {
  let here = yield* evaluate(objective, start.point);
  const widths = start.point.map((_, k) => start.widths?.[k] ?? FIRST_WIDTH);
  let last: { point: Point; gradient: Point; curvature: Matrix } | undefined;
  if (widths.length === 0 || here.value === -Infinity) return { ...here, widths, converged: here.value > -Infinity };
  for (let iteration = 0, stalls = 0; iteration < MAX_ITERATIONS && stalls < MAX_STALLS; iteration++) {
    const { gradient, outer } = yield* slopesAt(objective, here, widths);
    for (let k = 0; k < widths.length; k++) widths[k] = Math.min(WIDEST, outer.get(k, k) ** -0.5);
    const { point } = here;
    const before = last;
    const curvature =
      (before &&
        bfgs(
          before.curvature,
          point.map((part, k) => part - before.point[k]),
          gradient.map((slope, i) => before.gradient[i] - slope),
        )) ??
      outer;
    const step = newtonStep(objective, point, gradient, curvature);
    const gain = dot(step, gradient) / 2;
    if (gain < precision) return { ...here, widths, converged: true };
    if (givesUp?.(here, gain)) break;
    const higher = yield* searchLine(objective, here, step, gain);
    if (!higher && curvature === outer) break;
    stalls = higher && higher.value - here.value > precision ? 0 : stalls + 1;
    last = higher && gain < NEAR_TOP ? { point, gradient, curvature } : undefined;
    here = higher ?? here;
  }
  return { ...here, widths, converged: false };
}
