// The few operations that an optimizer needs on a symmetric matrix of a dozen rows.
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { dot } from "../dot.ts";

export type Square = readonly (readonly number[])[];

export function identity(size: number, diagonal: number = 1): number[][] {
  return Array.from({ length: size }, (_, i) => new Array<number>(size).fill(0).with(i, diagonal));
}

/** The rows and columns at these places. */
export function part(matrix: Square, places: readonly number[]): number[][] {
  return places.map((i) => places.map((j) => matrix[i][j]));
}

/** A S A', for a symmetric S, and symmetric to the last digit. */
export function transformed(a: Square, s: Square): number[][] {
  const images = a.map((row) => s.map((column) => dot(row, column)));
  return a.map((_, i) => a.map((_, j) => dot(images[Math.min(i, j)], a[Math.max(i, j)])));
}

/** The lower triangular L with L L' = the matrix. Undefined unless that is positive definite. */
export function cholesky(matrix: Square): number[][] | undefined {
  if (matrix.length === 0) return [];
  if (!matrix.every((row) => row.every(Number.isFinite))) return undefined;
  const decomposition = new CholeskyDecomposition(new Matrix(matrix as number[][]));
  return decomposition.isPositiveDefinite() ? decomposition.lowerTriangularMatrix.to2DArray() : undefined;
}

/** The inverse of a Cholesky factor. Along each of its rows, the matrix's quadratic form is one, and they do not mix. */
export function whitening(factor: Square): number[][] {
  const rows = identity(factor.length);
  for (const [i, row] of factor.entries()) {
    for (let j = 0; j < i; j++) rows[i] = rows[i].map((value, k) => value - row[j] * rows[j][k]);
    rows[i] = rows[i].map((value) => value / row[i]);
  }
  return rows;
}

/** The inverse of the matrix with this Cholesky factor. */
export function inverseFrom(factor: Square): number[][] {
  const rows = whitening(factor);
  const columns = rows.map((_, k) => rows.map((row) => row[k]));
  return columns.map((first) => columns.map((second) => dot(first, second)));
}

/** Solves the matrix with this Cholesky factor. */
export function solve(factor: Square, right: readonly number[]): number[] {
  return inverseFrom(factor).map((row) => dot(row, right));
}
