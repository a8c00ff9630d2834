// A lattice's masses times the transition matrix, without the rows that would add next to nothing.
import { allocateUncleared, mark, release } from "../arena.ts";
import {
  type Address,
  type int,
  LANES,
  load,
  loadLanes,
  loadSplat,
  splat,
  storeLanes,
  toInt,
  toReal,
} from "../primitives.ts";
import { BLOCK, entryRatio, fill, keep, PITCH, REACH, reachOf, rowStride } from "./transition.ts";

/** With more rows, it pays to find those that count for each block. */
const MANY_ROWS: int = 128;
/** Rows that are far from a block may add this many times the negligible mass, as a share of its prediction. */
const FAR_SHARE: number = 100;
/** A tail is thin with this many times the negligible mass, unless that is more than the second. */
const THIN_TAIL: number = 1e6;
const THICKEST_THIN_TAIL: number = 2e-7;
/** The least mass of a row beside which thin tails are left out. */
const HEAVY: number = 0.02;

// The masses in hand. Row j has the mass at `masses` + j, and the core is what lies between the two thin tails.
let masses: Address = 0;
let firstRow: int = 0;
let endRow: int = 0;
let firstOfCore: int = 0;
let endOfCore: int = 0;
let heaviest: int = 0;
let farShare: number = 0;

/** The first of the `count` masses is that of row `index`. */
export function selectMasses(first: Address, count: int, index: int, negligible: number): void {
  masses = first - index;
  firstRow = index;
  endRow = index + count;
  // A coarse lattice has no thin tails to speak of, and its search needs a smooth likelihood.
  const thin: number = THIN_TAIL * negligible < THICKEST_THIN_TAIL ? THIN_TAIL * negligible : 0;
  farShare = Math.max(thin, FAR_SHARE * negligible);
  let low = firstRow;
  for (let sum = load(masses + low); sum < thin && low + 1 < endRow; sum += load(masses + low)) low++;
  let high = endRow - 1;
  for (let sum = load(masses + high); sum < thin && high > low; sum += load(masses + high)) high--;
  firstOfCore = low;
  endOfCore = high + 1;
  // Any row with much of the mass will do, so the climb may stop at a lesser mode.
  let top = (low + high) >> 1;
  while (top < high && load(masses + top + 1) > load(masses + top)) top++;
  while (top > low && load(masses + top - 1) > load(masses + top)) top--;
  heaviest = top;
  if (load(masses + top) > HEAVY) return;
  firstOfCore = firstRow;
  endOfCore = endRow;
}

/** The share of column i's prediction that is left this many columns further in the direction of `way`. 1 if that is not known. */
export function fallBeyond(i: int, way: number, distance: number): number {
  const gap = way * (toReal(i) - toReal(heaviest) * rowStride());
  return gap > 0 && load(masses + heaviest) > HEAVY ? entryRatio(gap + distance, gap) : 1;
}

/** Writes one block of the product of these rows, whose entries begin at `entries` + row * BLOCK. */
// @inline
function multiplyBlock(from: int, to: int, entries: Address, target: Address): void {
  const end = masses + to;
  for (let i = 0; i < BLOCK; i += 4 * LANES) {
    let first = splat(0);
    let second = splat(0);
    let third = splat(0);
    let fourth = splat(0);
    for (let at = masses + from, entry = entries + from * BLOCK + i; at < end; at++, entry += BLOCK) {
      const mass = loadSplat(at);
      first += mass * loadLanes(entry);
      second += mass * loadLanes(entry + LANES);
      third += mass * loadLanes(entry + 2 * LANES);
      fourth += mass * loadLanes(entry + 3 * LANES);
    }
    storeLanes(target + i, first);
    storeLanes(target + i + LANES, second);
    storeLanes(target + i + 2 * LANES, third);
    storeLanes(target + i + 3 * LANES, fourth);
  }
}

/** The mass of the row nearest to column i, or zero if there is none. */
function massNear(i: int): number {
  const j = Math.floor(toReal(i) / rowStride() + 0.5);
  return j >= toReal(firstRow) && j < toReal(endRow) ? load(masses + toInt(j)) : 0;
}

/** The number of rows from the block at column i beyond which all the mass together adds less than the far share to it. */
function rowsThatCount(i: int): number {
  const near = Math.min(massNear(i), massNear(i + BLOCK - 1));
  return (reachOf(farShare * near) + toReal(BLOCK >> 1)) / Math.abs(rowStride());
}

/** Writes to target + i the predicted mass of each column i from `from` to `to`, in whole blocks. */
export function predict(from: int, to: int, target: Address): void {
  const count = endRow - firstRow;
  const isKept = firstRow >= -REACH && endRow <= REACH && from >= -REACH && to <= REACH;
  const marked = mark();
  const rows = isKept ? keep(firstRow, endRow, from, to) : allocateUncleared(count * BLOCK);
  const rowsPerColumn = 1 / rowStride();
  const halfBlock = toReal(BLOCK >> 1) * Math.abs(rowsPerColumn);
  for (let i = from; i < to; i += BLOCK) {
    const middle = (toReal(i) + toReal(BLOCK - 1) / 2) * rowsPerColumn;
    // A thin tail adds next to nothing to a column that is nearer to the heaviest row than to that tail.
    let first = 2 * (middle - halfBlock) > toReal(firstOfCore + heaviest) ? firstOfCore : firstRow;
    let end = 2 * (middle + halfBlock) < toReal(endOfCore - 1 + heaviest) ? endOfCore : endRow;
    if (count > MANY_ROWS && rowStride() !== 0) {
      const reach = rowsThatCount(i);
      first = toInt(Math.max(toReal(first), Math.floor(middle - reach)));
      end = toInt(Math.min(toReal(end), Math.ceil(middle + reach) + 1));
    }
    const entries = isKept ? rows + i * PITCH : rows - first * BLOCK;
    if (!isKept) fill(entries, 0, first, end, i, i + BLOCK);
    multiplyBlock(first, end, entries, target + i);
  }
  release(marked);
}
