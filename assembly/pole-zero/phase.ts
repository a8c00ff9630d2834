// The phase of a density's factor, from the density's values on `phaseNodes`.
//
// log K is analytic below the real line, so arg K is the Hilbert transform of log |K|. The phase
// fixes every root, and unlike the density it has no range of sizes for a fit to lose digits in.
import { allocate, allocateUncleared, largestSize, lengthOf, mark, release } from "../arena.ts";
import {
  type Address,
  absLanes,
  type int,
  LANES,
  load,
  loadLanes,
  loadSplat,
  logLanes,
  splat,
  store,
  storeLanes,
  sumLanes,
  toReal,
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
  const half: int = total >> 1;
  let mean: number = 0;
  for (let j = 0; j < total; j++) mean += load(values + j);
  mean /= toReal(total);

  const charges = allocateUncleared(total);
  const oddNodes = allocate(half);
  const oddCharges = allocate(half);
  const oddSums = allocate(half);
  let evenConstant: number = 0;
  let oddConstant: number = 0;
  for (let j = 0; j < total; j++) {
    const charge = load(weights + j) * (mean - load(values + j)) * (1 / Math.PI);
    const run = load(nodes + j) - load(anchor);
    const constant = (charge * run) / (run * run + load(anchor + 1) * load(anchor + 1));
    store(charges + j, charge);
    if ((j & 1) === 0) {
      oddConstant += constant;
    } else {
      evenConstant += constant;
      store(oddNodes + (j >> 1), load(nodes + j));
      store(oddCharges + (j >> 1), charge);
    }
  }
  store(oddNodes + half, Infinity);

  for (let j = 0; j < total; j += 2) {
    const x = splat(load(nodes + j));
    const charge = splat(load(charges + j));
    let sum = splat(0);
    for (let k = 0; k < half; k += LANES) {
      const kernel = splat(1) / (x - loadLanes(oddNodes + k));
      sum += kernel * loadLanes(oddCharges + k);
      storeLanes(oddSums + k, loadLanes(oddSums + k) - kernel * charge);
    }
    store(phase + j, sumLanes(sum) + evenConstant);
  }
  for (let k = 0; k < half; k++) store(phase + 2 * k + 1, load(oddSums + k) + oddConstant);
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
