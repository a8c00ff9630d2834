// The angle w(x) = sum arg(root - x) and its Taylor series, at many points.

import { allocateUncleared, lengthOf, mark, release } from "../arena.ts";
import {
  type Address,
  absLanes,
  gatherLanes,
  type int,
  LANES,
  load,
  loadSplat,
  maxLanes,
  scatterLanes,
  signChange,
  splat,
  store,
  whereLess,
} from "../primitives.ts";
import { angleOf } from "../trigonometry.ts";
import { endOfBatch, GROUP, safeCount } from "./groups.ts";

// A probe is a point x, then what `anglesAt` finds there, and then three fields for its owner.
export const ANGLE: int = 1;
/** The Taylor coefficients of w at the probe. */
export const SLOPE: int = 2;
export const QUADRATIC: int = 3;
export const CUBIC: int = 4;
/** One over the squared distance to the nearest root. */
export const NEARNESS: int = 5;
export const PROBE: int = 9;

/** A root on the line counts as one this far above it. */
const LOWEST: number = 1e-90;

/**
 * The angles of a batch of roots add up in the product of their directions, given a count of its half turns, which
 * saves an arctangent for each. `probes` needs room for a spare lane.
 */
export function anglesAt(groups: Address, probes: Address): void {
  const marked = mark();
  const length = lengthOf(groups);
  const probesEnd = probes + lengthOf(probes);
  store(probesEnd, load(probes));
  let reach: number = 0;
  for (let probe = probes; probe < probesEnd; probe += PROBE)
    if (Math.abs(load(probe)) > reach) reach = Math.abs(load(probe));
  // The groups again, with 1 / height for the height.
  const rows = allocateUncleared(length);
  let steepest: number = 0;
  for (let k = 0; k < length; k += GROUP) {
    const inverse = 1 / (load(groups + k + 1) + LOWEST);
    const cotangent = (Math.abs(load(groups + k)) + reach) * inverse;
    if (cotangent > steepest) steepest = cotangent;
    store(rows + k, load(groups + k));
    store(rows + k + 1, inverse);
    store(rows + k + 2, load(groups + k + 2));
  }
  const most = safeCount(steepest);
  const one = splat(1);
  for (let first = rows; first < rows + length; ) {
    const end = endOfBatch(rows, first, 1, most);
    const count = loadSplat(first + 2);
    for (let probe = probes; probe < probesEnd; probe += LANES * PROBE) {
      const x = gatherLanes(probe, PROBE);
      let re = one;
      let im = splat(0);
      let halfTurns = splat(0);
      let slope = splat(0);
      let quadratic = splat(0);
      let cubic = splat(0);
      let nearness = splat(0);
      for (let row = first; row < end; row += GROUP) {
        const inverse = loadSplat(row + 1);
        const cotangent = (loadSplat(row) - x) * inverse;
        const turned = im * cotangent + re;
        re = re * cotangent - im;
        halfTurns += signChange(im, turned);
        im = turned;
        const rate = inverse / (cotangent * cotangent + one);
        const near = rate * inverse;
        const square = rate * rate;
        slope += rate;
        quadratic += square * cotangent;
        cubic += rate * (near - splat(4.0 / 3) * square);
        nearness = maxLanes(nearness, near);
      }
      let angle = count * (splat(Math.PI) * halfTurns + angleOf(whereLess(im, splat(0), -re, re), absLanes(im)));
      slope *= count;
      quadratic *= count;
      cubic *= count;
      if (first > rows) {
        angle += gatherLanes(probe + ANGLE, PROBE);
        slope += gatherLanes(probe + SLOPE, PROBE);
        quadratic += gatherLanes(probe + QUADRATIC, PROBE);
        cubic += gatherLanes(probe + CUBIC, PROBE);
        nearness = maxLanes(nearness, gatherLanes(probe + NEARNESS, PROBE));
      }
      scatterLanes(probe + ANGLE, PROBE, angle);
      scatterLanes(probe + SLOPE, PROBE, slope);
      scatterLanes(probe + QUADRATIC, PROBE, quadratic);
      scatterLanes(probe + CUBIC, PROBE, cubic);
      scatterLanes(probe + NEARNESS, PROBE, nearness);
    }
    first = end;
  }
  release(marked);
}
