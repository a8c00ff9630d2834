// The convolution of convolve.ts in the usual case: the default noise, whose series has five terms, and values
// that need no scaling. With the loops over the terms written out, it takes half the operations.
import { allocate, allocateUncleared, copyOf, countOf, lengthOf, shorten } from "../arena.ts";
import {
  type Address,
  expLanes,
  type int,
  LANES,
  type Lanes,
  load,
  loadLanes,
  loadSplat,
  logLanes,
  splat,
  store,
  storeLanes,
  toReal,
} from "../primitives.ts";
import { GROUP, groupsOf } from "./groups.ts";

/** One complex term of a series, for every lane. */
export const TERM: int = 2 * LANES;
/** The number of terms, r. */
export const SHORT: int = 5;
/** A result within this factor of one has lost nothing that matters to overflow or underflow. */
const PLAIN: number = 1e200;

// A row for each distinct root: its real part, 1 / drop, and what `storePowerSums` needs of rho = -2 width / drop.
const ROW: int = 8;

function appendRows(roots: Address, sign: number, width: number, first: Address): Address {
  const groups = groupsOf(roots, lengthOf(roots));
  const end = groups + lengthOf(groups);
  let row = first;
  for (let group = groups; group < end; group += GROUP, row += ROW) {
    const inverse = 1 / (width + load(group + 1));
    const rho = -2 * width * inverse;
    store(row, load(group));
    store(row + 1, inverse);
    store(row + 2, 2 * rho);
    store(row + 3, 0.5 * sign * load(group + 2));
    store(row + 4, rho);
    store(row + 5, 1.5 * rho);
    store(row + 6, 0.5 * rho);
    store(row + 7, 0.5 * rho * rho);
  }
  return row;
}

/** The sums of `addPowerSums`. Each v lies on the circle |v|^2 = rho Re v, so its powers are short polynomials in Re v. */
function storePowerSums(rows: Address, x: Lanes, sums: Address): void {
  const end = rows + lengthOf(rows);
  let re1 = splat(0);
  let im1 = splat(0);
  let re2 = splat(0);
  let im2 = splat(0);
  let re3 = splat(0);
  let im3 = splat(0);
  let re4 = splat(0);
  let im4 = splat(0);
  for (let row = rows; row < end; row += ROW) {
    const cotangent = (loadSplat(row) - x) * loadSplat(row + 1);
    const twiceRe = loadSplat(row + 2) / (cotangent * cotangent + splat(1));
    const re = twiceRe * loadSplat(row + 3);
    const im = re * cotangent;
    const gap = twiceRe - loadSplat(row + 4);
    re1 += re;
    im1 += im;
    re2 += re * gap;
    const nextRe = re * twiceRe;
    const nextIm = im * twiceRe;
    im2 += nextIm;
    re3 += nextRe * (twiceRe - loadSplat(row + 5));
    im3 += nextIm * (twiceRe - loadSplat(row + 6));
    re4 += nextRe * (gap * gap - loadSplat(row + 7));
    im4 += nextIm * (twiceRe * gap);
  }
  storeLanes(sums + TERM, re1);
  storeLanes(sums + TERM + LANES, im1);
  storeLanes(sums + 2 * TERM, re2);
  storeLanes(sums + 2 * TERM + LANES, im2);
  storeLanes(sums + 3 * TERM, re3);
  storeLanes(sums + 3 * TERM + LANES, im3);
  storeLanes(sums + 4 * TERM, re4);
  storeLanes(sums + 4 * TERM + LANES, im4);
}

/** The real part of power sum j times term k. */
// @inline
function productRe(sums: Address, j: int, series: Address, k: int): Lanes {
  const sum = sums + j * TERM;
  const term = series + k * TERM;
  return loadLanes(sum) * loadLanes(term) - loadLanes(sum + LANES) * loadLanes(term + LANES);
}

// @inline
function productIm(sums: Address, j: int, series: Address, k: int): Lanes {
  const sum = sums + j * TERM;
  const term = series + k * TERM;
  return loadLanes(sum) * loadLanes(term + LANES) + loadLanes(sum + LANES) * loadLanes(term);
}

/** `seriesFromPowerSums`, written out. */
function completeSeries(p: Address, s: Address): void {
  storeLanes(s + TERM, productRe(p, 1, s, 0));
  storeLanes(s + TERM + LANES, productIm(p, 1, s, 0));
  storeLanes(s + 2 * TERM, splat(0.5) * (productRe(p, 2, s, 0) + productRe(p, 1, s, 1)));
  storeLanes(s + 2 * TERM + LANES, splat(0.5) * (productIm(p, 2, s, 0) + productIm(p, 1, s, 1)));
  const third = splat(1.0 / 3);
  storeLanes(s + 3 * TERM, third * (productRe(p, 3, s, 0) + productRe(p, 2, s, 1) + productRe(p, 1, s, 2)));
  storeLanes(s + 3 * TERM + LANES, third * (productIm(p, 3, s, 0) + productIm(p, 2, s, 1) + productIm(p, 1, s, 2)));
  const re = productRe(p, 4, s, 0) + productRe(p, 3, s, 1) + productRe(p, 2, s, 2) + productRe(p, 1, s, 3);
  const im = productIm(p, 4, s, 0) + productIm(p, 3, s, 1) + productIm(p, 2, s, 2) + productIm(p, 1, s, 3);
  storeLanes(s + 4 * TERM, splat(0.25) * re);
  storeLanes(s + 4 * TERM + LANES, splat(0.25) * im);
}

