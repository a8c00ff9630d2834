// Maximizes a sum of log densities, less a penalty, within bounds and in few evaluations. General optimizers see only the sum.
// The terms give more: the outer product of their slopes (Berndt, Hall, Hall and Hausman) is nearly the
// curvature, for the price of one gradient, and BFGS updates correct it near the top.
import { dot, sumOf } from "../dot.ts";
import type { Pausing } from "../pausing.ts";
import { cholesky, identity, part, type Square, solve, transformed, whitening } from "./small-matrices.ts";

export type Point = readonly number[];

export interface Objective {
  /** One term for each observation. A finite difference may ask for a point a little outside the bounds. */
  readonly terms: (point: Point) => readonly number[];
  /** Subtracted from the terms' sum, such as minus the log of a prior. It is cheap, and a sum of convex functions of one coordinate. */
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
  /** A guess at minus the Hessian, as from the optimum of a like objective. It sets the finite differences. */
  readonly information?: Square;
}

export interface Optimum extends Evaluation {
  /** The outer product of the terms' slopes, plus the penalty's curvature. */
  readonly information: Square;
  readonly converged: boolean;
}

export interface Goal {
  /** The search ends once less than this is left to gain. */
  readonly precision: number;
  /** Ends the search early, given where it stands and what a quadratic says is left. */
  readonly givesUp?: (here: Evaluation, gain: number) => boolean;
}

const MAX_ITERATIONS = 60;
/** The step of a finite difference, in standard errors. */
const DIFFERENCE = 0.05;
/** The information along each coordinate, until it is known. */
export const FIRST_INFORMATION = 1000;
/** Where the objective is flat, no standard error is taken to be larger. */
const WIDEST = 2;
/** No coordinate moves further in one step. */
const LONGEST_STEP = 1;
/** With more than this to gain, a step that keeps rising may grow to so many of the longest. */
const FAR_FROM_TOP = 100;
const FAR_STEPS = 8;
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

/** Directions of one standard error each, along which differences do not mix. Along the axes, a narrow ridge would magnify their errors. */
export function directionsFor(information: Square): { directions: Square; factor: Square } {
  const bounded = information.map((row, i) => row.with(i, row[i] + 1 / WIDEST ** 2));
  const factor = cholesky(bounded) ?? identity(information.length, Math.sqrt(FIRST_INFORMATION));
  return { directions: whitening(factor), factor };
}

function* slopesAt(
  objective: Objective,
  here: Evaluation,
  guess: Square,
  isCentral: boolean,
): Pausing<{ gradient: number[]; information: Square }> {
  const { point, terms } = here;
  const { directions, factor } = directionsFor(guess);
  const slopes: number[][] = [];
  for (const direction of directions) {
    const at = (by: number): Point => point.map((value, k) => value + by * direction[k]);
    const ahead = yield* evaluate(objective, at(DIFFERENCE));
    const behind = isCentral ? yield* evaluate(objective, at(-DIFFERENCE)) : here;
    const run = isCentral ? 2 * DIFFERENCE : DIFFERENCE;
    const isKnown = Number.isFinite(ahead.value + behind.value);
    const own = terms.slice();
    for (let t = 0; t < own.length; t++) own[t] = isKnown ? (ahead.terms[t] - behind.terms[t]) / run : 0;
    slopes.push(own);
  }
  const outer = identity(point.length, 0);
  for (let i = 0; i < slopes.length; i++)
    for (let j = 0; j <= i; j++) outer[i][j] = outer[j][i] = dot(slopes[i], slopes[j]);
  // A forward difference is low by half its step times the curvature.
  const along = slopes.map((own, i) => sumOf(own) + (isCentral ? 0 : (DIFFERENCE * outer[i][i]) / 2));
  const information = transformed(factor, outer);
  const gradient = factor.map((row, k) => {
    const [behind, middle, ahead] = [-1, 0, 1].map(
      (by) => objective.penalty?.(point.with(k, point[k] + DIFFERENCE * by)) ?? 0,
    );
    information[k][k] += (behind - 2 * middle + ahead) / DIFFERENCE ** 2 + 1e-3 / WIDEST ** 2;
    return dot(row, along) - (ahead - behind) / (2 * DIFFERENCE);
  });
  return { gradient, information };
}

/** Newton's step. A coordinate that presses against its bound stays there. */
function newtonStep({ lower, upper }: Objective, point: Point, gradient: Point, curvature: Square): number[] {
  const pressesOut = (k: number, direction: number): boolean => point[k] === (direction < 0 ? lower : upper)[k];
  for (let free = [...point.keys()].filter((k) => !pressesOut(k, gradient[k])); free.length > 0; ) {
    const factor = cholesky(part(curvature, free));
    if (!factor) return point.map(() => Number.NaN);
    const own = solve(
      factor,
      free.map((k) => gradient[k]),
    );
    const inside = free.filter((k, j) => !pressesOut(k, own[j]));
    if (inside.length === free.length) return point.map((_, k) => own[free.indexOf(k)] ?? 0);
    free = inside;
  }
  return point.map(() => 0);
}

