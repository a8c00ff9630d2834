// The factor K(x) = prod (x - zero) / prod (x - pole) of a density, at many points and at any size.
import { allocateUncleared, largestSize, lengthOf, mark, release } from "../arena.ts";
import {
  type Address,
  absLanes,
  anyLess,
  type int,
  LANES,
  load,
  loadLanes,
  loadSplat,
  logLanes,
  minInt,
  splat,
  storeLanes,
  toInt,
} from "../primitives.ts";
import { endOfBatch, extremeDistance, firstRepeated, GROUP, groupsOf, safeCount } from "./groups.ts";

/** A product is brought back to one when it is found beyond this. */
const LARGE: number = 1e70;
/** Added to a size, so that a zero on the real line gives 0 and not 0 / 0. */
export const NOT_ZERO: number = 1e-300;

/** Multiplies re + i im by x - i depth - root, for the lone roots from `first` to before `end`. */
function multiplyByLone(first: Address, end: Address, points: Address, depth: number, re: Address, im: Address): void {
  const total = lengthOf(points);
  // Two sets of points at a time, so that one product need not wait for the other's multiplication.
  for (let j = 0; j < total; j += 2 * LANES) {
    const next: int = j + LANES < total ? j + LANES : j;
    const x = loadLanes(points + j);
    const y = loadLanes(points + next);
    let xRe = loadLanes(re + j);
    let xIm = loadLanes(im + j);
    let yRe = loadLanes(re + next);
    let yIm = loadLanes(im + next);
    for (let root = first; root < end; root += GROUP) {
      const drop = splat(depth) + loadSplat(root + 1);
      const xRun = x - loadSplat(root);
      const yRun = y - loadSplat(root);
      const xTurned = xRe * xRun + xIm * drop;
      const yTurned = yRe * yRun + yIm * drop;
      xIm = xIm * xRun - xRe * drop;
      yIm = yIm * yRun - yRe * drop;
      xRe = xTurned;
      yRe = yTurned;
    }
    storeLanes(re + j, xRe);
    storeLanes(im + j, xIm);
    storeLanes(re + next, yRe);
    storeLanes(im + next, yIm);
  }
}

/** The same for one group, by repeated squaring. */
function multiplyByGroup(group: Address, points: Address, depth: number, re: Address, im: Address): void {
  const total = lengthOf(points);
  const count = toInt(load(group + 2));
  for (let j = 0; j < total; j += LANES) {
    let run = loadLanes(points + j) - loadSplat(group);
    let drop = splat(depth) + loadSplat(group + 1);
    let productRe = loadLanes(re + j);
    let productIm = loadLanes(im + j);
    for (let left = count; ; left >>= 1) {
      if ((left & 1) === 1) {
        const turned = productRe * run + productIm * drop;
        productIm = productIm * run - productRe * drop;
        productRe = turned;
      }
      if (left === 1) break;
      const squared = run * run - drop * drop;
      drop *= run + run;
      run = squared;
    }
    storeLanes(re + j, productRe);
    storeLanes(im + j, productIm);
  }
}

/** Moves the size of each extreme product into `logScale`. */
function rescale(re: Address, im: Address, logScale: Address): void {
  const total = lengthOf(re);
  for (let j = 0; j < total; j += LANES) {
    const size = absLanes(loadLanes(re + j)) + absLanes(loadLanes(im + j)) + splat(NOT_ZERO);
    if (!(anyLess(splat(LARGE), size) || anyLess(size, splat(1 / LARGE)))) continue;
    storeLanes(re + j, loadLanes(re + j) / size);
    storeLanes(im + j, loadLanes(im + j) / size);
    storeLanes(logScale + j, loadLanes(logScale + j) + logLanes(size));
  }
}

/** Writes prod (x - i depth - root) as (re + i im) exp(logScale), with re and im within `LARGE` of 1. */
function polynomialAt(
  roots: Address,
  points: Address,
  depth: number,
  re: Address,
  im: Address,
  logScale: Address,
): void {
  const total = lengthOf(points);
  for (let j = 0; j < total; j += LANES) {
    storeLanes(re + j, splat(1));
    storeLanes(im + j, splat(0));
    storeLanes(logScale + j, splat(0));
  }
  const most = safeCount(extremeDistance(roots, largestSize(points) + depth));
  const groups = groupsOf(roots, most);
  const repeated = firstRepeated(groups);
  for (let first = groups; first < groups + lengthOf(groups); ) {
    const end = endOfBatch(groups, first, most);
    if (first < repeated) multiplyByLone(first, minInt(repeated, end), points, depth, re, im);
    for (; first < end; first += GROUP) if (first >= repeated) multiplyByGroup(first, points, depth, re, im);
    rescale(re, im, logScale);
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
  const belowRe = allocateUncleared(total);
  const belowIm = allocateUncleared(total);
  const belowScale = allocateUncleared(total);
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
