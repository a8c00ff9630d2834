// The matrix that moves masses from one lattice to the next. Row j is the noise's density about j times the stride,
// in units of the new spacing. The lattice drifts with the state's known shifts, so one matrix serves every step.
// The columns are stored in blocks, so that a product reads memory in order. A block begins at a column i that is a
// multiple of its size, and its entries of row j begin at matrix + i * pitch + j * BLOCK.
import { WORKSPACE } from "../arena.ts";
import { studentShape } from "../model/student.ts";
import {
  type Address,
  type int,
  LANES,
  lane,
  load,
  ramp,
  splat,
  store,
  storeLanes,
  toInt,
  toReal,
} from "../primitives.ts";
import { wholePower } from "../whole-power.ts";
import { PEAK, POWER, WIDTH } from "./layout.ts";

/** The points that are computed together. */
export const BLOCK: int = 8;
/** Rows and columns within this of zero are kept between calls. The others are worked out each time, to the same digits. */
export const REACH: int = 768;
/** A little more than the height, so that the columns do not crowd into the same lines of the processor's cache. */
export const PITCH: int = 2 * REACH + BLOCK;
/** A row is mended at its nearest point, and at this many on each side. */
const MENDED: int = 2;

// The matrix in hand, and the part of it that has been worked out.
let stride: number = 0;
let peak: number = 0;
let width: number = 0;
let power: int = 0;
let firstRow: int = 0;
let endRow: int = 0;
let firstColumn: int = 0;
let endColumn: int = 0;

// Twice the characteristic function and its first four derivatives, at the lattice's own frequency of 2 pi.
let alias0: number = 0;
let alias1: number = 0;
let alias2: number = 0;
let alias3: number = 0;
let alias4: number = 0;

/** The characteristic function is exp(-z) times a polynomial in z = width * frequency. Each derivative takes D - 1 of that. */
function findAliases(): void {
  const z = 2 * Math.PI * width;
  alias0 = 0;
  alias1 = 0;
  alias2 = 0;
  alias3 = 0;
  alias4 = 0;
  let term = 2 * Math.exp(-z);
  for (let i = 0; i < power; i++) {
    const k = toReal(i);
    if (i > 0) term *= (2 * z * (toReal(power) - k)) / (k * (2 * toReal(power) - 1 - k));
    const first = k / z;
    const second = (first * (k - 1)) / z;
    const third = (second * (k - 2)) / z;
    const fourth = (third * (k - 3)) / z;
    alias0 += term;
    alias1 += term * width * (first - 1);
    alias2 += term * width * width * (second - 2 * first + 1);
    alias3 += term * width * width * width * (third - 3 * second + 3 * first - 1);
    alias4 += term * width * width * width * width * (fourth - 4 * third + 6 * second - 4 * first + 1);
  }
}

/** Makes the matrix that of `noise` on this spacing. The old points lie `newStride` new ones apart. */
export function selectTransition(noise: Address, spacing: number, newStride: number): void {
  const newWidth = load(noise + WIDTH) / spacing;
  const newPower = toInt(load(noise + POWER));
  const newPeak = load(noise + PEAK) * spacing;
  if (newStride === stride && newWidth === width && newPower === power && newPeak === peak) return;
  stride = newStride;
  width = newWidth;
  power = newPower;
  peak = newPeak;
  endRow = firstRow;
  findAliases();
}

// @inline
function entryOf(row: Address, pitch: int, column: int): Address {
  return row + (column & -BLOCK) * pitch + (column & (BLOCK - 1));
}

/**
 * By Poisson's formula, a row's moments are off by the aliases, turned by the row's offset from its nearest point. This takes
 * that error, up to the fourth moment, off the points around it: each one's share is the error of its Lagrange polynomial.
 */
function mend(row: Address, pitch: int, nearest: int, offset: number, from: int, to: int): void {
  const cosine = Math.cos(2 * Math.PI * offset);
  const sine = Math.sin(2 * Math.PI * offset);
  for (let k = -MENDED; k <= MENDED; k++) {
    if (nearest + k < from || nearest + k >= to) continue;
    let error0 = alias0 * cosine;
    let error1 = alias1 * sine;
    let error2 = -alias2 * cosine;
    let error3 = -alias3 * sine;
    let denominator: number = 1;
    for (let other = -MENDED; other <= MENDED; other++) {
      if (other === k) continue;
      const root = toReal(other) - offset;
      error0 = error1 - root * error0;
      error1 = error2 - root * error1;
      error2 = error3 - root * error2;
      error3 = alias4 * cosine - root * error3;
      denominator *= toReal(k - other);
    }
    const entry = entryOf(row, pitch, nearest + k);
    store(entry, load(entry) - error0 / denominator);
  }
}

/** Writes the entries of these rows and columns to the matrix. The columns are whole blocks. */
export function fill(matrix: Address, pitch: int, fromRow: int, toRow: int, from: int, to: int): void {
  const inverse = splat(1 / width);
  for (let j = fromRow; j < toRow; j++) {
    const row = matrix + j * BLOCK;
    const centre = toReal(j) * stride;
    for (let i = from; i < to; i += LANES)
      storeLanes(entryOf(row, pitch, i), splat(peak) * studentShape((ramp(i) - splat(centre)) * inverse, power));
    const nearest = Math.floor(centre + 0.5);
    const isNear = nearest >= toReal(from - MENDED) && nearest < toReal(to + MENDED);
    if (isNear && alias0 > 1e-17) mend(row, pitch, toInt(nearest), centre - nearest, from, to);
  }
}

/** Grows the kept part to hold these rows and columns, and gives the place of row 0 and column 0. */
export function keep(fromRow: int, toRow: int, from: int, to: int): Address {
  const matrix = WORKSPACE + REACH * PITCH + REACH * BLOCK;
  if (endRow === firstRow) {
    firstRow = fromRow;
    endRow = fromRow;
    firstColumn = from;
    endColumn = firstColumn;
  }
  if (from < firstColumn) {
    fill(matrix, PITCH, firstRow, endRow, from, firstColumn);
    firstColumn = from;
  }
  if (to > endColumn) {
    fill(matrix, PITCH, firstRow, endRow, endColumn, to);
    endColumn = to;
  }
  if (fromRow < firstRow) {
    fill(matrix, PITCH, fromRow, firstRow, firstColumn, endColumn);
    firstRow = fromRow;
  }
  if (toRow > endRow) {
    fill(matrix, PITCH, endRow, toRow, firstColumn, endColumn);
    endRow = toRow;
  }
  return matrix;
}

/** The distance between rows, in columns. */
export function rowStride(): number {
  return stride;
}

/** The distance, in columns, beyond which an entry is below this share of the peak. */
export function reachOf(share: number): number {
  return width * Math.exp(-Math.log(share) / toReal(2 * power));
}

/** The entry that is `far` columns from its row's centre, over the one that is `near`. */
export function entryRatio(far: number, near: number): number {
  return lane(wholePower(splat((width * width + near * near) / (width * width + far * far)), power), 0);
}
