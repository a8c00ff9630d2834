// |K(x)|^2 on the real line, which needs no complex arithmetic, and its mass.
import { allocateUncleared, countOf, largestSize, lengthOf, mark, release } from "../arena.ts";
import {
  type Address,
  anyLess,
  expLanes,
  type int,
  LANES,
  type Lanes,
  load,
  loadLanes,
  loadSplat,
  logLanes,
  maxLanes,
  minInt,
  minLanes,
  splat,
  store,
  storeLanes,
  toInt,
  toReal,
} from "../primitives.ts";
import { NOT_ZERO } from "./evaluate.ts";
import { endOfBatch, extremeDistance, firstRepeated, GROUP, groupsOf, safeCount } from "./groups.ts";

/** A product is brought back to one when it is found beyond this. */
const LARGE_SQUARE: number = 1e85;
/** Beyond this distance a square would overflow, and only the tail's power matters. */
const FAR: number = 1e60;

/** A batch is where its groups begin, where its lone roots end, where it ends, and 1 if its roots are poles. */
const BATCH: int = 4;

/** Splits roots into batches whose squared distances can be multiplied without a look at their size. */
function appendBatches(roots: Address, arePoles: boolean, reach: number, firstBatch: Address): Address {
  const extreme = extremeDistance(roots, reach);
  const most = safeCount(extreme * extreme);
  const groups = groupsOf(roots, most);
  const repeated = firstRepeated(groups);
  const groupsEnd = groups + lengthOf(groups);
  for (let group = groups; group < groupsEnd; group += GROUP) store(group + 1, load(group + 1) * load(group + 1));
  let batch = firstBatch;
  for (let first = groups; first < groupsEnd; batch += BATCH) {
    store(batch, toReal(first));
    first = endOfBatch(groups, first, most);
    store(batch + 1, toReal(minInt(repeated, first)));
    store(batch + 2, toReal(first));
    store(batch + 3, arePoles ? 1 : 0);
  }
  return batch;
}

/** Moves the size of a ratio into the log of its scale. */
function takeSize(ratio: Lanes, logScale: Address): Lanes {
  storeLanes(logScale, loadLanes(logScale) + logLanes(ratio + splat(NOT_ZERO)));
  return ratio / (ratio + splat(NOT_ZERO));
}

/** Writes |K(x)|^2 as ratio * exp(logScale), with the ratio 0 or within `LARGE_SQUARE` of 1. */
export function shapeAt(zeros: Address, poles: Address, points: Address, ratios: Address, logScale: Address): void {
  const marked = mark();
  const total = lengthOf(points);
  const reach = largestSize(points);
  const batches = allocateUncleared(BATCH * (countOf(zeros) + countOf(poles)));
  const bounded = Math.min(reach, FAR);
  const batchesEnd = appendBatches(poles, true, bounded, appendBatches(zeros, false, bounded, batches));
  // Two sets of points at a time, so that one product need not wait for the other's multiplication.
  for (let j = 0; j < total; j += 2 * LANES) {
    const next: int = j + LANES < total ? j + LANES : j;
    const x = loadLanes(points + j);
    const y = loadLanes(points + next);
    let ratioX = splat(1);
    let ratioY = splat(1);
    storeLanes(logScale + j, splat(0));
    storeLanes(logScale + next, splat(0));
    for (let batch = batches; batch < batchesEnd; batch += BATCH) {
      let atX = splat(1);
      let atY = splat(1);
      let group = toInt(load(batch));
      for (const end = toInt(load(batch + 1)); group < end; group += GROUP) {
        const re = loadSplat(group);
        atX *= (x - re) * (x - re) + loadSplat(group + 1);
        atY *= (y - re) * (y - re) + loadSplat(group + 1);
      }
      for (const end = toInt(load(batch + 2)); group < end; group += GROUP) {
        const re = loadSplat(group);
        let squareX = (x - re) * (x - re) + loadSplat(group + 1);
        let squareY = (y - re) * (y - re) + loadSplat(group + 1);
        for (let left = toInt(load(group + 2)); left > 1; left >>= 1) {
          if ((left & 1) === 1) {
            atX *= squareX;
            atY *= squareY;
          }
          squareX *= squareX;
          squareY *= squareY;
        }
        atX *= squareX;
        atY *= squareY;
      }
      const arePoles = load(batch + 3) === 1;
      ratioX = arePoles ? ratioX / atX : ratioX * atX;
      ratioY = arePoles ? ratioY / atY : ratioY * atY;
      if (
        anyLess(splat(LARGE_SQUARE), maxLanes(ratioX, ratioY)) ||
        anyLess(minLanes(ratioX, ratioY), splat(1 / LARGE_SQUARE))
      ) {
        ratioX = takeSize(ratioX, logScale + j);
        ratioY = next === j ? ratioX : takeSize(ratioY, logScale + next);
      }
    }
    storeLanes(ratios + j, ratioX);
    storeLanes(ratios + next, ratioY);
  }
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
