// A model's likelihood on the grid, as an objective over the coordinates of its free parameters.
import type { Backend } from "../backend/backend.ts";
import type { Resolution } from "../filter/grid/design.ts";
import { logDensitiesOnGrid } from "../filter/grid/series.ts";
import type { Observations } from "../filter/run.ts";
import type { SvModel } from "../model/model.ts";
import { type Coordinate, PARAMETERS, type ParameterName } from "../model/parameters.ts";
import {
  FIRST_INFORMATION,
  type Goal,
  maximize,
  type Objective,
  type Optimum,
  type Point,
  type Start,
} from "../optimize/maximize.ts";
import type { Pausing } from "../pausing.ts";

export interface Problem {
  readonly backend: Backend;
  /** In units of the returns' typical size, like every model of the problem. */
  readonly observations: Observations;
  /** It gives the parameters that are not free. */
  readonly base: SvModel;
  /** In the table's order. */
  readonly free: readonly ParameterName[];
  readonly usesPriors: boolean;
  /** Bounds on coordinates that are narrower than the table's. */
  readonly bounds?: Readonly<Partial<Record<ParameterName, Coordinate["bounds"]>>>;
}

/** A model that a search has reached, or starts from. */
export interface Candidate {
  readonly model: SvModel;
  readonly value: number;
  /** Where the model is an optimum: the search's own account of it, in the coordinates of the parameters that were free. */
  readonly found?: { readonly free: readonly ParameterName[]; readonly optimum: Optimum };
}

export function coordinateOf(name: ParameterName): Coordinate {
  return PARAMETERS[name].coordinate as Coordinate;
}

export function boundsOf({ bounds }: Problem, name: ParameterName): Coordinate["bounds"] {
  return bounds?.[name] ?? coordinateOf(name).bounds;
}

/** The same problem with these parameters held. */
export function holding(problem: Problem, values: Partial<SvModel>): Problem {
  return { ...problem, base: { ...problem.base, ...values }, free: problem.free.filter((name) => !(name in values)) };
}

export function modelAt({ base, free }: Problem, point: Point): SvModel {
  const model = { ...base };
  for (const [k, name] of free.entries()) model[name] = coordinateOf(name).back(point[k], model);
  return model;
}

/** The nearest point within the bounds. */
export function pointOf(problem: Problem, model: SvModel): Point {
  return problem.free.map((name) => {
    const [lower, upper] = boundsOf(problem, name);
    return Math.min(upper, Math.max(lower, coordinateOf(name).of(model[name] as number, model) || 0));
  });
}

export function startingModel(problem: Problem): SvModel {
  return modelAt(
    problem,
    problem.free.map((name) => coordinateOf(name).start),
  );
}

/** Of the coordinates, up to a constant. */
export function logPrior({ free }: Problem, point: Point): number {
  return free.reduce((total, name, k) => {
    const { start, deviation } = coordinateOf(name);
    return total - ((point[k] - start) / deviation) ** 2 / 2;
  }, 0);
}

export function objectiveOf(problem: Problem, resolution: Resolution): Objective {
  const { backend, observations, free } = problem;
  return {
    terms: (point) => logDensitiesOnGrid(backend, modelAt(problem, point), observations, resolution),
    penalty: problem.usesPriors ? (point) => -logPrior(problem, point) : undefined,
    lower: free.map((name) => boundsOf(problem, name)[0]),
    upper: free.map((name) => boundsOf(problem, name)[1]),
  };
}

/** The start has the information that its own search found, as far as that had the same coordinates. */
function startOf(problem: Problem, { model, found }: Omit<Candidate, "value">): Start {
  const places = problem.free.map((name) => found?.free.indexOf(name) ?? -1);
  const information = places.map((i, row) =>
    places.map((j, column) => found?.optimum.information[i]?.[j] ?? (row === column ? FIRST_INFORMATION : 0)),
  );
  return { point: pointOf(problem, model), information };
}

/** The local maximum that a start leads to. */
export function* maximizeFrom(
  problem: Problem,
  resolution: Resolution,
  start: Omit<Candidate, "value">,
  goal: Goal,
): Pausing<Required<Candidate>> {
  const optimum = yield* maximize(objectiveOf(problem, resolution), startOf(problem, start), goal);
  return { model: modelAt(problem, optimum.point), value: optimum.value, found: { free: problem.free, optimum } };
}
