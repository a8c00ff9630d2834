// The factor K(x) = prod (x - zero) / prod (x - pole) of a density, at many points and at any size.
import { largestSize, lengthOf, mark, release } from "../arena.ts";
import {
  type Address,
  absLanes,
  type int,
  LANES,
  type Lanes,
  load,
  loadLanes,
  loadSplat,
  logOfUnit,
  splat,
  store,
  storeLanes,
  toInt,
  unitOf,
} from "../primitives.ts";
import { endOfBatch, extremeDistance, GROUP, groupsOf, safeCount } from "./groups.ts";

/** Added to a size, so that a zero on the real line gives 0 and not 0 / 0. */
export const NOT_ZERO: number = 1e-300;

/** Multiplies the values at `re` and `im` by a power, and moves their size into `exponent`. */
// @inline
function multiplyByPower(baseRe: Lanes, baseIm: Lanes, power: int, re: Address, im: Address, exponent: Address): void {
  let productRe = loadLanes(re);
  let productIm = loadLanes(im);
  for (let left = power; ; left >>= 1) {
    if ((left & 1) === 1) {
      const turned = productRe * baseRe - productIm * baseIm;
      productIm = productIm * baseRe + productRe * baseIm;
      productRe = turned;
    }
    if (left === 1) break;
    const squared = baseRe * baseRe - baseIm * baseIm;
    baseIm *= baseRe + baseRe;
    baseRe = squared;
  }
  const unit = unitOf(absLanes(productRe) + absLanes(productIm) + splat(NOT_ZERO));
  storeLanes(re, productRe / unit);
  storeLanes(im, productIm / unit);
  storeLanes(exponent, loadLanes(exponent) + logOfUnit(unit));
}

/** Multiplies (re + i im) 2^exponent by prod (x - i depth - root). */
function multiply(roots: Address, points: Address, depth: number, re: Address, im: Address, exponent: Address): void {
  const total = lengthOf(points);
  const most = safeCount(extremeDistance(roots, largestSize(points) + depth));
  const groups = groupsOf(roots, most);
  const groupsEnd = groups + lengthOf(groups);
  for (let group = groups; group < groupsEnd; group += GROUP) store(group + 1, -depth - load(group + 1));
  for (let first = groups; first < groupsEnd; ) {
    const power = toInt(load(first + 2));
    const end = endOfBatch(groups, first, power, most);
    // Two sets of points at a time, so that one product need not wait for the other's multiplication.
    for (let j = 0; j < total; j += 2 * LANES) {
      const next: int = j + LANES;
      const x = loadLanes(points + j);
      const y = loadLanes(points + next);
      let xRe = x - loadSplat(first);
      let yRe = y - loadSplat(first);
      let xIm = loadSplat(first + 1);
      let yIm = xIm;
      for (let group = first + GROUP; group < end; group += GROUP) {
        const rise = loadSplat(group + 1);
        const xRun = x - loadSplat(group);
        const yRun = y - loadSplat(group);
        const xTurned = xRe * xRun - xIm * rise;
        const yTurned = yRe * yRun - yIm * rise;
        xIm = xIm * xRun + xRe * rise;
        yIm = yIm * yRun + yRe * rise;
        xRe = xTurned;
        yRe = yTurned;
      }
      multiplyByPower(xRe, xIm, power, re + j, im + j, exponent + j);
      if (next < total) multiplyByPower(yRe, yIm, power, re + next, im + next, exponent + next);
    }
    first = end;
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
  for (let j = 0; j < total; j += LANES) {
    storeLanes(re + j, splat(1));
    storeLanes(im + j, splat(0));
    storeLanes(logScale + j, splat(0));
  }
  multiply(poles, points, depth, re, im, logScale);
  for (let j = 0; j < total; j += LANES) {
    const square = loadLanes(re + j) * loadLanes(re + j) + loadLanes(im + j) * loadLanes(im + j);
    storeLanes(re + j, loadLanes(re + j) / square);
    storeLanes(im + j, -loadLanes(im + j) / square);
    storeLanes(logScale + j, -loadLanes(logScale + j));
  }
  multiply(zeros, points, depth, re, im, logScale);
  for (let j = 0; j < total; j += LANES) storeLanes(logScale + j, splat(Math.LN2) * loadLanes(logScale + j));
  release(marked);
}
