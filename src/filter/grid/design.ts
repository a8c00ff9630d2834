// How fine and how wide a grid must be for a model.
import { INDEX, MASSES, MEASURE_MASS, ORIGIN, SPACING } from "../../../assembly/grid/layout.ts";
import { measureOf } from "../../model/measure.ts";
import { completed, type SvModel } from "../../model/model.ts";
import { tiltedShape } from "../../model/skewed-student.ts";
import { DOF_INITIAL } from "../../model/state-equation.ts";
import { slopeOf, VOLATILITY_FLOOR } from "../../model/volatility.ts";
import { StudentT } from "../../rational/student.ts";

export interface Resolution {
  /** The size of the frequencies that the spacing may leave out. */
  readonly aliasing: number;
  /** The mass of a point that is left out. */
  readonly negligible: number;
}

export function latticeOf(origin: number, spacing: number, masses: readonly number[]): number[] {
  const head = new Array<number>(MASSES).fill(0).with(ORIGIN, origin).with(SPACING, spacing).with(MEASURE_MASS, 1);
  return head.with(INDEX, -(masses.length >> 1)).concat(masses);
}

/** The lattice of the constant zero. */
export const POINT: readonly number[] = latticeOf(0, 0, [1]);

export function resolutionFor(tolerance: number): Resolution {
  return { aliasing: 5e-3 * tolerance, negligible: 5e-12 * tolerance };
}

export function listOf({ peak, width, power }: Pick<StudentT, "peak" | "width" | "power">): number[] {
  return [peak, width, power];
}

/** The frequency at which the characteristic function, exp(-z) times a polynomial in z = width * frequency, is `size`. */
function bandwidthOf({ width, power }: StudentT, size: number): number {
  let z = power - Math.log(size);
  for (let round = 0; round < 60; round++) {
    let polynomial = 1;
    for (let k = 1, term = 1; k < power; k++) {
      term *= (2 * z * (power - k)) / (k * (2 * power - 1 - k));
      polynomial += term;
    }
    z = Math.log(polynomial / size);
  }
  return z / width;
}

/** The list that the kernels call the design, for returns in units of psi. */
export function designOf(model: SvModel, { aliasing, negligible }: Resolution): number[] {
  const { sigma, dofU, dofW, degree, skew } = completed(model);
  const noise = tiltedShape(dofU, skew);
  const { ratio = 0, dof = 0, tailDof = 0 } = measureOf(model) ?? {};
  const slope = slopeOf({ sigma, degree });
  // As a function of log V, a likelihood's spectrum falls at least like exp(-pi frequency / 4).
  const steepestLogV = (slope * (degree - 1)) / (VOLATILITY_FLOOR * (degree - 1)) ** (1 / degree);
  // A realized measure sharpens it, and so does a skew, whose zeros lie closer to the line than the t's poles.
  const sharpness = (1 + Math.abs(skew) / 4) * Math.sqrt(1 + dof / 5);
  const ofLikelihood = (-4 / Math.PI) * Math.log(aliasing) * steepestLogV * sharpness;
  const ofNoise = bandwidthOf(StudentT.standardized(Math.min(dofW, DOF_INITIAL)), aliasing);
  const spacing = (2 * Math.PI) / Math.hypot(ofLikelihood, ofNoise);
  return [
    ...listOf(noise),
    ...[slope, degree, VOLATILITY_FLOOR],
    ...[noise.tilt, noise.mean, noise.spread],
    ...[ratio, dof, (dof + tailDof) / 2],
    spacing,
    negligible,
  ];
}
