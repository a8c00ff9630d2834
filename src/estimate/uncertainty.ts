// From the covariance in the search's coordinates to standard errors and intervals of the parameters.
import { dot } from "../dot.ts";
import type { SvModel } from "../model/model.ts";
import type { ParameterName } from "../model/parameters.ts";
import type { Point } from "../optimize/maximize.ts";
import { transformed } from "../optimize/small-matrices.ts";
import type { Estimate, Interval, PerParameter } from "./types.ts";

export type Uncertainty = Pick<Estimate, "standardErrors" | "confidenceIntervals" | "covariance">;

/** An estimate that is normal in its coordinates, of which there is one for each name. */
export interface NormalEstimate {
  readonly names: readonly ParameterName[];
  readonly point: Point;
  readonly covariance: readonly Point[];
  readonly modelAt: (point: Point) => SvModel;
}

/** The normal quantile of 97.5%. */
export const Z_95 = 1.959963984540054;
const DIFFERENCE = 1e-5;
const INTERVAL_ROUNDS = 8;

export function perParameter<Value>(model: SvModel, entries: readonly [ParameterName, Value][]): PerParameter<Value> {
  return Object.fromEntries([...Object.keys(model).map((name) => [name, null]), ...entries]);
}

/** The parameter's derivatives by the coordinates. */
function slopesOf({ modelAt }: NormalEstimate, name: ParameterName, point: Point): number[] {
  const at = (k: number, step: number): number => modelAt(point.with(k, point[k] + step))[name] as number;
  return point.map((_, k) => (at(k, DIFFERENCE) - at(k, -DIFFERENCE)) / (2 * DIFFERENCE));
}

/** The covariance of each coordinate with the parameter, over the parameter's standard error. */
function directionOf({ covariance }: NormalEstimate, slopes: Point): number[] {
  // In an absurd unit the slopes' squares would leave the range of the doubles.
  const largest = Math.max(...slopes.map(Math.abs));
  const scaled = slopes.map((slope) => slope / largest);
  const direction = covariance.map((row) => dot(row, scaled));
  return direction.map((part) => part / Math.sqrt(dot(direction, scaled)));
}

/** The points of the ellipsoid of 95% where the parameter is least and greatest: its profile interval, if the log-likelihood is quadratic. */
export function edgesOf(estimate: NormalEstimate, name: ParameterName): Point[] {
  return [-Z_95, Z_95].map((z) => {
    let edge = estimate.point;
    for (let round = 0; round < INTERVAL_ROUNDS; round++) {
      const direction = directionOf(estimate, slopesOf(estimate, name, edge));
      // After the first, half a step at a time, since a whole one can swing from side to side.
      edge = estimate.point.map((part, k) => edge[k] + (round === 0 ? 1 : 0.5) * (part + z * direction[k] - edge[k]));
    }
    return edge;
  });
}

function intervalOf(estimate: NormalEstimate, name: ParameterName): Interval {
  const [lower, upper] = edgesOf(estimate, name).map((edge) => estimate.modelAt(edge)[name] as number);
  return { lower, upper };
}

export function noUncertainty(model: SvModel): Uncertainty {
  return { standardErrors: perParameter(model, []), confidenceIntervals: perParameter(model, []), covariance: null };
}

export function uncertaintyOf(model: SvModel, estimate: NormalEstimate): Uncertainty {
  const { names, point, covariance } = estimate;
  const slopes = names.map((name) => slopesOf(estimate, name, point));
  const matrix = transformed(slopes, covariance);
  const isInRange = names.length > 0 && matrix.every((row, i) => row[i] > 0 && row[i] < Infinity);
  return {
    standardErrors: perParameter(
      model,
      names.map((name, i) => [name, dot(slopes[i], directionOf(estimate, slopes[i]))]),
    ),
    confidenceIntervals: perParameter(
      model,
      names.map((name) => [name, intervalOf(estimate, name)]),
    ),
    covariance: isInRange ? { parameters: [...names], matrix } : null,
  };
}
