// How fine and how wide a grid must be for a model.
import { MASSES, PARITY } from "../../../assembly/grid/layout.ts";
import type { SvModel } from "../../model/model.ts";
import { DOF_INITIAL } from "../../model/state-equation.ts";
import { slopeOf, VOLATILITY_FLOOR } from "../../model/volatility.ts";
import { StudentT } from "../../rational/student.ts";

export interface Resolution {
  /** The size of the frequencies that the spacing may leave out. */
  readonly aliasing: number;
  /** The mass of a point that is left out. */
  readonly negligible: number;
}

/** The lattice of the constant zero. */
export const POINT: readonly number[] = new Array(MASSES + 1).fill(0).with(PARITY, 1).with(MASSES, 1);

export function resolutionFor(tolerance: number): Resolution {
  return { aliasing: 5e-3 * tolerance, negligible: 5e-12 * tolerance };
}

export function listOf({ peak, width, power }: StudentT): number[] {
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
export function designOf({ sigma, dofU, dofW, degree }: SvModel, { aliasing, negligible }: Resolution): number[] {
  const slope = slopeOf({ sigma, degree });
  // As a function of log V, a likelihood's spectrum falls at least like exp(-pi frequency / 4).
  const steepestLogV = (slope * (degree - 1)) / (VOLATILITY_FLOOR * (degree - 1)) ** (1 / degree);
  const ofLikelihood = (-4 / Math.PI) * Math.log(aliasing) * steepestLogV;
  const ofNoise = bandwidthOf(StudentT.standardized(Math.min(dofW, DOF_INITIAL)), aliasing);
  const spacing = (2 * Math.PI) / Math.hypot(ofLikelihood, ofNoise);
  return [...listOf(StudentT.standardized(dofU)), slope, degree, VOLATILITY_FLOOR, spacing, negligible];
}
