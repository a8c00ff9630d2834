// |K(x)|^2 on the real line, which needs no complex arithmetic, and its mass.
import { allocateUncleared, lengthOf, mark, release } from "../arena.ts";
import {
  type Address,
  anyLess,
  type int,
  LANES,
  type Lanes,
  load,
  loadLanes,
  logLanes,
  minInt,
  splat,
  store,
  storeLanes,
  toInt,
  toReal,
} from "../primitives.ts";
import { NOT_ZERO } from "./evaluate.ts";

/** A product is brought back to one when it is found beyond this. */
const LARGE_SQUARE: number = 1e70;
/** The log of how far it may move between two looks, so that it stays within the doubles. */
const LOG_MOVE: number = 500;
/** Beyond this distance a square would overflow, and only the tail's power matters. */
const FAR: number = 1e60;

/** How many squared distances from the roots to points within `reach` can be multiplied without a look. At least 1. */
function safeCount(roots: Address, reach: number): int {
  let extreme: number = 2;
  for (let root = roots; root < roots + lengthOf(roots); root += 2) {
    const height = load(root + 1);
    extreme = Math.max(extreme, Math.max(reach + Math.abs(load(root)) + height, 1 / height));
  }
  const count = Math.floor(LOG_MOVE / (2 * Math.log(extreme)));
  // A failed fit may have left a NaN.
  return count > 1 ? toInt(count) : 1;
}

/** Writes prod |x - root|^2 as product * exp(logScale), with the product 0 or within `LARGE_SQUARE` of 1. */
function squaredDistances(roots: Address, points: Address, reach: number, products: Address, logScale: Address): void {
  const end = roots + lengthOf(roots);
  const total = lengthOf(points);
  const stride: int = 2 * safeCount(roots, reach);
  // Two sets of points at a time, so that one product need not wait for the other's multiplication.
  for (let j = 0; j < total; j += 2 * LANES) {
    const next: int = j + LANES < total ? j + LANES : j;
    const x = loadLanes(points + j);
    const y = loadLanes(points + next);
    let atX = splat(1);
    let atY = splat(1);
    let takenX = splat(0);
    let takenY = splat(0);
    for (let root = roots; root < end; ) {
      for (const stop = minInt(root + stride, end); root < stop; root += 2) {
        const re = splat(load(root));
        const squaredHeight = splat(load(root + 1) * load(root + 1));
        atX *= (x - re) * (x - re) + squaredHeight;
        atY *= (y - re) * (y - re) + squaredHeight;
      }
      if (isExtreme(atX) || isExtreme(atY)) {
        takenX += logLanes(atX + splat(NOT_ZERO));
        takenY += logLanes(atY + splat(NOT_ZERO));
        atX /= atX + splat(NOT_ZERO);
        atY /= atY + splat(NOT_ZERO);
      }
    }
    storeLanes(products + j, atX);
    storeLanes(products + next, atY);
    storeLanes(logScale + j, takenX);
    storeLanes(logScale + next, takenY);
  }
}

function isExtreme(product: Lanes): boolean {
  return anyLess(splat(LARGE_SQUARE), product) || anyLess(product, splat(1 / LARGE_SQUARE));
}

/** Writes log |K(x)|^2, the log of the density without its gain, at any real points. */
export function logShapeAt(zeros: Address, poles: Address, points: Address, logShape: Address): void {
  const marked = mark();
  const total = lengthOf(points);
  let reach: number = 0;
  for (let j = 0; j < total; j++) reach = Math.max(reach, Math.abs(load(points + j)));
  const above = allocateUncleared(total);
  const below = allocateUncleared(total);
  const belowScale = allocateUncleared(total);
  squaredDistances(zeros, points, Math.min(reach, FAR), above, logShape);
  squaredDistances(poles, points, Math.min(reach, FAR), below, belowScale);
  for (let j = 0; j < total; j += LANES) {
    const logRatio = logLanes(loadLanes(above + j) / loadLanes(below + j));
    storeLanes(logShape + j, logRatio + (loadLanes(logShape + j) - loadLanes(belowScale + j)));
  }
  for (let j = 0; j < total && reach > FAR; j++) {
    const distance = Math.abs(load(points + j));
    if (distance > FAR) store(logShape + j, toReal(lengthOf(zeros) - lengthOf(poles)) * Math.log(distance));
  }
  release(marked);
}

/** Writes each node's share of the sum of weight * |K(node)|^2, and returns the log of that sum. */
export function logMassOn(zeros: Address, poles: Address, nodes: Address, weights: Address, shares: Address): number {
  const count = lengthOf(nodes);
  logShapeAt(zeros, poles, nodes, shares);
  let peak = -Infinity;
  for (let j = 0; j < count; j++) peak = Math.max(peak, load(shares + j));
  let total: number = 0;
  for (let j = 0; j < count; j++) {
    store(shares + j, load(weights + j) * Math.exp(load(shares + j) - peak));
    total += load(shares + j);
  }
  for (let j = 0; j < count; j++) store(shares + j, load(shares + j) / total);
  return peak + Math.log(total);
}
