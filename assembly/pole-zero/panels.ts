// Panels on which a Gauss-Legendre rule of 16 nodes integrates a density to rounding, and their masses.
import { allocateUncleared, countOf, lengthOf, mark, release } from "../arena.ts";
import { EPSILON } from "../linalg/columns.ts";
import {
  type Address,
  expLanes,
  gatherLanes,
  LANES,
  load,
  loadLanes,
  loadSplat,
  maxLanes,
  onlyIfLess,
  ramp,
  splat,
  store,
  storeLanes,
  sumLanes,
  toReal,
} from "../primitives.ts";
import { shapeAt } from "./shape.ts";

/** The major axis, in panel widths, of the Bernstein ellipse that no pole enters. The error is then about 2.8^-32. */
const AXIS: number = 1.58;
/** A panel spans at most this many times the scale on which all roots together bend the log of the density. */
const BENDS: number = 2.4;

/** The sum of 1 / |x - root|^2, where no root counts as lower than `floor`. */
function bendAt(roots: Address, floor: number, x: number): number {
  const count = countOf(roots);
  let bend = splat(0);
  for (let k = 0; k < count; k += LANES) {
    const run = splat(x) - gatherLanes(roots + 2 * k, 2);
    const height = maxLanes(splat(floor), gatherLanes(roots + 2 * k + 1, 2));
    bend += onlyIfLess(ramp(k), splat(toReal(count)), splat(1) / (run * run + height * height));
  }
  return sumLanes(bend);
}

/**
 * The edge of the panel that reaches from x to the left. A zero near the line is no obstacle, since it only makes
 * the density a polynomial there. So `floor` is the height of the lowest pole.
 */
export function nextEdge(zeros: Address, poles: Address, floor: number, x: number): number {
  const end = poles + lengthOf(poles);
  let width = BENDS / Math.sqrt(bendAt(zeros, floor, x) + bendAt(poles, floor, x));
  for (let pole = poles; pole < end; pole += 2) {
    const ahead = x - load(pole);
    const square = AXIS * AXIS * (ahead * ahead + load(pole + 1) * load(pole + 1));
    const least = ahead + ((AXIS * AXIS - 1) / 2) * width;
    if (least > 0 && square < least * least) width = (Math.sqrt(square) - ahead) * (2 / (AXIS * AXIS - 1));
  }
  return x - Math.max(width, 4 * EPSILON * Math.abs(x));
}

/** Writes the mass of each panel between the ascending edges, by a rule on (0, 1) with an even number of nodes. */
export function massesBetween(
  zeros: Address,
  poles: Address,
  logGain: number,
  edges: Address,
  nodes: Address,
  weights: Address,
  masses: Address,
): void {
  const marked = mark();
  const panels = lengthOf(masses);
  const count = lengthOf(nodes);
  const points = allocateUncleared(panels * count);
  const ratios = allocateUncleared(panels * count);
  const logScale = allocateUncleared(panels * count);
  for (let k = 0; k < panels; k++) {
    const width = splat(load(edges + k + 1) - load(edges + k));
    for (let j = 0; j < count; j += LANES)
      storeLanes(points + k * count + j, loadSplat(edges + k) + width * loadLanes(nodes + j));
  }
  shapeAt(zeros, poles, points, ratios, logScale);
  for (let k = 0; k < panels; k++) {
    let total = splat(0);
    for (let j = 0; j < count; j += LANES) {
      // The scale goes in as two square roots, since it may be out of range where the density is not.
      const root = expLanes(splat(0.5) * (loadLanes(logScale + k * count + j) + splat(logGain)));
      total += loadLanes(weights + j) * (root * loadLanes(ratios + k * count + j) * root);
    }
    store(masses + k, (load(edges + k + 1) - load(edges + k)) * sumLanes(total));
  }
  release(marked);
}
