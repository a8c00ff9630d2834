// Reflections H = I - v v*, with |v|^2 = 2, that act on the rows from `first` on.
import { mark, release } from "../arena.ts";
import { type Address, type int, LANES, load, loadLanes, splat, store, storeLanes } from "../primitives.ts";
import { addMultiple, allocateColumns, columnOf, dot, dotImaginary, planeOf } from "./columns.ts";

/**
 * Overwrites x with the v whose reflection takes x to -|x| sign(x[first]) e_first, and returns |x|.
 * v[first] keeps the sign of x[first]. A zero x stays zero, which reflects nothing.
 */
export function makeReflector(x: Address, first: int, rows: int): number {
  const plane = planeOf(rows);
  const norm = Math.sqrt(dot(x, x, first, rows));
  if (norm === 0) return 0;
  const headRe = load(x + first);
  const headIm = load(x + plane + first);
  const head = Math.sqrt(headRe * headRe + headIm * headIm);
  store(x + first, head === 0 ? norm : headRe + (headRe / head) * norm);
  store(x + plane + first, head === 0 ? 0 : headIm + (headIm / head) * norm);
  const scale = splat(1 / Math.sqrt(norm * (norm + head)));
  for (let i = first; i < rows; i += LANES) {
    storeLanes(x + i, loadLanes(x + i) * scale);
    storeLanes(x + plane + i, loadLanes(x + plane + i) * scale);
  }
  return norm;
}

/** x <- H x. */
export function reflect(x: Address, v: Address, first: int, rows: int): void {
  const re = dot(v, x, first, rows);
  addMultiple(x, -re, -dotImaginary, v, first, rows);
}

/** A <- H A H on the trailing block of a Hermitian A, as A - v w* - w v* with w = A v - (v* A v / 2) v. */
export function reflectHermitian(matrix: Address, v: Address, first: int, size: int): void {
  const marked = mark();
  const plane = planeOf(size);
  const w = allocateColumns(size, 1);
  for (let j = first; j < size; j++) {
    store(w + j, dot(columnOf(matrix, size, j), v, first, size));
    store(w + plane + j, dotImaginary);
  }
  addMultiple(w, -dot(v, w, first, size) / 2, 0, v, first, size);
  for (let j = first; j < size; j++) {
    const column = columnOf(matrix, size, j);
    const vjRe = splat(load(v + j));
    const vjIm = splat(load(v + plane + j));
    const wjRe = splat(load(w + j));
    const wjIm = splat(load(w + plane + j));
    for (let i = first; i < size; i += LANES) {
      const vRe = loadLanes(v + i);
      const vIm = loadLanes(v + plane + i);
      const wRe = loadLanes(w + i);
      const wIm = loadLanes(w + plane + i);
      const re = vRe * wjRe + vIm * wjIm + (wRe * vjRe + wIm * vjIm);
      const im = vIm * wjRe - vRe * wjIm + (wIm * vjRe - wRe * vjIm);
      storeLanes(column + i, loadLanes(column + i) - re);
      storeLanes(column + plane + i, loadLanes(column + plane + i) - im);
    }
  }
  release(marked);
}

/**
 * Reduces the trailing block of a Hermitian matrix to tridiagonal form, leaving e_first in place.
 * Writes its diagonal, and the moduli of the entries below that, from index 0.
 * Column k keeps its reflector below the diagonal.
 */
export function tridiagonalize(matrix: Address, first: int, size: int, diagonal: Address, below: Address): void {
  for (let k = first; k < size; k++) {
    const column = columnOf(matrix, size, k);
    store(diagonal + k - first, load(column + k));
    if (k + 1 === size) break;
    store(below + k - first, makeReflector(column, k + 1, size));
    reflectHermitian(matrix, column, k + 1, size);
  }
}
