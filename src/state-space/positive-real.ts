// The positive real lemma for a summand (A, M, C): the P with M = P C* and -A P - P A* = B B*.
// Each comes from a deflating subspace of the pencil whose eigenvalues are the spectral density's zeros.
import { abs, type Complex, complex, minus } from "../linalg/complex.ts";
import { solve, squareRoot } from "../linalg/decompose.ts";
import type { Matrix } from "../linalg/matrix.ts";
import { reorderPencil } from "../linalg/schur.ts";
import { spectrumOfSummand } from "./spectral.ts";
import { staircaseOf, zeroPencil } from "./staircase.ts";
import { type System, strictlyProper } from "./system.ts";

/** A basis [top; bottom] of a subspace on which P = top bottom^-1. */
export interface Graph {
  readonly top: Matrix;
  readonly bottom: Matrix;
}

/**
 * The zeros of a spectral density are mirror images in the axis. Marks the left one of each pair.
 * Rounding may put both on one side, or both on the axis, where the density is zero or nearly so.
 */
export function leftOfEachPair(zeros: readonly Complex[]): boolean[] {
  const isLeft = zeros.map((zero) => zero.re < 0);
  const nearness = (k: number): number => Math.abs(zeros[k].re);
  const unpaired = zeros.map((_, k) => k).sort((j, k) => nearness(k) - nearness(j));
  while (unpaired.length > 0) {
    const k = unpaired.shift() as number;
    const miss = (j: number): number => abs(minus(zeros[j], complex(-zeros[k].re, zeros[k].im)));
    const partner = unpaired.reduce((best, j) => (miss(j) < miss(best) ? j : best));
    unpaired.splice(unpaired.indexOf(partner), 1);
    isLeft[k] = zeros[k].re < zeros[partner].re;
    isLeft[partner] = !isLeft[k];
  }
  return isLeft;
}

/** The graphs of the least and the greatest P. `codegree` is that of the spectral density. */
export function extremalGraphs(z: System, codegree: number): { least: () => Graph; greatest: () => Graph } {
  const order = z.A.rows;
  const { pencil, zeros } = zeroPencil(staircaseOf(spectrumOfSummand(z)), codegree, true);
  const isLeft = leftOfEachPair(zeros);
  // The least and the greatest solution each take half of the chain of infinite eigenvalues, after the input's own.
  const infinite = Array.from({ length: codegree + 1 }, (_, k) => k <= codegree / 2);
  const graphOf = (finite: readonly boolean[]): Graph => {
    const basis = reorderPencil(pencil, infinite.concat(finite)).z as Matrix;
    return { top: basis.slice(0, order, 1, order + 1), bottom: basis.slice(order, 2 * order, 1, order + 1) };
  };
  return { least: () => graphOf(isLeft.map((left) => !left)), greatest: () => graphOf(isLeft) };
}

/** The Hermitian matrix top bottom^-1. */
export function slopeOf({ top, bottom }: Graph): Matrix {
  const p = solve(bottom.adjoint(), top.adjoint(), "the summand has no greatest P: its realization is not observable");
  return p.plus(p.adjoint()).scaled(0.5);
}

/** The factor that belongs to a solution P. */
export function factorOfSolution({ A, C }: System, p: Matrix): System {
  const root = squareRoot(A.times(p).scaled(-2));
  return strictlyProper(A, root.sliceColumns(A.rows - 1, A.rows), C);
}