/** The curvature, corrected so that it explains how the gradient fell over `step`. Undefined if it rose. */
function bfgs(curvature: Square, step: Point, fall: Point): Square | undefined {
  const image = curvature.map((row) => dot(row, step));
  const found = dot(fall, step);
  const expected = dot(image, step);
  if (!(found > 0.02 * expected)) return undefined;
  const updated = curvature.map((row, i) =>
    row.map((value, j) => value + (fall[i] * fall[j]) / found - (image[i] * image[j]) / expected),
  );
  return cholesky(updated) && updated;
}

/** A higher point along the step, or undefined. `gain` is what a quadratic would give for the whole step. */
function* searchLine(
  objective: Objective,
  here: Evaluation,
  step: Point,
  gain: number,
): Pausing<Evaluation | undefined> {
  const longest = LONGEST_STEP / Math.max(...step.map(Math.abs));
  const furthest = gain > FAR_FROM_TOP ? FAR_STEPS * longest : longest;
  const tryShare = (share: number): Pausing<Evaluation> =>
    evaluate(objective, moved(objective, here.point, step, share));
  for (let share = Math.min(1, longest), retreats = 0; retreats <= MAX_RETREATS; share /= 3, retreats++) {
    let best = yield* tryShare(share);
    if (!(best.value > here.value)) continue;
    // While the value rises almost as fast as it began, the top is further on.
    while (retreats === 0 && 2 * share <= furthest && best.value - here.value > 1.4 * gain * share) {
      const further = yield* tryShare(2 * share);
      if (!(further.value > best.value)) break;
      best = further;
      share *= 2;
    }
    return best;
  }
  return undefined;
}

/** The best point that differs from the start only along the `axes`. Its information is new along those, and zero across them. */
export function* maximizeAlong(
  { terms, penalty, lower, upper }: Objective,
  { point, information }: Required<Start>,
  axes: readonly number[],
  precision: number,
): Pausing<Optimum> {
  const partOf = (whole: Point): Point => axes.map((k) => whole[k]);
  const wholeOf = (own: Point): Point => point.map((value, k) => own[axes.indexOf(k)] ?? value);
  const objective: Objective = {
    terms: (own) => terms(wholeOf(own)),
    penalty: penalty && ((own) => penalty(wholeOf(own))),
    lower: partOf(lower),
    upper: partOf(upper),
  };
  const start = { point: partOf(point), information: part(information, axes) };
  const found = yield* maximize(objective, start, { precision });
  const places = point.map((_, k) => axes.indexOf(k));
  const whole = places.map((i) => places.map((j) => found.information[i]?.[j] ?? 0));
  return { ...found, point: wholeOf(found.point), information: whole };
}

export function* maximize(objective: Objective, start: Start, { precision, givesUp }: Goal): Pausing<Optimum> {
  let here = yield* evaluate(objective, start.point);
  let information = start.information ?? identity(start.point.length, FIRST_INFORMATION);
  let last: { point: Point; gradient: Point; curvature: Square } | undefined;
  if (start.point.length === 0 || here.value === -Infinity)
    return { ...here, information, converged: here.value > -Infinity };
  // Forward differences cost half as much. They serve until their error stops the search.
  let isCentral = false;
  for (let iteration = 0, stalls = 0; iteration < MAX_ITERATIONS && stalls < MAX_STALLS; iteration++) {
    const { point } = here;
    const slopes = yield* slopesAt(objective, here, information, isCentral);
    const { gradient } = slopes;
    information = slopes.information;
    const before = last;
    const corrected =
      before &&
      bfgs(
        before.curvature,
        point.map((value, k) => value - before.point[k]),
        gradient.map((slope, k) => before.gradient[k] - slope),
      );
    const curvature = corrected ?? information;
    const step = newtonStep(objective, point, gradient, curvature);
    const gain = dot(step, gradient) / 2;
    if (gain < precision) return { ...here, information, converged: true };
    if (Number.isNaN(gain) || givesUp?.(here, gain)) break;
    const higher = yield* searchLine(objective, here, step, gain);
    if (!higher && !corrected && isCentral) break;
    stalls = higher && higher.value - here.value > precision ? 0 : stalls + 1;
    const turnsCentral: boolean = !isCentral && (!higher || stalls === MAX_STALLS - 1);
    last = higher && gain < NEAR_TOP && !turnsCentral ? { point, gradient, curvature } : undefined;
    if (turnsCentral) {
      isCentral = true;
      stalls = 0;
    }
    here = higher ?? here;
    // Most slopes would be wasted while most coordinates are pinned to their bounds. The next round checks them again.
    const loose = [...point.keys()].filter((k) => step[k] !== 0);
    if (higher && 2 * loose.length < point.length) {
      here = yield* maximizeAlong(objective, { point: here.point, information }, loose, precision);
      last = undefined;
    }
  }
  return { ...here, information, converged: false };
}
