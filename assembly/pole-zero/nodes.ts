// Points on the real line that follow a set of roots in the upper half plane.
//
// The angle w(x) = sum arg(root - x) rises from 0 to n pi along the line, fastest below the roots
// that lie closest to it. The nodes divide that angle evenly.
import { allocate, countOf, lengthOf, mark, release } from "../arena.ts";
import {
  type Address,
  absLanes,
  type int,
  LANES,
  lane,
  load,
  loadLanes,
  maxLanes,
  splat,
  store,
  storeLanes,
  sumLanes,
  toReal,
  whereLess,
} from "../primitives.ts";

/** Halley's step from this close to the target, in angle and in units of the distance to the roots, leaves an error near 1e-11. */
const LAST_MISS: number = 3e-4;
/** The angle's own error, for each root. */
const ROUNDING: number = 1e-15;
/** Between roots of very different heights the angle is flat at multiples of pi / 2, so a Gauss rule avoids those. */
const GAUSS_OFFSET: number = 0.43;
const TRUSTED_STEPS: int = 6;
const MAX_STEPS: int = 400;

// From the last `angleAt`: the first two derivatives, and the miss from which one more step is enough.
let slope: number = 0;
let curvature: number = 0;
let closeEnough: number = 0;

/** w(x), from the product of the roots' directions and a count of its half turns. */
function angleAt(x: number, re: Address, im: Address, count: int): number {
  const zero = splat(0);
  const one = splat(1);
  let productRe = one;
  let productIm = zero;
  let side = zero;
  let halfTurns = zero;
  let slopes = zero;
  let curvatures = zero;
  let nearness = zero;
  for (let k = 0; k < count; k += LANES) {
    const run = loadLanes(re + k) - splat(x);
    const rise = loadLanes(im + k);
    const inverse = one / (run * run + rise * rise);
    nearness = maxLanes(nearness, inverse);
    slopes += rise * inverse;
    curvatures += rise * inverse * (run * inverse);
    const scale = one / (absLanes(run) + rise);
    const turnedRe = productRe * (run * scale) - productIm * (rise * scale);
    productIm = productRe * (rise * scale) + productIm * (run * scale);
    productRe = turnedRe;
    const newSide = whereLess(productIm, zero, one, zero);
    halfTurns += absLanes(newSide - side);
    side = newSide;
  }
  slope = sumLanes(slopes);
  curvature = 2 * sumLanes(curvatures);
  closeEnough = LAST_MISS * Math.min(1, (4 * slope) / Math.sqrt(sumLanes(nearness))) + ROUNDING * toReal(count);

  productRe *= one - side - side;
  productIm = absLanes(productIm);
  let totalRe = lane(productRe, 0);
  let totalIm = lane(productIm, 0);
  let turns = sumLanes(halfTurns);
  for (let i = 1; i < LANES; i++) {
    const turnedRe = totalRe * lane(productRe, i) - totalIm * lane(productIm, i);
    totalIm = totalRe * lane(productIm, i) + totalIm * lane(productRe, i);
    totalRe = totalIm < 0 ? -turnedRe : turnedRe;
    if (totalIm < 0) turns += 1;
    totalIm = Math.abs(totalIm);
  }
  return turns * Math.PI + Math.atan2(totalIm, totalRe);
}

/** Halley's step from the last point evaluated, to make up `miss` of angle. */
function stepFor(miss: number): number {
  return miss / (slope + (miss * curvature) / (2 * slope));
}

function storeWeights(re: Address, im: Address, spacing: number, nodes: Address, weights: Address): void {
  const count = lengthOf(re);
  const total = lengthOf(nodes);
  for (let j = 0; j < total; j += LANES) {
    const x = loadLanes(nodes + j);
    let slopes = splat(0);
    for (let k = 0; k < count; k++) {
      const run = splat(load(re + k)) - x;
      const rise = splat(load(im + k));
      slopes += rise / (run * run + rise * rise);
    }
    storeLanes(weights + j, splat(spacing) / slopes);
  }
}

/**
 * Fills `nodes` with the N points where w(x) = (j + 1/2) n pi / N, and `weights` with their local
 * spacing (n pi / N) / w'(x). With N = n, and any offset for the 1/2, this is a Gauss rule: it integrates exactly
 * any polynomial of degree up to 2n - 2 over prod |x - root|^2.
 */
export function phaseNodes(roots: Address, nodes: Address, weights: Address): void {
  const marked = mark();
  const count = countOf(roots);
  const total = lengthOf(nodes);
  const spacing = (Math.PI * toReal(count)) / toReal(total);
  const re = allocate(count);
  const im = allocate(count);
  let leftmost = Infinity;
  let rightmost = -Infinity;
  let heights: number = 0;
  for (let k = 0; k < count; k++) {
    store(re + k, load(roots + 2 * k));
    store(im + k, load(roots + 2 * k + 1));
    leftmost = Math.min(leftmost, load(re + k));
    rightmost = Math.max(rightmost, load(re + k));
    heights += load(im + k);
  }
  // The spare lane sees a root on the line, far to the right, which adds no angle.
  store(re + count, 1e150);

  // All nodes lie within this distance of the roots, since arctan(u) < u.
  const reach = (3 * heights) / spacing;
  let previous = leftmost - reach;
  let x = previous;
  let angle = angleAt(x, re, im, count);
  for (let j = 0; j < total; j++) {
    const target = (toReal(j) + (total === count ? GAUSS_OFFSET : 0.5)) * spacing;
    let low = previous;
    let high = rightmost + reach;
    for (let steps = 0; Math.abs(target - angle) > closeEnough && steps < MAX_STEPS; steps++) {
      if (angle < target) low = x;
      else high = x;
      x += stepFor(target - angle);
      if (!(x > low && x < high) || (steps > TRUSTED_STEPS && (steps & 1) === 1)) x = (low + high) / 2;
      angle = angleAt(x, re, im, count);
    }
    previous = x + stepFor(target - angle);
    store(nodes + j, previous);
  }
  storeWeights(re, im, spacing, nodes, weights);
  release(marked);
}
