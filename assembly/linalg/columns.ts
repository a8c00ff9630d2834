// Complex matrices, column after column. A column of n rows holds its real parts, then its imaginary
// parts, each in a plane of `planeOf(n)` doubles. Zeros fill the rest of a plane, so loops run past
// the last row instead of handling an odd one.
import { allocate } from "../arena.ts";
import { type Address, type int, LANES, loadLanes, splat, storeLanes, sumLanes } from "../primitives.ts";

export function planeOf(rows: int): int {
  return (rows + 2) & ~1;
}

export function allocateColumns(rows: int, columns: int): Address {
  return allocate(2 * planeOf(rows) * columns);
}

export function columnOf(matrix: Address, rows: int, index: int): Address {
  return matrix + 2 * planeOf(rows) * index;
}

/** The imaginary part of the last `dot`: a kernel can return only one number. */
export let dotImaginary: number = 0;

/** The real part of u* v, over the rows from `first` on. */
export function dot(u: Address, v: Address, first: int, rows: int): number {
  const plane = planeOf(rows);
  let re = splat(0);
  let im = splat(0);
  for (let i = first; i < rows; i += LANES) {
    const uRe = loadLanes(u + i);
    const uIm = loadLanes(u + plane + i);
    const vRe = loadLanes(v + i);
    const vIm = loadLanes(v + plane + i);
    re += uRe * vRe + uIm * vIm;
    im += uRe * vIm - uIm * vRe;
  }
  dotImaginary = sumLanes(im);
  return sumLanes(re);
}

/** target += (re + i im) source, over the rows from `first` on. */
export function addMultiple(target: Address, re: number, im: number, source: Address, first: int, rows: int): void {
  const plane = planeOf(rows);
  const factorRe = splat(re);
  const factorIm = splat(im);
  for (let i = first; i < rows; i += LANES) {
    const sourceRe = loadLanes(source + i);
    const sourceIm = loadLanes(source + plane + i);
    storeLanes(target + i, loadLanes(target + i) + (factorRe * sourceRe - factorIm * sourceIm));
    storeLanes(target + plane + i, loadLanes(target + plane + i) + (factorRe * sourceIm + factorIm * sourceRe));
  }
}
