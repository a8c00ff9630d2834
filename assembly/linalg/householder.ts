// Householder reflections H = I - v v*, with |v|^2 = 2, that act on the rows from `first` on.
import { allocateUncleared, mark, release } from "../arena.ts";
import {
  type Address,
  type int,
  LANES,
  load,
  loadLanes,
  loadSplat,
  scatterLanes,
  splat,
  store,
  storeLanes,
  sumLanes,
} from "../primitives.ts";
import {
  addMultiple,
  allocateColumns,
  columnOf,
  columnsOf,
  dot,
  dotImaginary,
  NONE,
  planeOf,
  rowsOf,
  scaleColumn,
  storeEntry,
} from "./columns.ts";

/** Squares of numbers below this come near underflow, so such a column is first multiplied by `LIFT`. */
const TINY: number = 1e-100;
const LIFT: number = 1e200;

/**
 * Overwrites x with the v whose reflection takes x to -|x| sign(x[first]) e_first, and returns |x|.
 * v[first] keeps the sign of x[first]. A zero x stays zero, which reflects nothing.
 */
export function makeReflector(x: Address, first: int, rows: int): number {
  const plane = planeOf(rows);
  let squared = dot(x, x, first, rows);
  let lift: number = 1;
  if (squared < TINY * TINY) {
    lift = LIFT;
    scaleColumn(x, lift, 0, first, rows);
    squared = dot(x, x, first, rows);
  }
  const norm = Math.sqrt(squared);
  if (norm === 0) return 0;
  const headRe = load(x + first) / norm;
  const headIm = load(x + plane + first) / norm;
  const head = Math.sqrt(headRe * headRe + headIm * headIm);
  if (head < TINY) storeEntry(x + first, plane, norm, 0);
  else storeEntry(x + first, plane, (headRe + headRe / head) * norm, (headIm + headIm / head) * norm);
  scaleColumn(x, 1 / (norm * Math.sqrt(1 + head)), 0, first, rows);
  return norm / lift;
}

/** Moves the reflector of x into v, and leaves x reflected: zero below `first`. */
export function takeReflector(x: Address, v: Address, first: int, rows: int): void {
  const plane = planeOf(rows);
  for (let i = first; i < rows; i++) {
    storeEntry(v + i, plane, load(x + i), load(x + plane + i));
    storeEntry(x + i, plane, 0, 0);
  }
  const norm = makeReflector(v, first, rows);
  if (norm === 0) return;
  const scale = -norm / Math.hypot(load(v + first), load(v + plane + first));
  storeEntry(x + first, plane, scale * load(v + first), scale * load(v + plane + first));
}

/** x <- H x. */
export function reflect(x: Address, v: Address, first: int, rows: int): void {
  const re = dot(v, x, first, rows);
  addMultiple(x, -re, -dotImaginary, v, first, rows);
}

/** A <- H A, on the columns from `firstColumn` on. */
export function reflectLeft(matrix: Address, v: Address, first: int, firstColumn: int): void {
  const rows = rowsOf(matrix);
  for (let j = columnsOf(matrix) - 1; j >= firstColumn; j--) reflect(columnOf(matrix, rows, j), v, first, rows);
}

/** A <- A H. */
export function reflectRight(matrix: Address, v: Address, first: int): void {
  if (matrix === NONE) return;
  const marked = mark();
  const rows = rowsOf(matrix);
  const columns = columnsOf(matrix);
  const vIm = v + planeOf(columns);
  const image = allocateColumns(rows, 1);
  for (let j = first; j < columns; j++)
    addMultiple(image, load(v + j), load(vIm + j), columnOf(matrix, rows, j), 0, rows);
  for (let j = first; j < columns; j++)
    addMultiple(columnOf(matrix, rows, j), -load(v + j), load(vIm + j), image, 0, rows);
  release(marked);
}

/** A <- H A H on the trailing block of a Hermitian A, as A - v w* - w v* with w = A v - (v* A v / 2) v. */
export function reflectHermitian(matrix: Address, v: Address, first: int, size: int): void {
  const marked = mark();
  const plane = planeOf(size);
  const stride: int = 2 * plane;
  const w = allocateUncleared(stride);
  const block = columnOf(matrix, size, first);
  // The blocks are small, so both passes go along the rows: no sum then has to be gathered from the lanes.
  let quadratic = splat(0);
  for (let i = first; i < size; i += LANES) {
    let re = splat(0);
    let im = splat(0);
    for (let j = v + first, entry = block + i; j < v + size; j++, entry += stride) {
      re += loadLanes(entry) * loadSplat(j) - loadLanes(entry + plane) * loadSplat(j + plane);
      im += loadLanes(entry) * loadSplat(j + plane) + loadLanes(entry + plane) * loadSplat(j);
    }
    storeLanes(w + i, re);
    storeLanes(w + plane + i, im);
    quadratic += re * loadLanes(v + i) + im * loadLanes(v + plane + i);
  }
  const half = splat(sumLanes(quadratic) / 2);
  // For each column: v and w, side by side.
  const factors = allocateUncleared(4 * (size + LANES));
  const factorsEnd = factors + 4 * size;
  for (let i = first; i < size; i += LANES) {
    scatterLanes(factors + 4 * i, 4, loadLanes(v + i));
    scatterLanes(factors + 4 * i + 1, 4, loadLanes(v + plane + i));
    scatterLanes(factors + 4 * i + 2, 4, loadLanes(w + i) - half * loadLanes(v + i));
    scatterLanes(factors + 4 * i + 3, 4, loadLanes(w + plane + i) - half * loadLanes(v + plane + i));
  }
  for (let i = first; i < size; i += LANES) {
    const vRe = loadLanes(v + i);
    const vIm = loadLanes(v + plane + i);
    const wRe = loadLanes(w + i) - half * vRe;
    const wIm = loadLanes(w + plane + i) - half * vIm;
    for (let j = factors + 4 * first, entry = block + i; j < factorsEnd; j += 4, entry += stride) {
      const re = vRe * loadSplat(j + 2) + vIm * loadSplat(j + 3) + (wRe * loadSplat(j) + wIm * loadSplat(j + 1));
      const im = vIm * loadSplat(j + 2) - vRe * loadSplat(j + 3) + (wIm * loadSplat(j) - wRe * loadSplat(j + 1));
      storeLanes(entry, loadLanes(entry) - re);
      storeLanes(entry + plane, loadLanes(entry + plane) - im);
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
