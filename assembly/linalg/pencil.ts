// Rotations of a square pencil (S, T), which Q (left) and Z (right) record. T is triangular but for one bulge.
// Without a T the pencil is the matrix S: each rotation is then a similarity, and Q alone records it.
import { allocate, mark, release } from "../arena.ts";
import { type Address, type int, load, minInt } from "../primitives.ts";
import { NONE, planeOf, rowsOf, storeEntry } from "./columns.ts";
import {
  chooseRotation,
  conjugateRotation,
  ROTATION,
  rotateColumns,
  rotateRows,
  rotateWholeColumns,
  storeRotation,
} from "./rotation.ts";

/**
 * Applies the current rotation to the rows i and i + 1, in S from column `first` and in T from column i,
 * up to before column `end`. Stores the rotation at `kept` for the columns beyond.
 */
export function turnRows(s: Address, t: Address, q: Address, i: int, first: int, end: int, kept: Address): void {
  storeRotation(kept);
  rotateRows(s, kept, 1, i, first, end);
  rotateRows(t, kept, 1, i, i, end);
  conjugateRotation();
  rotateWholeColumns(q, i, i + 1);
  if (t === NONE) rotateColumns(s, i, i + 1, minInt(i + 3, rowsOf(s)));
}

/** `turnRows` in all the columns from `first` on. */
export function turnWholeRows(s: Address, t: Address, q: Address, i: int, first: int): void {
  const marked = mark();
  turnRows(s, t, q, i, first, rowsOf(s), allocate(ROTATION));
  release(marked);
}

/** Applies the current rotation to the columns j + 1 and j, in S down to before row `end`. */
export function turnColumns(s: Address, t: Address, z: Address, j: int, end: int): void {
  rotateColumns(s, j + 1, j, end);
  rotateColumns(t, j + 1, j, j + 2);
  rotateWholeColumns(z, j + 1, j);
}

/** Makes current the rotation of rows that clears the entry below `entry`. */
export function chooseRowRotation(entry: Address, plane: int): void {
  chooseRotation(load(entry), load(entry + plane), load(entry + 1), load(entry + plane + 1));
}

/** Clears the entry below `entry`, which is in row i of S or T. In S those rows are zero before column `first`. */
export function clearByRows(s: Address, t: Address, q: Address, entry: Address, i: int, first: int): void {
  const plane = planeOf(rowsOf(s));
  chooseRowRotation(entry, plane);
  turnWholeRows(s, t, q, i, first);
  storeEntry(entry + 1, plane, 0, 0);
}

/** Clears `entry`, in column j of S or T, against its right neighbour. In S those columns are zero from row `end` on. */
export function clearByColumns(s: Address, t: Address, z: Address, entry: Address, j: int, end: int): void {
  const plane = planeOf(rowsOf(s));
  chooseRotation(load(entry + 2 * plane), load(entry + 3 * plane), load(entry), load(entry + plane));
  turnColumns(s, t, z, j, end);
  storeEntry(entry, plane, 0, 0);
}
