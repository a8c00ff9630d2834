// Equations in upper triangular matrices.
import { type Address, type int, load } from "../primitives.ts";
import {
  addMultiple,
  addMultipleBetween,
  columnOf,
  columnsOf,
  entryOf,
  planeOf,
  rowsOf,
  storeEntry,
} from "./columns.ts";
import { divideEntry } from "./divide.ts";

/** x <- (U + shift I)^-1 x. Whatever lies below U's diagonal is ignored. */
export function backSubstitute(u: Address, shiftRe: number, shiftIm: number, x: Address): void {
  const size = rowsOf(u);
  const plane = planeOf(size);
  for (let k = size - 1; k >= 0; k--) {
    const column = columnOf(u, size, k);
    divideEntry(x + k, plane, load(column + k) + shiftRe, load(column + plane + k) + shiftIm);
    const re = load(x + k);
    const im = load(x + plane + k);
    addMultipleBetween(x, -re, -im, column, 0, k, plane);
    // A spare lane may have reached row k.
    storeEntry(x + k, plane, re, im);
  }
}

/** Overwrites C with the X of A X + X B = C. A and -B must share no diagonal entry. */
export function triangularSylvester(a: Address, b: Address, c: Address): void {
  const rows = rowsOf(a);
  const columns: int = columnsOf(c);
  const bPlane = planeOf(columns);
  for (let j = 0; j < columns; j++) {
    const x = columnOf(c, rows, j);
    for (let k = 0; k < j; k++) {
      const factor = entryOf(b, k, j);
      addMultiple(x, -load(factor), -load(factor + bPlane), columnOf(c, rows, k), 0, rows);
    }
    backSubstitute(a, load(entryOf(b, j, j)), load(entryOf(b, j, j) + bPlane), x);
  }
}
