// The factor K(x) = prod (x - zero) / prod (x - pole) of a density, at many points and at any size.
import { allocate, lengthOf, mark, release } from "../arena.ts";
import {
  type Address,
  absLanes,
  anyLess,
  LANES,
  load,
  loadLanes,
  logLanes,
  minInt,
  splat,
  storeLanes,
} from "../primitives.ts";

/** Between two looks at its size a product takes four factors, each of them within 1e-50 to 1e50. */
const LARGE: number = 1e50;
/** Added to a size, so that a zero on the real line gives 0 and not 0 / 0. */
export const NOT_ZERO: number = 1e-300;

/** Writes prod (x - i depth - root) as (re + i im) exp(logScale), with re and im within `LARGE` of 1. */
function polynomialAt(
  roots: Address,
  points: Address,
  depth: number,
  re: Address,
  im: Address,
  logScale: Address,
): void {
  const end = roots + lengthOf(roots);
  const total = lengthOf(points);
  for (let j = 0; j < total; j += LANES) {
    const x = loadLanes(points + j);
    let productRe = splat(1);
    let productIm = splat(0);
    let taken = splat(0);
    for (let root = roots; root < end; ) {
      for (const stop = minInt(root + 8, end); root < stop; root += 2) {
        const run = x - splat(load(root));
        const drop = splat(depth + load(root + 1));
        const turnedRe = productRe * run + productIm * drop;
        productIm = productIm * run - productRe * drop;
        productRe = turnedRe;
      }
      const size = absLanes(productRe) + absLanes(productIm) + splat(NOT_ZERO);
      if (anyLess(splat(LARGE), size) || anyLess(size, splat(1 / LARGE))) {
        productRe /= size;
        productIm /= size;
        taken += logLanes(size);
      }
    }
    storeLanes(re + j, productRe);
    storeLanes(im + j, productIm);
    storeLanes(logScale + j, taken);
  }
}

/** Writes K(x - i depth) as (re + i im) exp(logScale). The squares of re and im stay in range. */
export function factorAt(
  zeros: Address,
  poles: Address,
  points: Address,
  depth: number,
  re: Address,
  im: Address,
  logScale: Address,
): void {
  const marked = mark();
  const total = lengthOf(points);
  const belowRe = allocate(total);
  const belowIm = allocate(total);
  const belowScale = allocate(total);
  polynomialAt(zeros, points, depth, re, im, logScale);
  polynomialAt(poles, points, depth, belowRe, belowIm, belowScale);
  for (let j = 0; j < total; j += LANES) {
    const nRe = loadLanes(re + j);
    const nIm = loadLanes(im + j);
    const dRe = loadLanes(belowRe + j);
    const dIm = loadLanes(belowIm + j);
    const inverse = splat(1) / (dRe * dRe + dIm * dIm);
    storeLanes(re + j, (nRe * dRe + nIm * dIm) * inverse);
    storeLanes(im + j, (nIm * dRe - nRe * dIm) * inverse);
    storeLanes(logScale + j, loadLanes(logScale + j) - loadLanes(belowScale + j));
  }
  release(marked);
}
