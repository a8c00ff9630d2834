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
  readonly minimal: Complex[][];
  readonly maximal: Complex[][];
}

export interface TruncatedSummand {
  /** In balanced coordinates. It has the mass of the original. */
  readonly summand: Realization;
  /** Its minimum phase factor. */
  readonly factor: Realization;
  /** The positive real singular values of the original, falling. */
  readonly singularValues: number[];
  /** Green's bound on |new / old - 1| at every x, for the two densities of mass one. */
  readonly errorBound: number;
}

/** A solution of the positive real lemma may miss its equations by this share. */
const RESIDUAL = 1e-6;
const DEEP_TAILS =
  "the density falls further below its peak than a summand can hold, so use the density's own factor() or truncate()";

/** Z + Z*. */
export function spectrumOfSummand(summand: Realization): Realization {
  return new Realization(insideOf(checkRealization("summand", summand).add(summand.adjoint())).system, {
    own: insideOf(summand).known.ofSpectrum,
  });
}

/** K K*. */
export function spectrumOfFactor(factor: Realization): Realization {
  return checkRealization("factor", factor).multiply(factor.adjoint());
}

/** The Z with Z + Z* = K K*, for a stable K. It shares A and C with K. */
export function summandOfFactor(factor: Realization): Realization {
  const { system, conditioned, scales, codegree } = checkFactor(factor, true);
  const B = Matrix.diagonal(system.A.backend, scales).times(spectral.summandOfFactor(conditioned).B);
  return new Realization({ ...system, B }, { own: 1, isDensity: true, ofSpectrum: 2 * codegree });
}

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

/** A stable K with K K* = Z + Z*. It shares A and C with Z. */
export function factorOfSummand(summand: Realization, options: PhaseOptions = {}): Realization {
  return factorize(checkSummand("summand", summand), checkPhase(options));
}

export function factorOfSpectrum(spectrum: Realization, options: PhaseOptions = {}): Realization {
  return factorize(summandOfSpectrumChecked(spectrum), checkPhase(options));
}

/** The summand of the convolution of two densities. Its order is the product of theirs, and so is its mass. */
export function convolveSummands(first: Realization, second: Realization): Realization {
  const [y, z] = [checkSummand("first summand", first), checkSummand("second summand", second)];
  checkOrder(first.order * second.order);
  return new Realization(spectral.convolveSummands(y.system, z.system), {
    own: 1,
    isDensity: true,
    ofSpectrum: Math.min(y.codegree, z.codegree),
  });
}

/** Positive real balanced truncation. */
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
