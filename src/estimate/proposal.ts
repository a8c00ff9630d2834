// The importance sampler's proposal: a multivariate t over the coordinates, whose heavy tails keep the weights bounded.
import jStat from "jstat";
import { dot, sumOf } from "../dot.ts";
import type { Point } from "../optimize/maximize.ts";
import { cholesky, type Square } from "../optimize/small-matrices.ts";
import type { Uniform } from "../rational/draw.ts";

export interface Proposal {
  readonly centre: Point;
  /** The scale matrix, and its Cholesky factor. */
  readonly spread: Square;
  readonly factor: Square;
}

export interface Proposed {
  readonly point: Point;
  /** The log density of the point, up to a constant. */
  readonly logDensity: number;
  /** The same for all but its last coordinate, times the chance that the last one lies between these. */
  logDensityOfCell(lower: number, upper: number): number;
}

/** Even, so that its chi-square is a sum of exponentials. */
const DOF = 8;
/** In a refit, the old proposal counts for this many draws in each coordinate. */
const OLD_DRAWS = 2;

export function proposalAt(centre: Point, spread: Square): Proposal | undefined {
  const factor = cholesky(spread);
  return factor && { centre, spread, factor };
}

export function propose({ centre, factor }: Proposal, uniform: Uniform): Proposed {
  const exponential = (): number => -Math.log1p(-uniform());
  const stretch = Math.sqrt(DOF / 2 / sumOf(Array.from({ length: DOF / 2 }, exponential)));
  const standard = centre.map(() => stretch * Math.sqrt(2 * exponential()) * Math.cos(2 * Math.PI * uniform()));
  const point = centre.map((value, k) => value + dot(factor[k], standard));
  const logDensityOf = (part: Point): number => (-(DOF + part.length) / 2) * Math.log1p(dot(part, part) / DOF);
  return {
    point,
    logDensity: logDensityOf(standard),
    logDensityOfCell(lower, upper) {
      const last = point.length - 1;
      const others = standard.slice(0, last);
      // Given the others, the last is a t variable with more degrees of freedom and another scale.
      const scale = Math.sqrt((DOF + dot(others, others)) / (DOF + last));
      const [from, to] = [lower, upper].map(
        (edge) => (standard[last] + (edge - point[last]) / factor[last][last]) / scale,
      );
      return logDensityOf(others) + Math.log(chanceBetween((t) => jStat.studentt.cdf(t, DOF + last), from, to));
    },
  };
}

/** For a symmetric law, from the nearer tail. */
export function chanceBetween(cdf: (x: number) => number, from: number, to: number): number {
  const below = (x: number): number => (Number.isFinite(x) ? cdf(x) : Number(x > 0));
  return from > 0 ? below(-from) - below(-to) : below(to) - below(from);
}

/** The proposal at the mean and the covariance of weighted points, as far as their effective number supports those. */
export function refitted(
  old: Proposal,
  points: readonly Point[],
  weights: readonly number[],
  effective: number,
): Proposal {
  const share = effective / (effective + OLD_DRAWS * old.centre.length);
  const meanOf = (term: (point: Point) => number): number => dot(weights, points.map(term));
  const mean = old.centre.map((_, k) => meanOf((point) => point[k]));
  const spread = old.spread.map((row, i) =>
    row.map((value, j) => (1 - share) * value + share * meanOf((point) => (point[i] - mean[i]) * (point[j] - mean[j]))),
  );
  return (
    proposalAt(
      old.centre.map((value, k) => value + share * (mean[k] - value)),
      spread,
    ) ?? old
  );
}
