/**
 * The paper's state-space calculus of rational densities. It knows nothing of volatility.
 *
 * @module ratvol/rational
 */
export type { BackendOptions } from "../backend/load.ts";
export type { Complex, ComplexLike } from "../linalg/complex.ts";
export type { SampleOptions } from "../random.ts";
export {
  convolveSummands,
  factorOfSpectrum,
  factorOfSummand,
  type PositiveRealSolutions,
  positiveRealSolutions,
  spectrumOfFactor,
  spectrumOfSummand,
  summandOfFactor,
  summandOfSpectrum,
  type TruncatedSummand,
  truncateSummand,
} from "../state-space/conversions.ts";
export { realization } from "../state-space/from-matrices.ts";
export type { PhaseOptions, TruncationOptions } from "../state-space/options.ts";
export type { Matrices, Realization } from "../state-space/realization.ts";
export {
  type CauchyOptions,
  cauchy,
  densityFromPolynomials,
  densityFromRoots,
  mixture,
  type PolesAndZeros,
  type Polynomials,
  type StudentOptions,
  studentT,
} from "./families.ts";
export { densityFromFactor, densityFromSpectrum, densityFromSummand } from "./from-realization.ts";
export { sample } from "./random-sample.ts";
export type { RationalDensity, TruncatedDensity } from "./rational-density.ts";
