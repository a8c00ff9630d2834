// The last steps to a maximum, by Newton's method on central differences, and the covariance there.

import { EigenvalueDecomposition, inverse, Matrix } from "ml-matrix";
import { dot } from "../dot.ts";
import type { Pausing } from "../pausing.ts";
import { type Evaluation, evaluate, maximize, moved, type Objective, type Point, type Start } from "./maximize.ts";

export interface FinalOptimum extends Evaluation {
  readonly converged: boolean;
  /** The coordinates that are not on a bound. */
  readonly axes: readonly number[];
  /** The inverse of minus the Hessian along those coordinates; undefined if that is singular. */
  readonly covariance: number[][] | undefined;
}

/** The step of a difference, as a share of the width. */
const DIFFERENCE = 0.3;
const LONGEST_DIFFERENCE = 0.1;
const PRECISION = 1e-3;
const MAX_ROUNDS = 4;
/** In units where its diagonal is one, a Hessian with a smaller eigenvalue is lost in the differences' error. */
const SINGULAR = 1e-4;
/** Along a coordinate with a larger standard error, the objective is as good as flat. */
const FLAT = 30;

function* differences(
  objective: Objective,
  here: Evaluation,
  axes: readonly number[],
  widths: Point,
): Pausing<{ gradient: number[]; curvature: Matrix }> {
  const steps = axes.map((k) => Math.min(LONGEST_DIFFERENCE, DIFFERENCE * widths[k]));
  function* bothWays(...along: number[]): Pausing<{ rise: number; bend: number }> {
    const at = (sign: number): Point =>
      along.reduce((point, i) => point.with(axes[i], point[axes[i]] + sign * steps[i]), here.point);
    const ahead = (yield* evaluate(objective, at(1))).value;
    const behind = (yield* evaluate(objective, at(-1))).value;
    return { rise: (ahead - behind) / 2, bend: 2 * here.value - ahead - behind };
  }
  const gradient: number[] = [];
  const bends: number[] = [];
  const curvature = Matrix.zeros(axes.length, axes.length);
  for (let i = 0; i < axes.length; i++) {
    const { rise, bend } = yield* bothWays(i);
    gradient.push(rise / steps[i]);
    bends.push(bend);
    curvature.set(i, i, bend / steps[i] ** 2);
    for (let j = 0; j < i; j++) {
      const mixed = ((yield* bothWays(i, j)).bend - bends[i] - bends[j]) / (2 * steps[i] * steps[j]);
      curvature.set(i, j, mixed).set(j, i, mixed);
    }
  }
  return { gradient, curvature };
}

function covarianceFrom(curvature: Matrix): number[][] | undefined {
  const sizes = curvature.diag().map(Math.sqrt);
  if (!sizes.every((size) => size > 0) || !Number.isFinite(curvature.sum())) return undefined;
  const scaled = curvature.clone().divRowVector(sizes).divColumnVector(sizes);
  if (Math.min(...new EigenvalueDecomposition(scaled, { assumeSymmetric: true }).realEigenvalues) < SINGULAR)
    return undefined;
  const covariance = inverse(curvature).to2DArray();
  return covariance.every((row, i) => row[i] < FLAT ** 2) ? covariance : undefined;
}

/** From near a maximum to the maximum. */
export function* polish(objective: Objective, start: Start): Pausing<FinalOptimum> {
  let optimum = yield* maximize(objective, start, { precision: 10 * PRECISION });
  for (let round = 1; ; round++) {
    const axes = [...optimum.point.keys()].filter(
      (k) => optimum.point[k] > objective.lower[k] && optimum.point[k] < objective.upper[k],
    );
    if (axes.length === 0) return { ...optimum, axes, covariance: [] };
    const { gradient, curvature } = yield* differences(objective, optimum, axes, optimum.widths);
    const covariance = covarianceFrom(curvature);
    if (!covariance) return { ...optimum, axes, covariance };
    const along = covariance.map((row) => dot(row, gradient));
    const gain = dot(along, gradient) / 2;
    const step = optimum.point.map((_, k) => along[axes.indexOf(k)] ?? 0);
    let next = yield* evaluate(objective, moved(objective, optimum.point, step));
    if (gain < PRECISION)
      return {
        ...(next.value > optimum.value && !touchesBound(objective, next.point, axes) ? next : optimum),
        converged: true,
        axes,
        covariance,
      };
    for (let share = 0.5; !(next.value > optimum.value) && share > 0.01; share /= 3) {
      next = yield* evaluate(objective, moved(objective, optimum.point, step, share));
    }
    // Along a flat ridge the quadratic may promise a little that is not there.
    const isLevel = gain < 30 * PRECISION && next.value - optimum.value < PRECISION;
    if (isLevel || round === MAX_ROUNDS || !(next.value > optimum.value))
      return { ...optimum, converged: isLevel, axes, covariance };
    optimum = { ...optimum, ...next };
  }
}

function touchesBound({ lower, upper }: Objective, point: Point, axes: readonly number[]): boolean {
  return axes.some((k) => point[k] === lower[k] || point[k] === upper[k]);
}
