// The zeros of a matrix function of any shape, by Emami-Naeini and Van Dooren's staircase reduction.
import { type Complex, conjugate } from "../linalg/complex.ts";
import { qr, svd } from "../linalg/decompose.ts";
import { Matrix } from "../linalg/matrix.ts";
import { pencilEigenvalues, qz } from "../linalg/schur.ts";
import { NEGLIGIBLE } from "./staircase.ts";
import type { System } from "./system.ts";

/** A system with the same zeros whose D has full row rank. */
function compressOutputs({ A, B, C, D }: System, negligible: number): System {
  const rankOf = (values: number[]): number => values.filter((value) => value > negligible).length;
  const feedthrough = svd(D);
  const direct = rankOf(feedthrough.values);
  const turnedC = feedthrough.u.adjoint().times(C);
  const keptD = feedthrough.u.adjoint().times(D).slice(0, direct);
  // Outputs without feedthrough observe states, which must vanish at a zero. Their derivatives become the new outputs.
  const { values, v } = svd(turnedC.slice(direct, C.rows));
  const shown = rankOf(values);
  const order = A.rows;
  if (shown === 0) return { A, B, C: turnedC.slice(0, direct), D: keptD };
  const hidden = v.sliceColumns(shown, order);
  const turnedA = v.adjoint().times(A).times(hidden);
  const turnedB = v.adjoint().times(B);
  const reduced = {
    A: turnedA.slice(shown, order),
    B: turnedB.slice(shown, order),
    C: Matrix.blocks([[turnedA.slice(0, shown)], [turnedC.slice(0, direct).times(hidden)]]),
    D: Matrix.blocks([[turnedB.slice(0, shown)], [keptD]]),
  };
  return compressOutputs(reduced, negligible);
}

/** The s at which [A - sI, B; C, D] has less than its normal rank. */
export function matrixZeros(g: System): Complex[] {
  const size = g.A.norm() || 1;
  const gains = (count: number, part: (k: number) => Matrix): Matrix =>
    Matrix.diagonal(
      g.A.backend,
      Array.from({ length: count }, (_, k) => size / (part(k).norm() || size)),
    );
  const input = gains(g.B.columns, (j) => g.B.sliceColumns(j, j + 1));
  const output = gains(g.C.rows, (i) => g.C.slice(i, i + 1));
  const scaled = { A: g.A, B: g.B.times(input), C: output.times(g.C), D: output.times(g.D).times(input) };
  const negligible = NEGLIGIBLE * size;
  const wide = compressOutputs(scaled, negligible);
  const dual = { A: wide.A.adjoint(), B: wide.C.adjoint(), C: wide.B.adjoint(), D: wide.D.adjoint() };
  const { A, B, C, D } = compressOutputs(dual, negligible);
  // D is now square and nonsingular. On the null space of [C D] the pencil is square and has no infinite eigenvalue.
  const kernel = qr(Matrix.blocks([[C, D]]).adjoint()).q.sliceColumns(D.rows, A.rows + D.columns);
  return pencilEigenvalues(qz(Matrix.blocks([[A, B]]).times(kernel), kernel.slice(0, A.rows))).map(conjugate);
}
