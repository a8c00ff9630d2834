// Complex division that neither overflows nor underflows on the way.
import { type Address, type int, load } from "../primitives.ts";
import { storeEntry } from "./columns.ts";

/** The imaginary part of the last `divide`. */
export let quotientImaginary: number = 0;

/** The real part of a / b. */
export function divide(aRe: number, aIm: number, bRe: number, bIm: number): number {
  const size = Math.abs(bRe) + Math.abs(bIm);
  const re = bRe / size;
  const im = bIm / size;
  const below = re * bRe + im * bIm;
  quotientImaginary = (aIm * re - aRe * im) / below;
  return (aRe * re + aIm * im) / below;
}

export function divideEntry(entry: Address, plane: int, re: number, im: number): void {
  const quotient = divide(load(entry), load(entry + plane), re, im);
  storeEntry(entry, plane, quotient, quotientImaginary);
}
