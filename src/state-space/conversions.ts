// The paper's conversions between a spectral density, its summand Z and its factors K, as users call them.
import type { Complex } from "../linalg/complex.ts";
import { LostDigitsError } from "../linalg/lost-digits.ts";
import { Matrix } from "../linalg/matrix.ts";
import { checkFactor, checkSummand, type Summand, summandOfSpectrumChecked } from "./check-spectral.ts";
import { checkPhase, checkTruncation, type Phase, type PhaseOptions, type TruncationOptions } from "./options.ts";
import { extremalGraphs, factorOfSolution, slopeOf } from "./positive-real.ts";
import { checkOrder, checkRealization, insideOf, Realization } from "./realization.ts";
import * as spectral from "./spectral.ts";
import { type System, strictlyProper } from "./system.ts";
import * as truncation from "./truncate.ts";

/** The least and the greatest P with M = P C* and -A P - P A* positive semidefinite. */
export interface PositiveRealSolutions {
  /** The least P, as an array of rows. It belongs to the minimum phase factor. */
  readonly minimal: Complex[][];
  /** The greatest P, as an array of rows. It belongs to the maximum phase factor. */
  readonly maximal: Complex[][];
}

/** What {@link truncateSummand} gives. */
export interface TruncatedSummand {
  /** The summand of lower order, in balanced coordinates. It has the mass of the original. */
  readonly summand: Realization;
  /** The new summand's minimum phase factor. */
  readonly factor: Realization;
  /** The positive real singular values of the original, descending. Half the co-degree of them are one. */
  readonly singularValues: number[];
  /** Green's bound on |new / old - 1| at every x, for the two densities of mass one. */
  readonly errorBound: number;
}

/** A solution of the positive real lemma may have this relative residual. */
const RESIDUAL = 1e-6;
const DEEP_TAILS =
  "the density falls further below its peak than a summand can hold, so use the density's own factor() or truncate()";

/**
 * The spectral density of a summand.
 *
 * @param summand A square Z.
 * @returns Z + Z*, of twice the order.
 * @throws {RangeError} If Z is not square, or the order would pass 1,000.
 */
export function spectrumOfSummand(summand: Realization): Realization {
  return new Realization(insideOf(checkRealization("summand", summand).add(summand.adjoint())).system, {
    own: insideOf(summand).known.ofSpectrum,
  });
}

/**
 * The spectral density of a factor.
 *
 * @param factor Any K.
 * @returns K K*, of twice the order.
 * @throws {RangeError} If the order would pass 1,000.
 */
export function spectrumOfFactor(factor: Realization): Realization {
  return checkRealization("factor", factor).multiply(factor.adjoint());
}

/**
 * The summand of a factor's density, with the same mass.
 *
 * @param factor A stable, strictly proper, scalar K.
 * @returns The Z with Z + Z* = K K*. It shares A and C with K.
 * @throws {RangeError} If the realization is not of that kind. The message says which condition fails.
 */
export function summandOfFactor(factor: Realization): Realization {
  const { system, conditioned, scales, codegree } = checkFactor(factor, true);
  const B = Matrix.diagonal(system.A.backend, scales).times(spectral.summandOfFactor(conditioned).B);
  return new Realization({ ...system, B }, { own: 1, isDensity: true, ofSpectrum: 2 * codegree });
}

/**
 * The summand of a spectral density, with the same mass.
 *
 * @param spectrum A strictly proper, scalar function that is real, finite and not negative on the imaginary axis.
 * @returns The stable Z for which Z + Z* is the spectral density.
 * @throws {RangeError} If the realization is not of that kind. The message says which condition fails.
 */
export function summandOfSpectrum(spectrum: Realization): Realization {
  const { system, codegree } = summandOfSpectrumChecked(spectrum);
  return new Realization(system, { own: 1, isDensity: true, ofSpectrum: codegree });
}

function checkSolves({ A, B: M, C }: System, p: Matrix, { B }: System, advice: string): void {
  const drift = A.times(p);
  const residual = drift.plus(drift.adjoint()).plus(B.times(B.adjoint())).norm() / drift.norm();
  if (residual <= RESIDUAL && p.times(C.adjoint()).minus(M).norm() <= RESIDUAL * M.norm()) return;
  throw new LostDigitsError(`rounding spoils the solution of the positive real lemma; ${advice}`);
}

/** P and the factor's B, in the summand's own coordinates. */
function solutionOn(
  { conditioned, scales }: Summand,
  graphs: ReturnType<typeof extremalGraphs>,
  phase: Phase,
): { p: Matrix; B: Matrix } {
  const p = slopeOf(phase === "minimum" ? graphs.least() : graphs.greatest());
  const factor = factorOfSolution(conditioned, p);
  checkSolves(
    conditioned,
    p,
    factor,
    phase === "minimum"
      ? DEEP_TAILS
      : "the greatest P needs a summand that is far from unobservable, so truncate it first",
  );
  const back = Matrix.diagonal(p.backend, scales);
  return { p: back.times(p).times(back), B: back.times(factor.B) };
}

/**
 * Solves the positive real lemma. The greatest P exists only for an observable summand, and loses digits as the
 * smallest singular value falls, so truncate a convolution first.
 *
 * @param summand A stable, strictly proper, scalar Z whose real part is not negative on the imaginary axis.
 * @returns The least and the greatest solution, in the summand's own coordinates.
 * @throws {RangeError} If the realization is not of that kind. The message says which condition fails.
 * @throws {RangeError} If rounding spoils the solution, as where the density falls further below its peak than a summand can
 * hold.
 */
