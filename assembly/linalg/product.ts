// Products of matrices. Each adds its result to `target`.
import { type Address, LANES, load, loadLanes, splat, storeLanes } from "../primitives.ts";
import { addMultiple, columnOf, columnsOf, entryOf, planeOf, rowsOf } from "./columns.ts";

/** target += A B. */
export function addProduct(target: Address, a: Address, b: Address): void {
  const rows = rowsOf(a);
  const inner = rowsOf(b);
  for (let j = columnsOf(b) - 1; j >= 0; j--) {
    const factors = columnOf(b, inner, j);
    for (let k = 0; k < inner; k++) {
      const re = load(factors + k);
      const im = load(factors + planeOf(inner) + k);
      if (re !== 0 || im !== 0) addMultiple(columnOf(target, rows, j), re, im, columnOf(a, rows, k), 0, rows);
    }
  }
}

/** Adds (re + i im) B to the block of `target` that starts at `corner`. A spare lane adds B's padding, which is zero. */
function addBlock(target: Address, corner: Address, re: number, im: number, b: Address): void {
  const rows = rowsOf(b);
  const plane = planeOf(rowsOf(target));
  for (let j = columnsOf(b) - 1; j >= 0; j--) {
    const source = columnOf(b, rows, j);
    const column = corner + 2 * plane * j;
    for (let i = 0; i < rows; i += LANES) {
      const bRe = loadLanes(source + i);
      const bIm = loadLanes(source + planeOf(rows) + i);
      storeLanes(column + i, loadLanes(column + i) + (splat(re) * bRe - splat(im) * bIm));
      storeLanes(column + plane + i, loadLanes(column + plane + i) + (splat(re) * bIm + splat(im) * bRe));
    }
  }
}

/** target += the Kronecker product of A and B, whose block (i, j) is A[i, j] B. */
export function addKronecker(target: Address, a: Address, b: Address): void {
  const rows = rowsOf(a);
  for (let j = columnsOf(a) - 1; j >= 0; j--) {
    for (let i = 0; i < rows; i++) {
      const re = load(entryOf(a, i, j));
      const im = load(entryOf(a, i, j) + planeOf(rows));
      if (re !== 0 || im !== 0) addBlock(target, entryOf(target, i * rowsOf(b), j * columnsOf(b)), re, im, b);
    }
  }
}
