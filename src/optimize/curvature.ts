// The covariance at a maximum: from the terms' slopes, or from the Hessian, with which Newton's method takes the last steps.
import { dot } from "../dot.ts";
import type { Pausing } from "../pausing.ts";
import {
  directionsFor,
  type Evaluation,
  evaluate,
  moved,
  type Objective,
  type Optimum,
  type Point,
} from "./maximize.ts";
import { cholesky, identity, inverseFrom, part, type Square, transformed } from "./small-matrices.ts";

export interface FinalOptimum extends Optimum {
  /** The coordinates that are not on a bound. */
  readonly axes: readonly number[];
  /** The inverse of the curvature along those coordinates; undefined if that is singular. */
  readonly covariance: number[][] | undefined;
}

/** The step of a difference, in standard errors. */
const DIFFERENCE = 0.2;
const PRECISION = 1e-3;
/** Within this gain of the maximum, a tenth of a standard error, the curvature is as good as that at the top. */
const NEAR_ENOUGH = 5e-3;
const MAX_ROUNDS = 4;
/** Along a coordinate with a larger standard error, the objective is as good as flat. */
const FLAT = 30;

function axesInside({ lower, upper }: Objective, point: Point): number[] {
  return [...point.keys()].filter((k) => point[k] > lower[k] && point[k] < upper[k]);
}

function covarianceFrom(curvature: Square): number[][] | undefined {
  const factor = cholesky(curvature);
  const covariance = factor && inverseFrom(factor);
  return covariance?.every((row, i) => row[i] < FLAT ** 2) ? covariance : undefined;
}

/** The gradient and minus the Hessian along the `axes`, by central differences. */
function* differences(
  objective: Objective,
  here: Optimum,
  axes: readonly number[],
): Pausing<{ gradient: number[]; curvature: Square }> {
  const { directions, factor } = directionsFor(part(here.information, axes));
  function* bothWays(...along: number[]): Pausing<{ rise: number; bend: number }> {
    const step = here.point.map((_, k) => along.reduce((total, i) => total + (directions[i][axes.indexOf(k)] ?? 0), 0));
    const at = (sign: number): Point => here.point.map((value, k) => value + sign * DIFFERENCE * step[k]);
    const ahead = (yield* evaluate(objective, at(1))).value;
    const behind = (yield* evaluate(objective, at(-1))).value;
    return { rise: (ahead - behind) / (2 * DIFFERENCE), bend: (2 * here.value - ahead - behind) / DIFFERENCE ** 2 };
  }
  const rises: number[] = [];
  const bends = identity(axes.length);
  for (let i = 0; i < axes.length; i++) {
    const { rise, bend } = yield* bothWays(i);
    rises.push(rise);
    bends[i][i] = bend;
    for (let j = 0; j < i; j++) bends[i][j] = bends[j][i] = ((yield* bothWays(i, j)).bend - bend - bends[j][j]) / 2;
  }
  return { gradient: factor.map((row) => dot(row, rises)), curvature: transformed(factor, bends) };
}

/** Minus the Hessian along the `axes`. */
export function* curvatureAt(objective: Objective, here: Optimum, axes: readonly number[]): Pausing<Square> {
  return (yield* differences(objective, here, axes)).curvature;
}

/** The optimum as it stands, with the covariance that its own slopes give at no further cost. */
export function withScoreCovariance(objective: Objective, optimum: Optimum): FinalOptimum {
  const axes = axesInside(objective, optimum.point);
  return { ...optimum, axes, covariance: covarianceFrom(part(optimum.information, axes)) };
}

/** From a search's optimum to the maximum, with the Hessian's covariance. */
export function* polish(objective: Objective, start: Optimum): Pausing<FinalOptimum> {
  let optimum = start;
  for (let round = 1; ; round++) {
    const axes = axesInside(objective, optimum.point);
    if (axes.length === 0) return { ...optimum, axes, covariance: [] };
    const { gradient, curvature } = yield* differences(objective, optimum, axes);
    const covariance = covarianceFrom(curvature);
    if (!covariance) return { ...optimum, axes, covariance };
    const along = covariance.map((row) => dot(row, gradient));
    const gain = dot(along, gradient) / 2;
    const step = optimum.point.map((_, k) => along[axes.indexOf(k)] ?? 0);
    let next: Evaluation = yield* evaluate(objective, moved(objective, optimum.point, step));
    if (gain < NEAR_ENOUGH) {
      const isBetter = next.value > optimum.value && axesInside(objective, next.point).length === axes.length;
      return { ...optimum, ...(isBetter && next), converged: true, axes, covariance };
    }
    for (let share = 0.5; !(next.value > optimum.value) && share > 0.01; share /= 3)
      next = yield* evaluate(objective, moved(objective, optimum.point, step, share));
    // Along a flat ridge the quadratic may promise a little that is not there.
    const isLevel = gain < 30 * PRECISION && next.value - optimum.value < PRECISION;
    if (isLevel || round === MAX_ROUNDS || !(next.value > optimum.value))
      return { ...optimum, converged: isLevel, axes, covariance };
    optimum = { ...optimum, ...next };
  }
}
