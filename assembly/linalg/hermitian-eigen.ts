import { allocate, lengthOf, mark, release, swap } from "../arena.ts";
import { type Address, type int, load, store } from "../primitives.ts";
import { columnOf, planeOf } from "./columns.ts";
import { reflect, tridiagonalize } from "./householder.ts";
import { tridiagonalEigen } from "./tridiagonal-eigen.ts";

function sortAscending(values: Address, vectors: Address): void {
  const size = lengthOf(values);
  for (let k = 0; k < size; k++) {
    let least = k;
    for (let j = k + 1; j < size; j++) if (load(values + j) < load(values + least)) least = j;
    if (least === k) continue;
    swap(values + k, values + least, 1);
    swap(columnOf(vectors, size, k), columnOf(vectors, size, least), size);
  }
}

/** Gives the first `count` real eigenvectors the phases that were taken out to make the matrix real. */
function restorePhases(reflectors: Address, vectors: Address, size: int, count: int): void {
  const plane = planeOf(size);
  let re: number = 1;
  let im: number = 0;
  for (let row = 1; row < size; row++) {
    const head = columnOf(reflectors, size, row - 1) + row;
    const headRe = load(head);
    const headIm = load(head + plane);
    const modulus = Math.sqrt(headRe * headRe + headIm * headIm);
    if (modulus > 0) {
      const turnedRe = (im * headIm - re * headRe) / modulus;
      im = -(re * headIm + im * headRe) / modulus;
      re = turnedRe;
    }
    for (let k = 0; k < count; k++) {
      const entry = columnOf(vectors, size, k) + row;
      store(entry + plane, load(entry) * im);
      store(entry, load(entry) * re);
    }
  }
}

/**
 * Writes the eigenvalues of a Hermitian matrix, ascending, and into the zero matrix `vectors` the
 * eigenvectors of those up to `limit`. Destroys the matrix. Returns false without convergence.
 */
export function hermitianEigen(matrix: Address, limit: number, values: Address, vectors: Address): boolean {
  const size = lengthOf(values);
  const marked = mark();
  const below = allocate(size);
  tridiagonalize(matrix, 0, size, values, below);
  const converged = tridiagonalEigen(values, below, vectors);
  release(marked);
  if (!converged) return false;

  sortAscending(values, vectors);
  let count = 0;
  while (count < size && load(values + count) <= limit) count++;
  restorePhases(matrix, vectors, size, count);
  for (let row = size - 1; row > 0; row--) {
    for (let k = 0; k < count; k++) reflect(columnOf(vectors, size, k), columnOf(matrix, size, row - 1), row, size);
  }
  return true;
}
