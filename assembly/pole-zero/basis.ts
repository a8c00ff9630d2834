// The orthonormal Takenaka-Malmquist basis of the strictly proper functions with given poles p.
// With b = sqrt(2 Im p), multiplying by x and projecting back is T = diag(p) + i triu(b b', 1),
// an upper triangular matrix with the poles as its eigenvalues.
import { allocate, countOf, mark, release } from "../arena.ts";
import { allocateColumns, columnOf, planeOf } from "../linalg/columns.ts";
import { type Address, load, store } from "../primitives.ts";

/** b, as a column. */
export function inputColumn(roots: Address): Address {
  const size = countOf(roots);
  const b = allocateColumns(size, 1);
  for (let k = 0; k < size; k++) store(b + k, Math.sqrt(2 * load(roots + 2 * k + 1)));
  return b;
}

/** S in T = S + (i / 2) b b'. */
export function hermitianPart(roots: Address, b: Address): Address {
  const size = countOf(roots);
  const plane = planeOf(size);
  const matrix = allocateColumns(size, size);
  for (let j = 0; j < size; j++) {
    const column = columnOf(matrix, size, j);
    const half = load(b + j) / 2;
    store(column + j, load(roots + 2 * j));
    for (let k = 0; k < j; k++) store(column + plane + k, half * load(b + k));
    for (let k = j + 1; k < size; k++) store(column + plane + k, -half * load(b + k));
  }
  return matrix;
}

/**
 * The inner products G of the basis on the poles (rows) with the basis on the zeros (columns).
 * They solve T_p* G - G T_z = -i b_p b_z', entry by entry, with running sums along rows and columns.
 */
export function innerProducts(poles: Address, zeros: Address): Address {
  const rows = countOf(poles);
  const plane = planeOf(rows);
  const products = allocateColumns(rows, countOf(zeros));
  const marked = mark();
  const poleInput = inputColumn(poles);
  const zeroInput = inputColumn(zeros);
  const rowSums = allocate(2 * rows);
  for (let j = 0; j < countOf(zeros); j++) {
    const column = columnOf(products, rows, j);
    const bZero = load(zeroInput + j);
    let columnRe = -bZero;
    let columnIm: number = 0;
    for (let k = 0; k < rows; k++) {
      const bPole = load(poleInput + k);
      const gapRe = load(poles + 2 * k) - load(zeros + 2 * j);
      const gapIm = -load(poles + 2 * k + 1) - load(zeros + 2 * j + 1);
      const inverse = 1 / (gapRe * gapRe + gapIm * gapIm);
      const sumRe = bPole * columnRe + bZero * load(rowSums + 2 * k);
      const sumIm = bPole * columnIm + bZero * load(rowSums + 2 * k + 1);
      const re = (sumRe * gapIm - sumIm * gapRe) * inverse;
      const im = (sumRe * gapRe + sumIm * gapIm) * inverse;
      store(column + k, re);
      store(column + plane + k, im);
      columnRe += bPole * re;
      columnIm += bPole * im;
      store(rowSums + 2 * k, load(rowSums + 2 * k) + bZero * re);
      store(rowSums + 2 * k + 1, load(rowSums + 2 * k + 1) + bZero * im);
    }
  }
  release(marked);
  return products;
}
