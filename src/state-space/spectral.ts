// A spectral density is Z + Z* for its stable summand Z, and K K* for a stable factor K.
import { Matrix } from "../linalg/matrix.ts";
import { lyapunov, reorderSchur, schur, sylvester } from "../linalg/schur.ts";
import { adjoint, product, type System, strictlyProper, sum } from "./system.ts";

export function spectrumOfSummand(z: System): System {
  return sum(z, adjoint(z));
}

export function spectrumOfFactor(k: System): System {
  return product(k, adjoint(k));
}

/** The summand of a factor. The two share A and C, and M = P C*, where A P + P A* + B B* = 0. */
export function summandOfFactor({ A, B, C }: System): System {
  return strictlyProper(A, lyapunov(A, B.times(B.adjoint())).times(C.adjoint()), C);
}

/** The part of the function whose poles are stable. */
export function stablePart({ A, B, C }: System): System {
  const form = schur(A);
  const isStable = form.s.diagonal().map((pole) => pole.re < 0);
  const { s, q } = reorderSchur(form, isStable);
  const kept = isStable.filter(Boolean).length;
  const order = A.rows;
  const stable = s.slice(0, kept, 0, kept);
  const coupling = sylvester(stable, s.slice(kept, order, kept, order).scaled(-1), s.slice(0, kept, kept, order));
  const input = Matrix.blocks([[Matrix.identity(A.backend, kept), coupling]]).times(q.adjoint().times(B));
  return strictlyProper(stable, input, C.times(q.sliceColumns(0, kept)));
}

/** The summand of the density of a sum. Its order is the product of the orders of y and z. */
export function convolveSummands(y: System, z: System): System {
  const root = Math.sqrt(2 * Math.PI);
  return strictlyProper(y.A.kroneckerSum(z.A), y.B.kronecker(z.B).scaled(root), y.C.kronecker(z.C).scaled(root));
}
