// A model's likelihood on the grid, as an objective over the coordinates of its free parameters.
import type { Backend } from "../backend/backend.ts";
import type { Resolution } from "../filter/grid/design.ts";
import { logDensitiesOnGrid } from "../filter/grid/series.ts";
import type { Observations } from "../filter/run.ts";
import type { SvModel } from "../model/model.ts";
import { type Coordinate, PARAMETERS, type ParameterName } from "../model/parameters.ts";
import { type Goal, maximize, type Objective, type Point } from "../optimize/maximize.ts";
import type { Pausing } from "../pausing.ts";

export interface Problem {
  readonly backend: Backend;
  /** In units of the returns' typical size, like every model of the problem. */
  readonly observations: Observations;
  /** It gives the parameters that are not free. */
  readonly base: SvModel;
  /** In the table's order. */
  readonly free: readonly ParameterName[];
}

/** A model that a search has reached, or starts from. */
export interface Candidate {
  readonly model: SvModel;
  readonly value: number;
  /** Along each coordinate, about the distance over which the value falls by a half. */
  readonly widths?: Readonly<Partial<Record<ParameterName, number>>>;
}

export function coordinateOf(name: ParameterName): Coordinate {
  return PARAMETERS[name].coordinate as Coordinate;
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
export function pointOf({ free }: Problem, model: SvModel): Point {
  return free.map((name) => {
    const { of, bounds } = coordinateOf(name);
    return Math.min(bounds[1], Math.max(bounds[0], of(model[name], model) || 0));
  });
}

export function startingModel(problem: Problem): SvModel {
  return modelAt(
    problem,
    problem.free.map((name) => coordinateOf(name).start),
  );
}

export function objectiveOf(problem: Problem, resolution: Resolution): Objective {
  const { backend, observations, free } = problem;
  return {
    terms: (point) => logDensitiesOnGrid(backend, modelAt(problem, point), observations, resolution),
    lower: free.map((name) => coordinateOf(name).bounds[0]),
    upper: free.map((name) => coordinateOf(name).bounds[1]),
  };
}

export function startOf(
  problem: Problem,
  { model, widths }: Omit<Candidate, "value">,
): { point: Point; widths: (number | undefined)[] } {
  return { point: pointOf(problem, model), widths: problem.free.map((name) => widths?.[name]) };
}

/** The local maximum that a start leads to. */
export function* maximizeFrom(
  problem: Problem,
  resolution: Resolution,
  start: Omit<Candidate, "value">,
  goal: Goal,
): Pausing<Candidate> {
  const { point, value, widths } = yield* maximize(objectiveOf(problem, resolution), startOf(problem, start), goal);
  const byName = Object.fromEntries(problem.free.map((name, k) => [name, widths[k]]));
  return { model: modelAt(problem, point), value, widths: { ...start.widths, ...byName } };
}
