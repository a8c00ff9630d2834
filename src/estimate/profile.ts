// Intervals that the likelihood itself bears out. Where it is not quadratic, they come from its profile.
import type { Resolution } from "../filter/grid/design.ts";
import type { SvModel } from "../model/model.ts";
import type { ParameterName } from "../model/parameters.ts";
import type { FinalOptimum } from "../optimize/curvature.ts";
import { evaluate, type Point } from "../optimize/maximize.ts";
import type { Pausing } from "../pausing.ts";
import { boundsOf, type Candidate, holding, maximizeFrom, modelAt, objectiveOf, type Problem } from "./problem.ts";
import { Z_95 } from "./uncertainty.ts";

export interface Profile {
  readonly problem: Problem;
  readonly resolution: Resolution;
  readonly optimum: FinalOptimum;
}

/** One end of an interval. It is open if the likelihood does not rule out even the search's bound. */
export interface End {
  readonly model: SvModel;
  readonly isOpen: boolean;
}

/** How far the root of twice the fall may be from 1.96: for a quadratic's end to stand, and for a search to stop. */
const QUADRATIC_ENOUGH = 0.25;
const CLOSE_ENOUGH = 0.04;
const MAX_ROUNDS = 14;

/** The root of twice the fall from the optimum, less 1.96. It is linear in a parameter whose likelihood is quadratic. */
function missOf({ optimum }: Profile, value: number): number {
  return Math.sqrt(2 * Math.max(0, optimum.value - value)) - Z_95;
}

/** The best model whose coordinate k is x, from a start at the point `near`. */
function bestWith(
  { problem, resolution, optimum }: Profile,
  k: number,
  x: number,
  near?: Candidate,
): Pausing<Candidate> {
  const name = problem.free[k];
  const own = modelAt(problem, optimum.point.with(k, x));
  const found = near?.found ?? { free: problem.free, optimum };
  const rest = holding(problem, { [name]: own[name] });
  const model = near?.found ? modelAt(rest, near.found.optimum.point) : own;
  return maximizeFrom(rest, resolution, { model, found }, { precision: 0.02 });
}

/** Whether the likelihood fails to rule out the parameter's lower bound. */
export function* isOpenBelow(profile: Profile, name: ParameterName): Pausing<boolean> {
  const { value } = yield* bestWith(profile, profile.problem.free.indexOf(name), boundsOf(profile.problem, name)[0]);
  return missOf(profile, value) < 0;
}

/** Whether the likelihood at a quadratic's end has fallen as the quadratic says. */
export function* isBorneOut(profile: Profile, edge: Point): Pausing<boolean> {
  const objective = objectiveOf(profile.problem, profile.resolution);
  if (!edge.every((x, k) => x >= objective.lower[k] && x <= objective.upper[k])) return false;
  return Math.abs(missOf(profile, (yield* evaluate(objective, edge)).value)) < QUADRATIC_ENOUGH;
}

/** The end of the profile interval, on the side of the optimum where the first `step` in its coordinate leads. */
export function* profileEnd(profile: Profile, name: ParameterName, step: number): Pausing<End> {
  const k = profile.problem.free.indexOf(name);
  const [lower, upper] = boundsOf(profile.problem, name);
  const centre = profile.optimum.point[k];
  let inner: { x: number; miss: number; candidate?: Candidate } = { x: centre, miss: -Z_95 };
  let outer: typeof inner | undefined;
  for (let round = 1, next = centre + step; ; round++) {
    const x = Math.min(upper, Math.max(lower, next));
    const candidate = yield* bestWith(profile, k, x, inner.candidate);
    const miss = missOf(profile, candidate.value);
    const isOpen = miss < 0 && (x === lower || x === upper);
    if (isOpen || Math.abs(miss) < CLOSE_ENOUGH || round === MAX_ROUNDS) return { model: candidate.model, isOpen };
    if (miss < 0) inner = { x, miss, candidate };
    else outer = { x, miss };
    // The secant's share of the way, kept off both ends so that a bent profile cannot stall it.
    const share = outer && Math.min(0.85, Math.max(0.15, inner.miss / (inner.miss - outer.miss)));
    next =
      outer && share
        ? inner.x + share * (outer.x - inner.x)
        : centre + (x - centre) * Math.min(4, (1.05 * Z_95) / (miss + Z_95));
  }
}
