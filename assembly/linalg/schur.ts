// The QR iteration on a Hessenberg matrix, and the QZ iteration on a Hessenberg-triangular pencil.
import { allocate, mark, release } from "../arena.ts";
import { type Address, type int, minInt } from "../primitives.ts";
import { EPSILON, entryOf, largestOf, NONE, planeOf, rowsOf, sizeAt, storeEntry } from "./columns.ts";
import { chooseRowRotation, clearByColumns, clearByRows, turnRows } from "./pencil.ts";
import { ROTATION, rotateRows } from "./rotation.ts";
import { chooseFirstRotation } from "./shift.ts";

const MAX_SWEEPS: int = 300;
/** After this many sweeps without a deflation, an entry need only be small relative to the whole matrix. */
const PATIENCE: int = 30;
/** The number of rotations that are applied together to the columns on the right. */
const BATCH: int = 16;

/** Chases one bulge from row `first` to row `last`. The first rotation is current. */
function sweep(s: Address, t: Address, q: Address, z: Address, first: int, last: int): void {
  const marked = mark();
  const size = rowsOf(s);
  const plane = planeOf(size);
  const rotations = allocate(ROTATION * BATCH);
  for (let start = first; start < last; start += BATCH) {
    const stop = minInt(start + BATCH, last);
    for (let i = start; i < stop; i++) {
      const kept = rotations + ROTATION * (i - start);
      if (i === first) {
        turnRows(s, t, q, i, i, stop + 1, kept);
      } else {
        chooseRowRotation(entryOf(s, i, i - 1), plane);
        turnRows(s, t, q, i, i - 1, stop + 1, kept);
        storeEntry(entryOf(s, i + 1, i - 1), plane, 0, 0);
      }
      if (t !== NONE) clearByColumns(s, t, z, entryOf(t, i + 1, i), i, minInt(i + 3, size));
    }
    rotateRows(s, rotations, stop - start, start, stop + 1, size);
    rotateRows(t, rotations, stop - start, start, stop + 1, size);
  }
  release(marked);
}

/** Clears the lowest negligible subdiagonal entry up to row `last`, and returns the first row of the block below it. */
function splitBlock(s: Address, last: int, floor: number): int {
  const plane = planeOf(rowsOf(s));
  for (let i = last; i > 0; i--) {
    const beside = sizeAt(entryOf(s, i, i), plane) + sizeAt(entryOf(s, i - 1, i - 1), plane);
    if (!(sizeAt(entryOf(s, i, i - 1), plane) <= EPSILON * beside + floor)) continue;
    storeEntry(entryOf(s, i, i - 1), plane, 0, 0);
    return i;
  }
  return 0;
}

/** Brings a negligible diagonal entry of T to an end of the block, where it splits off an infinite eigenvalue. False if there is none. */
function deflateInfinite(
  s: Address,
  t: Address,
  q: Address,
  z: Address,
  first: int,
  last: int,
  floor: number,
): boolean {
  const plane = planeOf(rowsOf(s));
  let row = last;
  while (row >= first && !(sizeAt(entryOf(t, row, row), plane) <= floor)) row--;
  if (row < first) return false;
  storeEntry(entryOf(t, row, row), plane, 0, 0);
  if (row === first) {
    if (first < last) clearByRows(s, t, q, entryOf(s, first, first), first, first);
    return true;
  }
  for (; row < last; row++) {
    clearByRows(s, t, q, entryOf(t, row, row + 1), row, row - 1);
    clearByColumns(s, t, z, entryOf(s, row + 1, row - 1), row - 1, row + 2);
  }
  clearByColumns(s, t, z, entryOf(s, last, last - 1), last - 1, last + 1);
  return true;
}

/**
 * Makes a Hessenberg S triangular, and keeps T so; see pencil.ts. An infinite eigenvalue gets an exact
 * zero in T. The entries should be of a size near one. Returns false without convergence.
 */
export function triangularize(s: Address, t: Address, q: Address, z: Address): boolean {
  const roundingOfS = EPSILON * largestOf(s);
  const roundingOfT: number = t === NONE ? 0 : EPSILON * largestOf(t);
  if (!(roundingOfS + roundingOfT < Infinity)) return false;
  for (let last = rowsOf(s) - 1; last >= 0; last--) {
    for (let sweeps = 0; ; sweeps++) {
      const first = splitBlock(s, last, sweeps < PATIENCE ? 1e-100 * roundingOfS : roundingOfS);
      if (t !== NONE && deflateInfinite(s, t, q, z, first, last, roundingOfT) && first < last) continue;
      if (first === last) break;
      if (sweeps >= MAX_SWEEPS) return false;
      chooseFirstRotation(s, t, first, last, sweeps);
      sweep(s, t, q, z, first, last);
    }
  }
  return true;
}
