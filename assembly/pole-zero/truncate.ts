// Positive real balanced truncation, on zeros and poles.
//
// Take the space of strictly proper functions with the density's poles, and the one with its zeros
// as poles. The positive real singular values below one are the sines of the principal angles between
// the two. A small angle is a direction that both nearly share: a pole and a zero that all but
// cancel. Truncation takes those directions out of each space.
import { copyOf, countOf, lengthOf, mark, release, shorten } from "../arena.ts";
import { addMultiple, allocateColumns, columnOf, dot, dotImaginary, planeOf } from "../linalg/columns.ts";
import { hermitianEigen } from "../linalg/hermitian-eigen.ts";
import { type Address, type int, load, store } from "../primitives.ts";
import { innerProducts } from "./basis.ts";
import { compress } from "./compress.ts";

/** I - G* G, whose eigenvalues are the squared sines. */
function squaredSines(products: Address, rows: int, size: int): Address {
  const plane = planeOf(size);
  const matrix = allocateColumns(size, size);
  for (let j = 0; j < size; j++) {
    for (let k = 0; k <= j; k++) {
      const re = dot(columnOf(products, rows, k), columnOf(products, rows, j), 0, rows);
      store(columnOf(matrix, size, j) + k, -re);
      store(columnOf(matrix, size, k) + j, k === j ? 1 - re : -re);
      store(columnOf(matrix, size, j) + plane + k, -dotImaginary);
      store(columnOf(matrix, size, k) + plane + j, dotImaginary);
    }
  }
  return matrix;
}

/** G u for the first `count` directions u among the zeros: their partners among the poles. */
function partners(products: Address, rows: int, directions: Address, size: int, count: int): Address {
  const result = allocateColumns(rows, count);
  for (let k = 0; k < count; k++) {
    const u = columnOf(directions, size, k);
    for (let j = 0; j < size; j++) {
      addMultiple(
        columnOf(result, rows, k),
        load(u + j),
        load(u + planeOf(size) + j),
        columnOf(products, rows, j),
        0,
        rows,
      );
    }
  }
  return result;
}

function removeRoot(roots: Address, root: Address): void {
  const length = lengthOf(roots) - 2;
  store(root, load(roots + length));
  store(root + 1, load(roots + length + 1));
  shorten(roots, length);
}

/** Removes the zero and pole that are closest for their heights, which leaves good estimates of the new roots. */
function cancelClosestPair(zeros: Address, poles: Address): void {
  const zerosEnd = zeros + lengthOf(zeros);
  const polesEnd = poles + lengthOf(poles);
  let closest = Infinity;
  let closestZero = zeros;
  let closestPole = poles;
  for (let zero = zeros; zero < zerosEnd; zero += 2) {
    for (let pole = poles; pole < polesEnd; pole += 2) {
      const run = load(zero) - load(pole);
      const rise = load(zero + 1) - load(pole + 1);
      const distance = (run * run + rise * rise) / (load(zero + 1) * load(pole + 1));
      if (distance < closest) {
        closest = distance;
        closestZero = zero;
        closestPole = pole;
      }
    }
  }
  removeRoot(zeros, closestZero);
  removeRoot(poles, closestPole);
}

/**
 * Truncates in place, to the lowest order whose bound fits `budget`, and at most to `maxOrder`.
 * There must be more poles than zeros, and `maxOrder` must be at least their difference.
 * `squares`, with one place for each zero, gets the squared singular values below one, ascending.
 *
 * Returns Green's bound on |log(new / old)| once both densities have mass one, which is
 * 4 sum log((1 + s) / (1 - s)) over the singular values s dropped. Returns -1, and leaves the roots
 * unusable, if an iteration fails.
 */
export function truncate(zeros: Address, poles: Address, budget: number, maxOrder: int, squares: Address): number {
  const marked = mark();
  const order = countOf(poles);
  const size = countOf(zeros);
  const products = innerProducts(poles, zeros);
  const directions = allocateColumns(size, size);
  const largestDropped: number = order > maxOrder ? Infinity : budget / 8;
  let succeeded = hermitianEigen(
    squaredSines(products, order, size),
    largestDropped * largestDropped,
    squares,
    directions,
  );

  let bound: number = 0;
  let count = 0;
  for (; count < size; count++) {
    const sine = Math.min(Math.sqrt(Math.abs(load(squares + count))), 1 - 1e-16);
    const grown = bound + 8 * Math.atanh(sine);
    if (grown > budget && order - count <= maxOrder) break;
    bound = grown;
  }

  if (succeeded && count > 0) {
    const oldZeros = copyOf(zeros);
    const oldPoles = copyOf(poles);
    for (let k = 0; k < count; k++) cancelClosestPair(zeros, poles);
    succeeded =
      compress(oldPoles, partners(products, order, directions, size, count), poles) &&
      compress(oldZeros, directions, zeros);
  }
  release(marked);
  return succeeded ? bound : -1;
}
