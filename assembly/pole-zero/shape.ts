// |K(x)|^2 on the real line, which needs no complex arithmetic, and its mass.
import { allocateUncleared, largestSize, lengthOf, mark, release } from "../arena.ts";
import {
  type Address,
  absLanes,
  expLanes,
  type int,
  LANES,
  type Lanes,
  largestLane,
  load,
  loadLanes,
  loadSplat,
  logLanes,
  logOfUnit,
  maxLanes,
  minLanes,
  splat,
  store,
  storeLanes,
  sumLanes,
  toInt,
  toReal,
  unitOf,
} from "../primitives.ts";
import { wholePower } from "../whole-power.ts";
import { NOT_ZERO } from "./evaluate.ts";
import { endOfBatch, extremeDistance, GROUP, groupsOf, safeCount } from "./groups.ts";

/** Beyond this distance a square would overflow, and only the tail's power matters. */
const FAR: number = 1e60;

/** Multiplies the value at `ratio` by a power, and moves its size into `exponent`. */
// @inline
function multiplyByPower(base: Lanes, power: int, ratio: Address, exponent: Address): void {
  const product = loadLanes(ratio) * (power === 1 ? base : wholePower(base, power));
  const unit = unitOf(product + splat(NOT_ZERO));
  storeLanes(ratio, product / unit);
  storeLanes(exponent, loadLanes(exponent) + logOfUnit(unit));
}

/** Multiplies ratio 2^exponent by prod |x - root|^2, for points within `reach` of zero. */
function multiply(roots: Address, points: Address, reach: number, ratios: Address, exponents: Address): void {
  const total = lengthOf(points);
  const extreme = extremeDistance(roots, reach);
  const most = safeCount(extreme * extreme);
  const groups = groupsOf(roots, most);
  const groupsEnd = groups + lengthOf(groups);
  for (let group = groups; group < groupsEnd; group += GROUP) store(group + 1, load(group + 1) * load(group + 1));
  for (let first = groups; first < groupsEnd; ) {
    const power = toInt(load(first + 2));
    const end = endOfBatch(groups, first, power, most);
    // Two sets of points at a time, so that one product need not wait for the other's multiplication.
    for (let j = 0; j < total; j += 2 * LANES) {
      const next: int = j + LANES;
      const x = loadLanes(points + j);
      const y = loadLanes(points + next);
      let atX = splat(1);
      let atY = splat(1);
      for (let group = first; group < end; group += GROUP) {
        const re = loadSplat(group);
        atX *= (x - re) * (x - re) + loadSplat(group + 1);
        atY *= (y - re) * (y - re) + loadSplat(group + 1);
      }
      multiplyByPower(atX, power, ratios + j, exponents + j);
      if (next < total) multiplyByPower(atY, power, ratios + next, exponents + next);
    }
    first = end;
  }
}

/** Writes |K(x)|^2 as ratio * exp(logScale), with a ratio that is 0 or far from overflow and underflow. */
export function shapeAt(zeros: Address, poles: Address, points: Address, ratios: Address, logScale: Address): void {
  const marked = mark();
  const total = lengthOf(points);
  const reach = largestSize(points);
  for (let j = 0; j < total; j += LANES) {
    storeLanes(ratios + j, splat(1));
    storeLanes(logScale + j, splat(0));
  }
  multiply(poles, points, Math.min(reach, FAR), ratios, logScale);
  for (let j = 0; j < total; j += LANES) {
    storeLanes(ratios + j, splat(1) / loadLanes(ratios + j));
    storeLanes(logScale + j, -loadLanes(logScale + j));
  }
  multiply(zeros, points, Math.min(reach, FAR), ratios, logScale);
  for (let j = 0; j < total; j += LANES) storeLanes(logScale + j, splat(Math.LN2) * loadLanes(logScale + j));
  for (let j = 0; j < total && reach > FAR; j++) {
    const distance = Math.abs(load(points + j));
    if (!(distance > FAR)) continue;
    store(ratios + j, 1);
    store(logScale + j, toReal(lengthOf(zeros) - lengthOf(poles)) * Math.log(distance));
  }
  release(marked);
}

/** Writes log |K(x)|^2, the log of the density without its gain, at any real points. */
export function logShapeAt(zeros: Address, poles: Address, points: Address, logShape: Address): void {
  const marked = mark();
  const total = lengthOf(points);
  const ratios = allocateUncleared(total);
  shapeAt(zeros, poles, points, ratios, logShape);
  for (let j = 0; j < total; j += LANES)
    storeLanes(logShape + j, loadLanes(logShape + j) + logLanes(loadLanes(ratios + j)));
  release(marked);
}

/**
 * Writes log(value / |K|^2) - `offset` at an even number of points, given the values' logs. The least and the greatest of these
 * go to `range`, and are NaN if any is.
 */
export function logRatiosAt(
  zeros: Address,
  poles: Address,
  points: Address,
  logValues: Address,
  offset: number,
  ratios: Address,
  range: Address,
): void {
  const total = lengthOf(points);
  logShapeAt(zeros, poles, points, ratios);
  let least = splat(Infinity);
  let greatest = splat(-Infinity);
  let sum = splat(0);
  for (let j = 0; j < total; j += LANES) {
    const ratio = loadLanes(logValues + j) - loadLanes(ratios + j) - splat(offset);
    storeLanes(ratios + j, ratio);
    least = minLanes(least, ratio);
    greatest = maxLanes(greatest, ratio);
    sum += absLanes(ratio);
  }
  const isNumber = sumLanes(sum) >= 0;
  store(range, isNumber ? -largestLane(-least) : NaN);
  store(range + 1, isNumber ? largestLane(greatest) : NaN);
}

/** Writes each node's share of the sum of weight * |K(node)|^2, and returns the log of that sum. */
export function logMassOn(zeros: Address, poles: Address, nodes: Address, weights: Address, shares: Address): number {
  const count = lengthOf(nodes);
  logShapeAt(zeros, poles, nodes, shares);
  let peak = -Infinity;
  for (let j = 0; j < count; j++) if (load(shares + j) > peak) peak = load(shares + j);
  for (let j = 0; j < count; j += LANES)
    storeLanes(shares + j, loadLanes(weights + j) * expLanes(loadLanes(shares + j) - splat(peak)));
  let total: number = 0;
  for (let j = 0; j < count; j++) total += load(shares + j);
  for (let j = 0; j < count; j += LANES) storeLanes(shares + j, loadLanes(shares + j) / splat(total));
  return peak + Math.log(total);
}
