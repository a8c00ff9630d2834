// Gaussian elimination with partial pivoting.
import { swap } from "../arena.ts";
import { type Address, type int, load, store, toInt, toReal } from "../primitives.ts";
import { addMultiple, columnOf, columnsOf, planeOf, rowsOf, sizeAt } from "./columns.ts";
import { divideEntry } from "./divide.ts";
import { backSubstitute } from "./triangular.ts";

function swapEntries(column: Address, plane: int, i: int, k: int): void {
  swap(column + i, column + k, 1);
  swap(column + plane + i, column + plane + k, 1);
}

/** Takes x[k] times the multipliers below the diagonal of `pivotColumn` from x. */
function eliminate(x: Address, pivotColumn: Address, k: int, size: int): void {
  addMultiple(x, -load(x + k), -load(x + planeOf(size) + k), pivotColumn, k + 1, size);
}

/**
 * Overwrites a square A with L and U, where L U is A after swapping each row k in turn with row
 * `pivots[k]`. L's unit diagonal is not stored. Returns false if U has a zero on its diagonal.
 */
export function luFactor(a: Address, pivots: Address): boolean {
  const size = rowsOf(a);
  const plane = planeOf(size);
  let isRegular = true;
  for (let k = 0; k < size; k++) {
    const column = columnOf(a, size, k);
    let pivot = k;
    for (let i = k + 1; i < size; i++) if (sizeAt(column + i, plane) > sizeAt(column + pivot, plane)) pivot = i;
    store(pivots + k, toReal(pivot));
    if (sizeAt(column + pivot, plane) === 0) {
      isRegular = false;
      continue;
    }
    for (let j = 0; j < size; j++) swapEntries(columnOf(a, size, j), plane, k, pivot);
    for (let i = k + 1; i < size; i++) divideEntry(column + i, plane, load(column + k), load(column + plane + k));
    for (let j = k + 1; j < size; j++) eliminate(columnOf(a, size, j), column, k, size);
  }
  return isRegular;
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
