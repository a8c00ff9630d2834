// A proposal that follows the posterior's ridge. The nearer a is to one, the less the data say of psi and of the rest, so no one
// ellipsoid fits. Laplace's approximation is taken at three values of the first coordinate, and interpolated between them.
import { dot } from "../dot.ts";
import { curvatureAt } from "../optimize/curvature.ts";
import { maximizeAlong, moved, type Objective, type Optimum, type Point } from "../optimize/maximize.ts";
import { cholesky, inverseFrom, part, whitening } from "../optimize/small-matrices.ts";
import type { Pausing } from "../pausing.ts";
import type { Uniform } from "../rational/draw.ts";
import { drawStudent, type Ellipsoid, ellipsoidOfSample, logVolume, type Proposed, within } from "./proposal.ts";

/** The other coordinates' law, where the first one is `lead`. */
interface Slice extends Ellipsoid {
  readonly lead: number;
}

export interface Ridge {
  /** The first coordinate's law. */
  readonly marginal: Ellipsoid;
  /** Three, by rising lead. */
  readonly slices: readonly Slice[];
}

/** The slices beside the mode, in the first coordinate's standard errors. The posterior of a leans towards one. */
const OFFSETS = [-1.5, 2.5];
const PRECISION = 0.02;
const DOF = { lead: 6, others: 10 };
/** The first coordinate's marginal has at least this share of its curvature at the mode. */
const LEAST_BEND = 0.2;

/** Laplace's approximation along the `axes`: by the Hessian, or by the terms' slopes where that has no maximum. */
function* ellipsoidAt(objective: Objective, optimum: Optimum, axes: readonly number[]): Pausing<Ellipsoid | undefined> {
  const root = cholesky(yield* curvatureAt(objective, optimum, axes)) ?? cholesky(part(optimum.information, axes));
  const factor = root && cholesky(inverseFrom(root));
  return factor && { centre: axes.map((k) => optimum.point[k]), factor };
}

/** The parabola through one value at each slice. */
function parabolaAt(slices: readonly Slice[], values: readonly number[], lead: number): number {
  const weightOf = (own: Slice): number =>
    slices.reduce(
      (weight, other) => (other === own ? weight : (weight * (lead - other.lead)) / (own.lead - other.lead)),
      1,
    );
  return dot(slices.map(weightOf), values);
}

function sliceAt({ slices }: Ridge, lead: number): Ellipsoid {
  const [low, middle, high] = slices;
  const near = Math.min(2 * high.lead - middle.lead, Math.max(2 * low.lead - middle.lead, lead));
  const outer = lead < middle.lead ? low : high;
  const share = Math.min(1, (lead - middle.lead) / (outer.lead - middle.lead));
  return {
    centre: middle.centre.map((_, k) =>
      parabolaAt(
        slices,
        slices.map(({ centre }) => centre[k]),
        near,
      ),
    ),
    factor: middle.factor.map((row, i) => row.map((value, j) => value + share * (outer.factor[i][j] - value))),
  };
}

/** The first coordinate's law, from the objective's value at each slice, and from that coordinate's standard error at the mode. */
function marginalOf(slices: readonly Slice[], values: readonly number[], error: number): Ellipsoid {
  const { lead } = slices[1];
  const logMasses = slices.map((slice, j) => values[j] - values[1] + logVolume(slice));
  const [behind, here, ahead] = [-error, 0, error].map((step) => parabolaAt(slices, logMasses, lead + step));
  const bend = Math.max(2 * here - behind - ahead, LEAST_BEND);
  const top = Math.min(OFFSETS[1], Math.max(OFFSETS[0], (ahead - behind) / (2 * bend)));
  return { centre: [lead + top * error], factor: [[error / Math.sqrt(bend)]] };
}

/** Its points have the objective's coordinates in this `order`. Undefined if the mode has no curvature. */
export function* ridgeAround(
  objective: Objective,
  mode: Optimum,
  order: readonly number[],
): Pausing<Ridge | undefined> {
  const whole = yield* ellipsoidAt(objective, mode, order);
  if (!whole) return undefined;
  const [first, ...others] = order;
  // A Cholesky factor's first column says how the others follow the first coordinate, and the rest is what that leaves.
  const along = mode.point.map((_, k) => whole.factor[order.indexOf(k)][0]);
  const factor = whole.factor.slice(1).map((row) => row.slice(1));
  const straightAt = (offset: number): Slice => {
    const [lead, ...centre] = order.map((k) => mode.point[k] + offset * along[k]);
    return { lead, centre, factor };
  };
  const slices = [straightAt(OFFSETS[0]), straightAt(0), straightAt(OFFSETS[1])];
  const values = [mode.value - OFFSETS[0] ** 2 / 2, mode.value, mode.value - OFFSETS[1] ** 2 / 2];
  for (const [side, offset] of OFFSETS.entries()) {
    const point = moved(objective, mode.point, along, offset);
    // Beyond a bound, or where nothing can be computed, the mode's own ellipsoid serves.
    if (point[first] !== slices[2 * side].lead) continue;
    const optimum = yield* maximizeAlong(objective, { point, information: mode.information }, others, PRECISION);
    const ellipsoid = optimum.value > -Infinity && (yield* ellipsoidAt(objective, optimum, others));
    if (!ellipsoid) continue;
    slices[2 * side] = { ...ellipsoid, lead: point[first] };
    values[2 * side] = optimum.value;
  }
  return { marginal: marginalOf(slices, values, along[first]), slices };
}

export function propose(ridge: Ridge, uniform: Uniform): Proposed {
  const lead = drawStudent(ridge.marginal, DOF.lead, uniform);
  const slice = sliceAt(ridge, lead.point[0]);
  if (slice.centre.length === 0) return lead;
  const rest = drawStudent(slice, DOF.others, uniform);
  return {
    point: [...lead.point, ...rest.point],
    logDensity: lead.logDensity + rest.logDensity,
    logDensityOfCell: (lower, upper) => lead.logDensity + rest.logDensityOfCell(lower, upper),
  };
}

/** The ridge, moved and stretched to the means and the covariances of weighted points. */
export function refitted(ridge: Ridge, points: readonly Point[], weights: readonly number[]): Ridge {
  const standardized = ({ centre, factor }: Ellipsoid, point: Point): Point => {
    const offset = point.map((value, k) => value - centre[k]);
    return whitening(factor).map((row) => dot(row, offset));
  };
  const ofLead = ellipsoidOfSample(
    points.map(([lead]) => standardized(ridge.marginal, [lead])),
    weights,
  );
  const ofRest = ellipsoidOfSample(
    points.map(([lead, ...rest]) => standardized(sliceAt(ridge, lead), rest)),
    weights,
  );
  return {
    marginal: within(ridge.marginal, ofLead),
    slices: ridge.slices.map((slice) => ({ ...within(slice, ofRest), lead: slice.lead })),
  };
}
