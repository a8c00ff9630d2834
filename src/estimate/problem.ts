// A model's likelihood on the grid, as an objective over the coordinates of its free parameters.
import type { Backend } from "../backend/backend.ts";
import { loadBackend } from "../backend/load.ts";
import type { Resolution } from "../filter/grid/design.ts";
import { logDensitiesOnGrid } from "../filter/grid/series.ts";
import type { Observations } from "../filter/run.ts";
import { measureOf } from "../model/measure.ts";
import { completed, rescaled, type SvModel, sketchOf } from "../model/model.ts";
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
import { type FitRequest, freeFor } from "./request.ts";
import type { Sample } from "./sample.ts";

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

/** The mean size of a return with unit variance is about this. */
const MEAN_SIZE = 0.8;

/** Dividing by it makes the search the same in every unit. The priors are for the returns' deviation, and a median is safer without them. */
function typicalSize({ observed, mean }: Sample, usesPriors: boolean): number {
  const sizes = observed.map((y) => Math.abs(y - mean));
  if (usesPriors) return sizes.reduce((total, size) => total + size / sizes.length, 0) / MEAN_SIZE;
  const moves = Float64Array.from(sizes.filter((size, t) => size !== 0 && observed[t] !== 0)).sort();
  return moves[moves.length >> 1];
}

/** `unit` is the returns' typical size, and `held` has the parameters that are known, in the returns' own unit. */
export function problemOf(
  sample: Sample,
  request: FitRequest,
  usesPriors: boolean,
): { problem: Problem; unit: number; held: Partial<SvModel> } {
  const unit = typicalSize(sample, usesPriors);
  const held = { ...request.held, ...(sample.isMeanEstimated && { mean: sample.mean }) };
  const problem = {
    backend: loadBackend(request.backend),
    observations: { returns: sample.returns.map((y) => y / unit), realized: sample.realized?.map((r) => r / unit) },
    base: completed({ ...sketchOf(held), ...rescaled(held, 1 / unit) }),
    free: freeFor(request, sample),
    usesPriors,
  };
  return { problem, unit, held };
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

/** The normal prior of a parameter's coordinate. */
export function priorOf(name: ParameterName, hasMeasure: boolean): Pick<Coordinate, "start" | "deviation"> {
  const { start, deviation, deviationWithMeasure = deviation } = coordinateOf(name);
  return { start, deviation: hasMeasure ? deviationWithMeasure : deviation };
}

/** The log density of the coordinates under the priors, up to a constant. */
export function logPrior({ base, free, observations }: Problem, point: Point): number {
  const hasMeasure = !!observations.realized && (free.includes("realizedScale") || !!measureOf(base));
  return free.reduce((total, name, k) => {
    const { start, deviation } = priorOf(name, hasMeasure);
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
