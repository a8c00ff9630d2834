// The shift of a QR or QZ sweep.
import { type Address, type int, load } from "../primitives.ts";
import { entryOf, NONE, planeOf, rowsOf, sizeAt } from "./columns.ts";
import { divide, quotientImaginary } from "./divide.ts";
import { chooseRotation } from "./rotation.ts";

/** Every so many sweeps without a deflation, an exceptional shift breaks a cycle. */
const EXCEPTIONAL_EVERY: int = 10;

let shiftRe: number = 0;
let shiftIm: number = 0;
/** The imaginary part of the last `overDiagonal`. */
let ratioIm: number = 0;

/** The real part of matrix[i, j] / T[j, j]. */
function overDiagonal(matrix: Address, t: Address, i: int, j: int): number {
  const plane = planeOf(rowsOf(matrix));
  const entry = entryOf(matrix, i, j);
  ratioIm = load(entry + plane);
  if (t === NONE) return load(entry);
  const re = divide(load(entry), ratioIm, load(entryOf(t, j, j)), load(entryOf(t, j, j) + plane));
  ratioIm = quotientImaginary;
  return re;
}

/** Sets the shift to the eigenvalue of [a b; c d] that is nearer to d: d - b c / (h + sqrt(h^2 + b c)), h = (a - d) / 2. */
function nearerEigenvalue(hRe: number, hIm: number, bcRe: number, bcIm: number, dRe: number, dIm: number): void {
  const squareRe = hRe * hRe - hIm * hIm + bcRe;
  const squareIm = 2 * hRe * hIm + bcIm;
  const larger = Math.sqrt((Math.hypot(squareRe, squareIm) + Math.abs(squareRe)) / 2);
  const smaller: number = larger === 0 ? 0 : squareIm / (2 * larger);
  const rootRe = squareRe >= 0 ? larger : smaller;
  const rootIm = squareRe >= 0 ? smaller : larger;
  const sign: number = rootRe * hRe + rootIm * hIm < 0 ? -1 : 1;
  shiftRe = dRe;
  shiftIm = dIm;
  if (bcRe === 0 && bcIm === 0) return;
  shiftRe -= divide(bcRe, bcIm, hRe + sign * rootRe, hIm + sign * rootIm);
  shiftIm -= quotientImaginary;
}

/** Wilkinson's shift, from the last two rows of S T^-1 in the active block. */
function chooseShift(s: Address, t: Address, last: int): void {
  const aRe = overDiagonal(s, t, last - 1, last - 1);
  const aIm = ratioIm;
  const cRe = overDiagonal(s, t, last, last - 1);
  const cIm = ratioIm;
  const uRe: number = t === NONE ? 0 : overDiagonal(t, t, last - 1, last);
  const uIm: number = t === NONE ? 0 : ratioIm;
  const bRe = overDiagonal(s, t, last - 1, last) - (aRe * uRe - aIm * uIm);
  const bIm = ratioIm - (aRe * uIm + aIm * uRe);
  const dRe = overDiagonal(s, t, last, last) - (cRe * uRe - cIm * uIm);
  const dIm = ratioIm - (cRe * uIm + cIm * uRe);
  nearerEigenvalue((aRe - dRe) / 2, (aIm - dIm) / 2, bRe * cRe - bIm * cIm, bRe * cIm + bIm * cRe, dRe, dIm);
}

/** Makes current the rotation that starts a sweep over the rows `first` to `last`, after `sweeps` without a deflation. */
export function chooseFirstRotation(s: Address, t: Address, first: int, last: int, sweeps: int): void {
  const plane = planeOf(rowsOf(s));
  chooseShift(s, t, last);
  if (sweeps % EXCEPTIONAL_EVERY === EXCEPTIONAL_EVERY - 1) {
    const below: number = t === NONE ? 1 : sizeAt(entryOf(t, last - 1, last - 1), plane);
    const kick = sizeAt(entryOf(s, last, last - 1), plane) / below;
    shiftRe += 0.75 * kick;
    shiftIm += 0.44 * kick;
  }
  const topRe = overDiagonal(s, t, first, first) - shiftRe;
  const topIm = ratioIm - shiftIm;
  const belowRe = overDiagonal(s, t, first + 1, first);
  chooseRotation(topRe, topIm, belowRe, ratioIm);
}
