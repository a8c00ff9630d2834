// Givens rotations (x, y) <- (c x + s y, c y - conj(s) x), with a real c. One is current at a time.
import {
  type Address,
  gatherLanes,
  type int,
  LANES,
  load,
  loadLanes,
  scatterLanes,
  splat,
  store,
  storeLanes,
} from "../primitives.ts";
import { columnOf, NONE, planeOf, rowsOf } from "./columns.ts";

/** The doubles that a stored rotation takes: c, and the parts of s. */
export const ROTATION: int = 3;
/** Relative to one, a number below this counts as zero: its square would lose digits. */
const TINY: number = 1e-140;

let cosine: number = 1;
let sineRe: number = 0;
let sineIm: number = 0;

/** Makes current the rotation that takes (x, y) to (r, 0). */
export function chooseRotation(xRe: number, xIm: number, yRe: number, yIm: number): void {
  const ySize = Math.abs(yRe) + Math.abs(yIm);
  cosine = 1;
  sineRe = 0;
  sineIm = 0;
  if (ySize === 0) return;
  const size = Math.abs(xRe) + Math.abs(xIm) + ySize;
  const fRe = xRe / size;
  const fIm = xIm / size;
  const gRe = yRe / size;
  const gIm = yIm / size;
  const f = Math.sqrt(fRe * fRe + fIm * fIm);
  const norm = Math.sqrt(fRe * fRe + fIm * fIm + gRe * gRe + gIm * gIm);
  const signRe: number = f < TINY ? 1 : fRe / f;
  const signIm: number = f < TINY ? 0 : fIm / f;
  cosine = f / norm;
  sineRe = (signRe * gRe + signIm * gIm) / norm;
  sineIm = (signIm * gRe - signRe * gIm) / norm;
}

export function storeRotation(at: Address): void {
  store(at, cosine);
  store(at + 1, sineRe);
  store(at + 2, sineIm);
}

/** Turns a rotation of rows into the rotation of columns that undoes it. */
export function conjugateRotation(): void {
  sineIm = -sineIm;
}

/** Rotates two columns down to row `end`. A spare lane may rotate that row too. */
export function rotateColumns(matrix: Address, xIndex: int, yIndex: int, end: int): void {
  if (matrix === NONE) return;
  const rows = rowsOf(matrix);
  const plane = planeOf(rows);
  const x = columnOf(matrix, rows, xIndex);
  const y = columnOf(matrix, rows, yIndex);
  const c = splat(cosine);
  const sRe = splat(sineRe);
  const sIm = splat(sineIm);
  for (let i = 0; i < end; i += LANES) {
    const xRe = loadLanes(x + i);
    const xIm = loadLanes(x + plane + i);
    const yRe = loadLanes(y + i);
    const yIm = loadLanes(y + plane + i);
    storeLanes(x + i, c * xRe + (sRe * yRe - sIm * yIm));
    storeLanes(x + plane + i, c * xIm + (sRe * yIm + sIm * yRe));
    storeLanes(y + i, c * yRe - (sRe * xRe + sIm * xIm));
    storeLanes(y + plane + i, c * yIm - (sRe * xIm - sIm * xRe));
  }
}

export function rotateWholeColumns(matrix: Address, xIndex: int, yIndex: int): void {
  if (matrix !== NONE) rotateColumns(matrix, xIndex, yIndex, rowsOf(matrix));
}

/**
 * Applies `count` stored rotations to the rows (row, row + 1), (row + 1, row + 2) and so on, in the
 * columns from `first` to before `end`. Each lane runs down one column, which suits the cache.
 */
export function rotateRows(matrix: Address, rotations: Address, count: int, row: int, first: int, end: int): void {
  if (matrix === NONE) return;
  const plane = planeOf(rowsOf(matrix));
  const rotationsEnd = rotations + ROTATION * count;
  for (let j = first; j < end; j += LANES) {
    // Without a next column, the spare lane repeats this one.
    const stride: int = j + 1 < end ? 2 * plane : 0;
    let at = matrix + 2 * plane * j + row;
    let xRe = gatherLanes(at, stride);
    let xIm = gatherLanes(at + plane, stride);
    for (let rotation = rotations; rotation < rotationsEnd; rotation += ROTATION, at++) {
      const c = splat(load(rotation));
      const sRe = splat(load(rotation + 1));
      const sIm = splat(load(rotation + 2));
      const yRe = gatherLanes(at + 1, stride);
      const yIm = gatherLanes(at + plane + 1, stride);
      scatterLanes(at, stride, c * xRe + (sRe * yRe - sIm * yIm));
      scatterLanes(at + plane, stride, c * xIm + (sRe * yIm + sIm * yRe));
      const nextRe = c * yRe - (sRe * xRe + sIm * xIm);
      xIm = c * yIm - (sRe * xIm - sIm * xRe);
      xRe = nextRe;
    }
    scatterLanes(at, stride, xRe);
    scatterLanes(at + plane, stride, xIm);
  }
}
