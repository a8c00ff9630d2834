// Unitary reductions that take finitely many steps. Each accumulates its transformations in Q and Z, from the right.
import { mark, release } from "../arena.ts";
import { type Address, type int, minInt } from "../primitives.ts";
import {
  allocateColumns,
  columnOf,
  columnsOf,
  entryOf,
  largestRow,
  planeOf,
  rowsOf,
  sizeAt,
  swapColumns,
  swapEntries,
} from "./columns.ts";
import { reflectLeft, reflectRight, takeReflector } from "./householder.ts";
import { clearByColumns, clearByRows } from "./pencil.ts";

/** A <- Q* A, upper triangular. */
export function qr(a: Address, q: Address): void {
  const marked = mark();
  const rows = rowsOf(a);
  const v = allocateColumns(rows, 1);
  const steps = minInt(rows - 1, columnsOf(a));
  for (let k = 0; k < steps; k++) {
    takeReflector(columnOf(a, rows, k), v, k, rows);
    reflectLeft(a, v, k, k + 1);
    reflectRight(q, v, k);
  }
  release(marked);
}

function isClearBelow(column: Address, row: int, rows: int): boolean {
  for (let i = row + 1; i < rows; i++) if (sizeAt(column + i, planeOf(rows)) !== 0) return false;
  return true;
}

/** The similarity that clears `column` below row `first`. `column` is A's column before `first`, or another vector. */
function clearBySimilarity(a: Address, q: Address, column: Address, first: int): void {
  const size = rowsOf(a);
  // A swap is exact, so a sparse or graded matrix keeps its small entries.
  const pivot = largestRow(column, first, size);
  swapEntries(column, planeOf(size), first, pivot);
  for (let j = first; j < size; j++) swapEntries(columnOf(a, size, j), planeOf(size), first, pivot);
  swapColumns(a, first, pivot);
  swapColumns(q, first, pivot);
  if (isClearBelow(column, first, size)) return;
  const marked = mark();
  const v = allocateColumns(size, 1);
  takeReflector(column, v, first, size);
  reflectLeft(a, v, first, first);
  reflectRight(a, v, first);
  reflectRight(q, v, first);
  release(marked);
}

/** A <- Q* A Q, zero below its first subdiagonal. Q may have any number of rows, or be `NONE`. */
export function hessenberg(a: Address, q: Address): void {
  const size = rowsOf(a);
  for (let k = 1; k + 1 < size; k++) clearBySimilarity(a, q, columnOf(a, size, k - 1), k);
}

/** The staircase form of one input: as `hessenberg`, and b <- Q* b is zero below its first entry. */
export function staircase(a: Address, b: Address, q: Address): void {
  clearBySimilarity(a, q, b, 0);
  hessenberg(a, q);
}

/** S <- Q* S Z becomes Hessenberg, while the triangular T <- Q* T Z stays so. */
export function hessenbergTriangular(s: Address, t: Address, q: Address, z: Address): void {
  const size = rowsOf(s);
  for (let j = 0; j + 2 < size; j++) {
    for (let i = size - 2; i > j; i--) {
      if (sizeAt(entryOf(s, i + 1, j), planeOf(size)) === 0) continue;
      clearByRows(s, t, q, entryOf(s, i, j), i, j);
      clearByColumns(s, t, z, entryOf(t, i + 1, i), i, size);
    }
  }
}