export function positiveRealSolutions(summand: Realization): PositiveRealSolutions {
  const checked = checkSummand("summand", summand);
  const graphs = extremalGraphs(checked.conditioned, checked.codegree);
  return {
    minimal: solutionOn(checked, graphs, "minimum").p.toRows(),
    maximal: solutionOn(checked, graphs, "maximum").p.toRows(),
  };
}

function factorize(summand: Summand, phase: Phase): Realization {
  const graphs = extremalGraphs(summand.conditioned, summand.codegree);
  const { B } = solutionOn(summand, graphs, phase);
  return new Realization(strictlyProper(summand.system.A, B, summand.system.C), { own: summand.codegree / 2 });
}

/**
 * A spectral factor of a summand's density, with the same mass. Zeros on the axis are allowed, but cost half of the
 * digits. Truncate a convolution before asking for its maximum phase factor.
 *
 * @param summand A stable, strictly proper, scalar Z whose real part is not negative on the imaginary axis.
 * @param options The side of the imaginary axis on which the factor's zeros lie.
 * @returns A stable K with K K* = Z + Z*. It shares A and C with Z.
 * @throws {RangeError} If the realization is not of that kind. The message says which condition fails.
 * @throws {RangeError} If rounding spoils the solution, as where the density falls further below its peak than a summand can
 * hold.
 * @example
 * ```js
 * import { factorOfSummand, realization } from "ratvol/rational";
 *
 * const Z = realization({ A: [[-1]], B: [[1]], C: [[1]] }); // 2 Re Z(ix) = 2 / (1 + x^2)
 * const { re, im } = factorOfSummand(Z).at({ re: 0, im: 3 });
 * console.log(re ** 2 + im ** 2, 2 / (1 + 3 ** 2)); // the same
 * ```
 */
export function factorOfSummand(summand: Realization, options: PhaseOptions = {}): Realization {
  return factorize(checkSummand("summand", summand), checkPhase(options));
}

/**
 * A factor of a spectral density, with the same mass. Zeros on the axis are allowed, but cost half of the digits.
 *
 * @param spectrum A strictly proper, scalar function that is real, finite and not negative on the imaginary axis.
 * @param options The side of the imaginary axis on which the factor's zeros lie.
 * @returns A stable K for which K K* is the spectral density.
 * @throws {RangeError} If the realization is not of that kind. The message says which condition fails.
 * @throws {RangeError} If rounding spoils the solution, as where the density falls further below its peak than a summand can
 * hold.
 */
export function factorOfSpectrum(spectrum: Realization, options: PhaseOptions = {}): Realization {
  return factorize(summandOfSpectrumChecked(spectrum), checkPhase(options));
}

/**
 * Convolves two densities by Kronecker products of their summands.
 *
 * @param first The summand of one density.
 * @param second The summand of the other.
 * @returns The summand of the convolution. Its order is the product of theirs, and so is its mass.
 * @throws {RangeError} If either is not the stable summand of a density, or the order would pass 1,000.
 */
export function convolveSummands(first: Realization, second: Realization): Realization {
  const [y, z] = [checkSummand("first summand", first), checkSummand("second summand", second)];
  checkOrder(first.order * second.order);
  return new Realization(spectral.convolveSummands(y.system, z.system), {
    own: 1,
    isDensity: true,
    ofSpectrum: Math.min(y.codegree, z.codegree),
  });
}

/**
 * Lowers a summand's order by positive real balanced truncation, which keeps the co-degree and every moment.
 *
 * @param summand The stable summand of a density. Zeros on the real line cannot be truncated.
 * @param options The relative error allowed, or the largest order to keep.
 * @returns The new summand and its factor, the singular values, and the bound on the density's relative error.
 * @throws {RangeError} If the summand is not of that kind, or an option is out of range.
 * @throws {TypeError} Unless exactly one of `tolerance` and `order` is given.
 * @throws {RangeError} If rounding spoils the solution, as where the density falls further below its peak than a summand can
 * hold.
 * @example
 * ```js
 * import { convolveSummands, studentT, truncateSummand } from "ratvol/rational";
 *
 * const full = convolveSummands(studentT(5, { scale: 2 }).summand(), studentT(7).summand());
 * const { summand, errorBound } = truncateSummand(full, { tolerance: 0.02 });
 * console.log(full.order, summand.order, errorBound);
 * ```
 */
export function truncateSummand(summand: Realization, options: TruncationOptions): TruncatedSummand {
  const { conditioned, offset, codegree } = checkSummand("summand", summand);
  const { budget, maxOrder } = checkTruncation(options, codegree);
  const result = truncation.truncateSummand(conditioned, codegree, budget, maxOrder);
  const { singularValues } = result;
  checkSolves(
    result.summand,
    Matrix.diagonal(conditioned.A.backend, singularValues.slice(0, result.summand.A.rows)),
    result.factor,
    DEEP_TAILS,
  );
  const A = result.summand.A.shifted({ re: 0, im: offset });
  return {
    summand: new Realization({ ...result.summand, A }, { own: 1, isDensity: true, ofSpectrum: codegree }),
    factor: new Realization({ ...result.factor, A }, { own: codegree / 2 }),
    singularValues,
    errorBound: Math.expm1(result.logBound),
  };
}