/**
 * Turns the real or the imaginary part of a series in h into one in 2h + 1, by Horner's scheme.
 * Returns the sum of the squares of its terms in the Laguerre basis, as `principalNorm` finds them.
 */
// @inline
function recentre(part: Address): Lanes {
  const s0 = loadLanes(part);
  const s1 = loadLanes(part + TERM);
  const s2 = loadLanes(part + 2 * TERM);
  const s3 = loadLanes(part + 3 * TERM);
  const s4 = loadLanes(part + 4 * TERM);
  const c4 = splat(0.0625) * s4;
  const a3 = splat(0.125) * s3 - c4;
  const a2 = splat(0.25) * s2 - a3;
  const a1 = splat(0.5) * s1 - a2;
  const b3 = a3 - c4;
  const b2 = a2 - b3;
  storeLanes(part, s0 - a1);
  storeLanes(part + TERM, a1 - b2);
  storeLanes(part + 2 * TERM, b2 - (b3 - c4));
  storeLanes(part + 3 * TERM, b3 - c4 - c4);
  storeLanes(part + 4 * TERM, c4);

  const d1 = s1 - s0;
  const e1 = d1 - s0;
  const f1 = e1 - s0;
  const d2 = s2 - d1;
  const e2 = d2 - e1;
  const d3 = s3 - d2;
  return s0 * s0 + (f1 - s0) * (f1 - s0) + (e2 - f1) * (e2 - f1) + (d3 - e2) * (d3 - e2) + (s4 - d3) * (s4 - d3);
}

/**
 * The squared norm of (K - series) / (2h)^r. On the line 2h + 1 is i y with a real y, which halves Horner's work.
 * Both x and the rule's nodes are in units of the width.
 */
function remainderNorm(rule: Address, series: Address, x: Lanes): Lanes {
  const end = rule + lengthOf(rule);
  const re0 = loadLanes(series);
  const im0 = loadLanes(series + LANES);
  const re1 = loadLanes(series + TERM);
  const im1 = loadLanes(series + TERM + LANES);
  const re2 = loadLanes(series + 2 * TERM);
  const im2 = loadLanes(series + 2 * TERM + LANES);
  const re3 = loadLanes(series + 3 * TERM);
  const im3 = loadLanes(series + 3 * TERM + LANES);
  const re4 = loadLanes(series + 4 * TERM);
  const im4 = loadLanes(series + 4 * TERM + LANES);
  let total = splat(0);
  for (let node = rule; node < end; node += 4) {
    const y = loadSplat(node) - x;
    const square = y * y;
    const re = loadSplat(node + 2) - re0 + square * (re2 - square * re4) + y * (im1 - square * im3);
    const im = loadSplat(node + 3) - im0 + square * (im2 - square * im4) - y * (re1 - square * re3);
    const size = square + splat(1);
    total += (loadSplat(node + 1) * (re * re + im * im)) / (size * size * (size * size) * size);
  }
  return total;
}

/** As `convolveAt`, given K(x - i width) as (re + i im) exp(logScale). Returns false if a value needs scaling. */
export function convolveShort(
  zeros: Address,
  poles: Address,
  logGain: number,
  rule: Address,
  width: number,
  points: Address,
  re: Address,
  im: Address,
  logScale: Address,
  logValues: Address,
): boolean {
  const total = lengthOf(points);
  const rows = allocateUncleared(ROW * (countOf(zeros) + countOf(poles)));
  shorten(rows, appendRows(zeros, -1, width, appendRows(poles, 1, width, rows)) - rows);
  const sums = allocate(SHORT * TERM);
  const series = allocate(SHORT * TERM);
  const scaled = copyOf(rule);
  for (let node = scaled; node < scaled + lengthOf(scaled); node += 4) store(node, load(node) / width);
  for (let j = 0; j < total; j += LANES)
    storeLanes(logValues + j, expLanes(loadLanes(logScale + j) + splat(logGain / 2)));
  for (let j = 0; j < total; j += LANES) {
    const x = loadLanes(points + j);
    storeLanes(series, loadLanes(re + j) * loadLanes(logValues + j));
    storeLanes(series + LANES, loadLanes(im + j) * loadLanes(logValues + j));
    storePowerSums(rows, x, sums);
    completeSeries(sums, series);
    const principal =
      splat((4 * Math.PI * width) / toReal(1 << (2 * SHORT))) * (recentre(series) + recentre(series + LANES));
    storeLanes(logValues + j, principal + remainderNorm(scaled, series, x / splat(width)));
  }
  for (let j = 0; j < total; j++) if (!(load(logValues + j) < PLAIN && load(logValues + j) > 1 / PLAIN)) return false;
  for (let j = 0; j < total; j += LANES) storeLanes(logValues + j, logLanes(loadLanes(logValues + j)));
  return true;
}
