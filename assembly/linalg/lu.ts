// Gaussian elimination with partial pivoting.
import { type Address, type int, load, store, toInt, toReal } from "../primitives.ts";
import { addMultiple, columnOf, columnsOf, largestRow, planeOf, rowsOf, sizeAt, swapEntries } from "./columns.ts";
import { divideEntry } from "./divide.ts";
import { backSubstitute } from "./triangular.ts";

/** Subtracts x[k] times the multipliers below the diagonal of `pivotColumn` from x. */
function eliminate(x: Address, pivotColumn: Address, k: int, size: int): void {
  addMultiple(x, -load(x + k), -load(x + planeOf(size) + k), pivotColumn, k + 1, size);
}

/**
 * Overwrites a square A with L and U, where L U is A after swapping each row k in turn with row
 * `pivots[k]`. L's unit diagonal is not stored. A singular A leaves a zero on U's.
 */
export function luFactor(a: Address, pivots: Address): void {
  const size = rowsOf(a);
  const plane = planeOf(size);
  for (let k = 0; k < size; k++) {
    const column = columnOf(a, size, k);
    const pivot = largestRow(column, k, size);
    store(pivots + k, toReal(pivot));
    if (sizeAt(column + pivot, plane) === 0) continue;
    for (let j = 0; j < size; j++) swapEntries(columnOf(a, size, j), plane, k, pivot);
    for (let i = k + 1; i < size; i++) divideEntry(column + i, plane, load(column + k), load(column + plane + k));
    for (let j = k + 1; j < size; j++) eliminate(columnOf(a, size, j), column, k, size);
  }
}

/** B <- A^-1 B, from what `luFactor` made of A. */
export function luSolve(lu: Address, pivots: Address, b: Address): void {
  const size = rowsOf(lu);
  for (let j = columnsOf(b) - 1; j >= 0; j--) {
    const x = columnOf(b, size, j);
    for (let k = 0; k < size; k++) swapEntries(x, planeOf(size), k, toInt(load(pivots + k)));
    for (let k = 0; k < size; k++) eliminate(x, columnOf(lu, size, k), k, size);
    backSubstitute(lu, 0, 0, x);
  }
}
