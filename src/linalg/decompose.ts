// Decompositions that reveal no eigenvalues of a general matrix: LU, QR, Hessenberg, staircase, SVD, Hermitian.
import { abs, complex, over } from "./complex.ts";
import { LostDigitsError } from "./lost-digits.ts";
import { Matrix } from "./matrix.ts";

export function checkConverged(iteration: string, converged: boolean): void {
  if (!converged) throw new LostDigitsError(`the ${iteration} did not converge`);
}

/** The largest entry, rounded down to a power of two. The kernels want entries near one, and this scale is exact. */
export function unitOf(matrix: Matrix): number {
  const largest = matrix.largest();
  if (!(largest < Infinity))
    throw new LostDigitsError("a matrix has overflowed: its entries span too many orders of magnitude");
  return largest === 0 ? 1 : 2 ** Math.max(-1022, Math.floor(Math.log2(largest)));
}

/** L below the diagonal and U on and above it, after swapping each row k in turn with row `pivots[k]`. */
export function lu(a: Matrix): { factors: Matrix; pivots: number[] } {
  let pivots: number[] = [];
  const [factors] = Matrix.run([a], (kernels, matrix) => {
    const list = kernels.allocate(a.rows);
    kernels.luFactor(matrix, list);
    pivots = a.backend.take(list);
  });
  return { factors, pivots };
}

/** A^-1 B. `singular` is the message for an A without an inverse. */
export function solve(a: Matrix, b: Matrix, singular: string): Matrix {
  const { factors, pivots } = lu(a);
  const [, x] = Matrix.run([factors, b], (kernels, left, right) => kernels.luSolve(left, a.backend.put(pivots), right));
  if (!(x.largest() < Infinity)) throw new LostDigitsError(singular);
  return x;
}

/** A = Q R, with a square unitary Q. */
export function qr(a: Matrix): { q: Matrix; r: Matrix } {
  const unit = unitOf(a);
  const [r, q] = Matrix.run([a.scaled(1 / unit), Matrix.identity(a.backend, a.rows)], (kernels, r, q) =>
    kernels.qr(r, q),
  );
  return { q, r: r.scaled(unit) };
}

/** A = Q H Q* with H Hessenberg, and b = Q `input`, which is zero below its first entry. Gives `rows` times Q. */
export function staircase(a: Matrix, b: Matrix, rows: Matrix): { h: Matrix; input: Matrix; rows: Matrix } {
  const [aUnit, bUnit] = [unitOf(a), unitOf(b)];
  const [h, input, turned] = Matrix.run([a.scaled(1 / aUnit), b.scaled(1 / bUnit), rows], (kernels, h, input, q) =>
    kernels.staircase(h, input, q),
  );
  return { h: h.scaled(aUnit), input: input.scaled(bUnit), rows: turned };
}

/** A = U diag(values) V*, with square unitary U and V, and descending values. */
export function svd(a: Matrix): { u: Matrix; values: number[]; v: Matrix } {
  if (a.rows < a.columns) {
    const { u, values, v } = svd(a.adjoint());
    return { u: v, values, v: u };
  }
  const unit = unitOf(a);
  const [image, v] = Matrix.run([a.scaled(1 / unit), Matrix.identity(a.backend, a.columns)], (kernels, image, v) =>
    checkConverged("singular value decomposition", kernels.orthogonalizeColumns(image, v)),
  );
  // The columns are orthogonal already. QR completes them to a basis, where some are zero.
  const { q, r } = qr(image);
  const lengths = r.diagonal();
  const signs = Array.from({ length: a.rows }, (_, k) =>
    k < a.columns && abs(lengths[k]) > 1e-200 ? over(lengths[k], complex(abs(lengths[k]))) : 1,
  );
  // Rounding may leave equal values out of order.
  const values = lengths.map((length) => unit * abs(length)).sort((x, y) => y - x);
  return { u: q.times(Matrix.diagonal(a.backend, signs)), values, v };
}

/** The eigenvalues, ascending, and the eigenvectors of the Hermitian part of A. */
export function hermitianEigen(a: Matrix): { values: number[]; vectors: Matrix } {
  const unit = unitOf(a);
  let values: number[] = [];
  const [, vectors] = Matrix.run(
    [a.plus(a.adjoint()).scaled(0.5 / unit), new Matrix(a.backend, a.rows, a.rows)],
    (kernels, matrix, vectors) => {
      const list = kernels.allocate(a.rows);
      checkConverged("Hermitian eigenvalue iteration", kernels.hermitianEigen(matrix, Infinity, list, vectors));
      values = a.backend.take(list).map((value) => value * unit);
    },
  );
  return { values, vectors };
}

/** An R with R R* = P for a positive semidefinite P. Its last column is the longest. */
export function squareRoot(p: Matrix): Matrix {
  const { values, vectors } = hermitianEigen(p);
  return vectors.times(
    Matrix.diagonal(
      p.backend,
      values.map((value) => Math.sqrt(Math.max(value, 0))),
    ),
  );
}
