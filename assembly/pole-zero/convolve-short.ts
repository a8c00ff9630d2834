// The convolution of convolve.ts in the usual case: a series of at most five terms, which stay in registers,
// and values that need no scaling.
import { allocateUncleared, allocate, lengthOf, countOf, shorten } from "../arena.ts";
import { type int, type Address, type Lanes, LANES, load, store, loadLanes, loadSplat, storeLanes, toReal, splat, logLanes, expLanes } from "../primitives.ts";
import { wholePower } from "../whole-power.ts";
import { GROUP, groupsOf } from "./groups.ts";
import { principalNorm, seriesFromPowerSums, TERM } from "./series.ts";

/** The most terms. */
export const SHORT: int = 5;
/** No part that matters to a result within this factor of one has left the doubles. */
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

/** Copies one part of a series in h as a series in h + 1/2, by Horner's scheme. */
// @inline
function recentre(part: Address, shifted: Address): void {
  const c1 = loadLanes(part + TERM);
  const c4 = loadLanes(part + 4 * TERM);
  const half = splat(0.5);
  const step = half * c4;
  const a3 = loadLanes(part + 3 * TERM) - step;
  const a2 = loadLanes(part + 2 * TERM) - half * a3;
  const a1 = c1 - half * a2;
  const b3 = a3 - step;
  const b2 = a2 - half * b3;
  storeLanes(shifted, loadLanes(part) - half * a1);
  storeLanes(shifted + TERM, a1 - half * b2);
  storeLanes(shifted + 2 * TERM, b2 - half * (b3 - step));
  storeLanes(shifted + 3 * TERM, b3 - step - step);
  storeLanes(shifted + 4 * TERM, c4);
}

/** The squared norm of (K - series) / h^r. On the line h + 1/2 is i y with a real y, which halves Horner's work. */
// @inline
function remainderNorm(rule: Address, shifted: Address, x: Lanes, width: number, power: int): Lanes {
  const end = rule + lengthOf(rule);
  const scale = splat(0.5 / width);
  let total = splat(0);
  for (let node = rule; node < end; node += 4) {
    const y = (loadSplat(node) - x) * scale;
    const square = y * y;
    const evenRe =
      loadLanes(shifted) - square * (loadLanes(shifted + 2 * TERM) - square * loadLanes(shifted + 4 * TERM));
    const oddIm = loadLanes(shifted + TERM + LANES) - square * loadLanes(shifted + 3 * TERM + LANES);
    const re = loadSplat(node + 2) - evenRe + y * oddIm;
    const evenIm =
      loadLanes(shifted + LANES) -
      square * (loadLanes(shifted + 2 * TERM + LANES) - square * loadLanes(shifted + 4 * TERM + LANES));
    const oddRe = loadLanes(shifted + TERM) - square * loadLanes(shifted + 3 * TERM);
    const im = loadSplat(node + 3) - evenIm - y * oddRe;
    total += (loadSplat(node + 1) * (re * re + im * im)) / wholePower(square + splat(0.25), power);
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
  power: int,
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
  const shifted = allocate(SHORT * TERM);
  for (let j = 0; j < total; j += LANES)
    storeLanes(logValues + j, expLanes(loadLanes(logScale + j) + splat(logGain / 2)));
  for (let j = 0; j < total; j += LANES) {
    const x = loadLanes(points + j);
    storeLanes(series, loadLanes(re + j) * loadLanes(logValues + j));
    storeLanes(series + LANES, loadLanes(im + j) * loadLanes(logValues + j));
    storePowerSums(rows, x, sums);
    seriesFromPowerSums(sums, series, power);
    recentre(series, shifted);
    recentre(series + LANES, shifted + LANES);
    // With a constant for the default noise, the compiler takes the power without a branch.
    const remainder =
      power === SHORT ? remainderNorm(rule, shifted, x, width, SHORT) : remainderNorm(rule, shifted, x, width, power);
    storeLanes(logValues + j, principalNorm(series, power, width) + remainder);
  }
  for (let j = 0; j < total; j++) if (!(load(logValues + j) < PLAIN && load(logValues + j) > 1 / PLAIN)) return false;
  for (let j = 0; j < total; j += LANES)
    storeLanes(logValues + j, logLanes(loadLanes(logValues + j)) - splat(2 * Math.LN2 * toReal(power)));
  return true;
}
