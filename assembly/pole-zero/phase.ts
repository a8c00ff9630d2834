// The phase of a density's factor, from the density's values on `phaseNodes`.
//
// log K is analytic below the real line, so arg K is the Hilbert transform of log |K|. The phase
// fixes every root, and unlike the density it has no dynamic range for a fit to lose digits in.
import { allocate, allocateUncleared, largestSize, lengthOf, mark, release } from "../arena.ts";
import {
  type Address,
  absLanes,
  gatherLanes,
  type int,
  LANES,
  load,
  loadLanes,
  loadSplat,
  logLanes,
  ramp,
  scatterLanes,
  splat,
  store,
  storeLanes,
  sumLanes,
  toReal,
  whereLess,
} from "../primitives.ts";
import { angleOf } from "../trigonometry.ts";

/** Second differences taken in turn: enough to leave only what alternates from node to node. */
const DIFFERENCES: int = 8;
/** The fit sees the phase modulo pi, so a larger turn from one node to the next counts as roughness. */
const LARGEST_TURN: number = 2;
/** Above this roughness the phase is too poor to judge its turns. */
const SMOOTH: number = 1e-3;

/** Writes the size of the part of `values` that the nodes, closed into a circle at infinity, cannot follow. */
function roughnessOf(values: Address, roughness: Address): void {
  const marked = mark();
  const total = lengthOf(values);
  const work = allocateUncleared(total + 2 * DIFFERENCES);
  for (let j = -DIFFERENCES; j < total + DIFFERENCES; j += LANES)
    storeLanes(work + DIFFERENCES + j, loadLanes(values + (j < 0 ? j + total : j < total ? j : j - total)));
  // Two second differences at a time, each divided by four.
  for (let left = DIFFERENCES - 2; left >= 0; left -= 2) {
    for (let at = work; at < work + total + 2 * left; at += LANES) {
      const outer = splat(0.0625) * (loadLanes(at) + loadLanes(at + 4));
      storeLanes(at, outer - splat(0.25) * (loadLanes(at + 1) + loadLanes(at + 3)) + splat(0.375) * loadLanes(at + 2));
    }
  }
  for (let j = 0; j < total; j += LANES) storeLanes(roughness + j, absLanes(loadLanes(work + j)));
  release(marked);
}

/**
 * Writes minus half the Hilbert transform of `values`, up to a constant, with the kernel
 * 1 / (x - t) + Re 1 / (t - anchor). Summed over the odd nodes for an even x and the reverse, it steps
 * over its singularity and converges geometrically.
 */
function hilbertTransform(nodes: Address, weights: Address, values: Address, anchor: Address, phase: Address): void {
  const marked = mark();
  const total = lengthOf(nodes);
  let sum = splat(0);
  for (let j = 0; j < total; j += LANES) sum += loadLanes(values + j);
  const mean = splat(sumLanes(sum) / toReal(total));
  const charges = allocate(total);
  const constants = allocateUncleared(total);
  for (let j = 0; j < total; j += LANES) {
    const charge = loadLanes(weights + j) * (mean - loadLanes(values + j)) * splat(1 / Math.PI);
    const run = loadLanes(nodes + j) - loadSplat(anchor);
    storeLanes(charges + j, charge);
    storeLanes(constants + j, (charge * run) / (run * run + loadSplat(anchor + 1) * loadSplat(anchor + 1)));
  }
  let evenConstant: number = 0;
  let oddConstant: number = 0;
  for (let j = 0; j < total; j += 2) {
    oddConstant += load(constants + j);
    evenConstant += load(constants + j + 1);
  }

  // For each lane an odd node, then their charges, then their sums. A spare lane lies at infinity.
  const odd = allocateUncleared(3 * (total >> 1) + 3 * LANES);
  let end = odd;
  for (let j = 1; j < total; j += 2 * LANES, end += 3 * LANES) {
    const index = splat(toReal(j)) + splat(2) * ramp(0);
    storeLanes(end, whereLess(index, splat(toReal(total)), gatherLanes(nodes + j, 2), splat(Infinity)));
    storeLanes(end + LANES, gatherLanes(charges + j, 2));
    storeLanes(end + 2 * LANES, splat(oddConstant));
  }
  // Two even nodes at a time share the loads. A spare node has no charge.
  for (let j = 0; j < total; j += 4) {
    const next: int = j + 2 < total ? j + 2 : j;
    const x = loadSplat(nodes + j);
    const y = loadSplat(nodes + next);
    const xCharge = loadSplat(charges + j);
    const yCharge = loadSplat(charges + j + 2);
    let xSum = splat(0);
    let ySum = splat(0);
    for (let row = odd; row < end; row += 3 * LANES) {
      const xKernel = splat(1) / (x - loadLanes(row));
      const yKernel = splat(1) / (y - loadLanes(row));
      xSum += xKernel * loadLanes(row + LANES);
      ySum += yKernel * loadLanes(row + LANES);
      storeLanes(row + 2 * LANES, loadLanes(row + 2 * LANES) - (xKernel * xCharge + yKernel * yCharge));
    }
    store(phase + j, sumLanes(xSum) + evenConstant);
    store(phase + next, sumLanes(ySum) + evenConstant);
  }
  for (let j = 1, row = odd; j < total; j += 2 * LANES, row += 3 * LANES)
    scatterLanes(phase + j, 2, loadLanes(row + 2 * LANES));
  release(marked);
}

/**
 * Writes arg K, up to a constant, given log |K|^2 on an even number of nodes, and the `roughness` at
 * each node. Returns the largest roughness, which estimates the phase's error.
 * K has `excess` more poles than zeros, and `anchor` points at one of the roots that placed the nodes.
 */
export function phaseOf(
  nodes: Address,
  weights: Address,
  logValues: Address,
  excess: int,
  anchor: Address,
  phase: Address,
  roughness: Address,
): number {
  const marked = mark();
  const total = lengthOf(nodes);
  const height = loadSplat(anchor + 1);
  const power = splat(toReal(excess));
  // Transform K (x - anchor)^excess, whose log stays bounded at infinity.
  const levelled = allocateUncleared(total);
  for (let j = 0; j < total; j += LANES) {
    const run = loadLanes(nodes + j) - loadSplat(anchor);
    storeLanes(levelled + j, loadLanes(logValues + j) + power * logLanes(run * run + height * height));
  }
  hilbertTransform(nodes, weights, levelled, anchor, phase);
  for (let j = 0; j < total; j += LANES) {
    const angle = angleOf(loadSplat(anchor) - loadLanes(nodes + j), height);
    storeLanes(phase + j, loadLanes(phase + j) - power * angle);
  }
  roughnessOf(levelled, roughness);
  let largest = largestSize(roughness);
  if (largest < SMOOTH) {
    for (let j = 1; j < total; j++) {
      const turn = Math.abs(load(phase + j) - load(phase + j - 1));
      if (turn <= LARGEST_TURN) continue;
      store(roughness + j, turn);
      largest = Math.max(largest, turn);
    }
  }
  release(marked);
  return largest;
}
