// Complex matrices, column after column. A column of n rows holds its real parts, then its imaginary
// parts, each in a plane of `planeOf(n)` doubles. Zeros fill the rest of a plane, so loops run past
// the last row instead of handling an odd one.
import { allocate, lengthOf, swap } from "../arena.ts";
import {
  type Address,
  type int,
  LANES,
  load,
  loadLanes,
  splat,
  store,
  storeLanes,
  sumLanes,
  toInt,
  toReal,
} from "../primitives.ts";

/** The address of a matrix that is not wanted. No list has this address. */
export const NONE: Address = 0;
export const EPSILON: number = 2.220446049250313e-16;

export function planeOf(rows: int): int {
  return (rows + 2) & ~1;
}

export function allocateColumns(rows: int, columns: int): Address {
  const matrix = allocate(2 * planeOf(rows) * columns);
  store(matrix - 1, toReal(rows));
  return matrix;
}

export function rowsOf(matrix: Address): int {
  return toInt(load(matrix - 1));
}

export function columnsOf(matrix: Address): int {
  return toInt(toReal(lengthOf(matrix)) / toReal(2 * planeOf(rowsOf(matrix))));
}

export function columnOf(matrix: Address, rows: int, index: int): Address {
  return matrix + 2 * planeOf(rows) * index;
}

/** The address of an entry's real part. Its imaginary part lies one plane on. */
export function entryOf(matrix: Address, row: int, column: int): Address {
  return columnOf(matrix, rowsOf(matrix), column) + row;
}

/** |re| + |im|, which is within a factor 1.5 of the modulus and cannot underflow. */
export function sizeAt(entry: Address, plane: int): number {
  return Math.abs(load(entry)) + Math.abs(load(entry + plane));
}

export function storeEntry(entry: Address, plane: int, re: number, im: number): void {
  store(entry, re);
  store(entry + plane, im);
}

/** The row, from `first` on, of a column's largest entry. */
export function largestRow(column: Address, first: int, rows: int): int {
  const plane = planeOf(rows);
  let largest = first;
  for (let i = first + 1; i < rows; i++) if (sizeAt(column + i, plane) > sizeAt(column + largest, plane)) largest = i;
  return largest;
}

export function swapEntries(column: Address, plane: int, i: int, k: int): void {
  swap(column + i, column + k, 1);
  swap(column + plane + i, column + plane + k, 1);
}

export function swapColumns(matrix: Address, j: int, k: int): void {
  if (matrix === NONE) return;
  const rows = rowsOf(matrix);
  swap(columnOf(matrix, rows, j), columnOf(matrix, rows, k), 2 * planeOf(rows));
}

/** The largest real or imaginary part of any entry, in absolute value. */
export function largestOf(matrix: Address): number {
  let largest: number = 0;
  for (let at = matrix + lengthOf(matrix) - 1; at >= matrix; at--) largest = Math.max(largest, Math.abs(load(at)));
  return largest;
}

/** The imaginary part of the last `dot`: a kernel can return only one number. */
export let dotImaginary: number = 0;

/** The real part of u* v, over the rows from `first` on. */
export function dot(u: Address, v: Address, first: int, rows: int): number {
  const plane = planeOf(rows);
  let re = splat(0);
  let im = splat(0);
  for (let i = first; i < rows; i += LANES) {
    const uRe = loadLanes(u + i);
    const uIm = loadLanes(u + plane + i);
    const vRe = loadLanes(v + i);
    const vIm = loadLanes(v + plane + i);
    re += uRe * vRe + uIm * vIm;
    im += uRe * vIm - uIm * vRe;
  }
  dotImaginary = sumLanes(im);
  return sumLanes(re);
}

/** target += (re + i im) source, over the rows from `first` on. */
export function addMultiple(target: Address, re: number, im: number, source: Address, first: int, rows: int): void {
  addMultipleBetween(target, re, im, source, first, rows, planeOf(rows));
}

/** `addMultiple` up to row `end`, which a spare lane may change too. */
export function addMultipleBetween(
  target: Address,
  re: number,
  im: number,
  source: Address,
  first: int,
  end: int,
  plane: int,
): void {
  const factorRe = splat(re);
  const factorIm = splat(im);
  for (let i = first; i < end; i += LANES) {
    const sourceRe = loadLanes(source + i);
    const sourceIm = loadLanes(source + plane + i);
    storeLanes(target + i, loadLanes(target + i) + (factorRe * sourceRe - factorIm * sourceIm));
    storeLanes(target + plane + i, loadLanes(target + plane + i) + (factorRe * sourceIm + factorIm * sourceRe));
  }
}

/** column *= re + i im, over the rows from `first` on. */
export function scaleColumn(column: Address, re: number, im: number, first: int, rows: int): void {
  const plane = planeOf(rows);
  for (let i = first; i < rows; i += LANES) {
    const oldRe = loadLanes(column + i);
    const oldIm = loadLanes(column + plane + i);
    storeLanes(column + i, splat(re) * oldRe - splat(im) * oldIm);
    storeLanes(column + plane + i, splat(re) * oldIm + splat(im) * oldRe);
  }
}
