// Least squares within bounds, on ml-levenberg-marquardt. That library has no test of convergence, and
// it clamps a step at a bound without mending the other coordinates; this file adds both.
import { levenbergMarquardt } from "ml-levenberg-marquardt";
import { dot } from "../dot.ts";

export interface Problem {
  readonly residuals: (point: readonly number[]) => number[];
  /** `residuals` must also work within `DIFFERENCE` outside the bounds. Equal bounds hold a coordinate. */
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

export interface Solution {
  readonly point: readonly number[];
  readonly cost: number;
  readonly converged: boolean;
}

const DIFFERENCE = 5e-7;
/** At a minimum, the cosine between the residuals and each free column of the Jacobian is below this. */
const ORTHOGONAL = 1e-5;
/** Residuals of this length are a perfect fit. The problem should be scaled to a size of one. */
const PERFECT = 1e-9;
const MAX_ROUNDS = 200;
const STEPS_PER_ROUND = 2;
const DAMPING_FACTOR = 8;
const FIRST_DAMPING = 1e-3;

export function costAt(problem: Problem, point: readonly number[]): number {
  const residuals = problem.residuals(point);
  return dot(residuals, residuals);
}

/** The coordinates that no bound holds, and whether the cost is level along all of them. */
function inspect(problem: Problem, point: readonly number[]): { free: number[]; isLevel: boolean } {
  const residuals = problem.residuals(point);
  const size = Math.sqrt(dot(residuals, residuals));
  const free: number[] = [];
  let isLevel = true;
  point.forEach((value, k) => {
    if (problem.lower[k] === problem.upper[k]) return;
    const behind = problem.residuals(point.with(k, value - DIFFERENCE));
    const column = problem
      .residuals(point.with(k, value + DIFFERENCE))
      .map((ahead, i) => (ahead - behind[i]) / (2 * DIFFERENCE));
    const slope = dot(column, residuals);
    if (value === (slope > 0 ? problem.lower[k] : problem.upper[k])) return;
    free.push(k);
    isLevel &&= Math.abs(slope) <= (ORTHOGONAL * size + PERFECT) * Math.sqrt(dot(column, column)) + PERFECT * size;
  });
  return { free, isLevel };
}

/** The best point of a few steps along the free coordinates. */
function descend(problem: Problem, start: readonly number[], free: readonly number[], damping: number): number[] {
  const pick = (values: readonly number[]): number[] => free.map((k) => values[k]);
  const complete = (values: readonly number[]): number[] => start.map((held, k) => values[free.indexOf(k)] ?? held);
  const indices = problem.residuals(start).map((_, i) => i);
  const { parameterValues } = levenbergMarquardt(
    { x: indices, y: indices.map(() => 0) },
    (values) => {
      const residuals = problem.residuals(complete(values));
      return (i) => residuals[i];
    },
    {
      initialValues: pick(start),
      minValues: pick(problem.lower),
      maxValues: pick(problem.upper),
      damping,
      maxIterations: STEPS_PER_ROUND,
      errorTolerance: 0,
      centralDifference: true,
      gradientDifference: DIFFERENCE,
    },
  );
  return complete(parameterValues);
}

/** The local minimum that `start` leads to. */
export function leastSquares(problem: Problem, start: readonly number[]): Solution {
  let point = start;
  let damping = FIRST_DAMPING;
  for (let round = 0; ; round++) {
    const { free, isLevel } = inspect(problem, point);
    if (isLevel || round === MAX_ROUNDS) return { point, cost: costAt(problem, point), converged: isLevel };
    // Large residuals make an undamped step overshoot while still gaining a little, which fools the
    // library's own control of the damping. So try less and more of it, and keep what gains most.
    const best = [damping / DAMPING_FACTOR, damping, damping * DAMPING_FACTOR]
      .map((tried) => {
        const next = descend(problem, point, free, tried);
        return { point: next, cost: costAt(problem, next), damping: tried };
      })
      .reduce((a, b) => (a.cost < b.cost ? a : b));
    ({ point, damping } = best);
  }
}
