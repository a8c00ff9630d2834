// The pieces of the importance sampler's proposal: multivariate t laws, whose heavy tails keep the weights bounded.
import jStat from "jstat";
import { dot, sumOf } from "../dot.ts";
import type { Point } from "../optimize/maximize.ts";
import { cholesky, identity, type Square } from "../optimize/small-matrices.ts";
import type { Uniform } from "../rational/draw.ts";

export interface Ellipsoid {
  readonly centre: Point;
  /** The Cholesky factor of the scale matrix. */
  readonly factor: Square;
}

export interface Proposed {
  readonly point: Point;
  /** The log density of the point, up to a constant. */
  readonly logDensity: number;
  /** The same for all but its last coordinate, times the chance that the last one lies between these. */
  logDensityOfCell(lower: number, upper: number): number;
}

/** Beside a sample, the unit ball counts for this many draws in each coordinate. */
const PRIOR_DRAWS = 4;

export function logVolume({ factor }: Ellipsoid): number {
  return sumOf(factor.map((row, k) => Math.log(row[k])));
}

/** `dof` is even, so that its chi-square is a sum of exponentials. */
export function drawStudent(ellipsoid: Ellipsoid, dof: number, uniform: Uniform): Proposed {
  const { centre, factor } = ellipsoid;
  const exponential = (): number => -Math.log1p(-uniform());
  const stretch = Math.sqrt(dof / 2 / sumOf(Array.from({ length: dof / 2 }, exponential)));
  const standard = centre.map(() => stretch * Math.sqrt(2 * exponential()) * Math.cos(2 * Math.PI * uniform()));
  const point = centre.map((value, k) => value + dot(factor[k], standard));
  const logDensityOf = (part: Point): number =>
    (-(dof + part.length) / 2) * Math.log1p(dot(part, part) / dof) - logVolume(ellipsoid);
  return {
    point,
    logDensity: logDensityOf(standard),
    logDensityOfCell(lower, upper) {
      const last = point.length - 1;
      const others = standard.slice(0, last);
      // Given the others, the last is a t variable with more degrees of freedom and another scale.
      const scale = Math.sqrt((dof + dot(others, others)) / (dof + last));
      const [from, to] = [lower, upper].map(
        (edge) => (standard[last] + (edge - point[last]) / factor[last][last]) / scale,
      );
      const chance = chanceBetween((t) => jStat.studentt.cdf(t, dof + last), from, to);
      return logDensityOf(others) + Math.log(factor[last][last] * chance);
    },
  };
}

/** For a symmetric law, from the nearer tail. */
export function chanceBetween(cdf: (x: number) => number, from: number, to: number): number {
  const below = (x: number): number => (Number.isFinite(x) ? cdf(x) : Number(x > 0));
  return from > 0 ? below(-from) - below(-to) : below(to) - below(from);
}

/** The mean and the covariance of weighted points, drawn towards the unit ball as far as their effective number is small. */
export function ellipsoidOfSample(points: readonly Point[], weights: readonly number[]): Ellipsoid {
  const ball = identity(points[0].length);
  const share = 1 / (1 + PRIOR_DRAWS * ball.length * dot(weights, weights));
  const meanOf = (term: (point: Point) => number): number => dot(weights, points.map(term));
  const mean = ball.map((_, k) => meanOf((point) => point[k]));
  const spread = ball.map((row, i) =>
    row.map((value, j) => (1 - share) * value + share * meanOf((point) => (point[i] - mean[i]) * (point[j] - mean[j]))),
  );
  return { centre: mean.map((value) => share * value), factor: cholesky(spread) ?? ball };
}

/** The ellipsoid that is `inner` in the coordinates in which `outer` is the unit ball. */
export function within(outer: Ellipsoid, inner: Ellipsoid): Ellipsoid {
  const columns = inner.factor.map((_, j) => inner.factor.map((row) => row[j]));
  return {
    centre: outer.centre.map((value, k) => value + dot(outer.factor[k], inner.centre)),
    factor: outer.factor.map((row) => columns.map((column) => dot(row, column))),
  };
}
