// Points on the real line that follow a set of roots in the upper half plane.
//
// The angle w(x) = sum arg(root - x) rises from 0 to n pi along the line, fastest below the roots
// that lie closest to it. The nodes divide that angle evenly.
import { allocate, allocateUncleared, countOf, lengthOf, mark, release, shorten } from "../arena.ts";
import { monotoneBetween } from "../monotone.ts";
import {
  type Address,
  type int,
  LANES,
  load,
  loadLanes,
  loadSplat,
  minInt,
  splat,
  store,
  storeLanes,
  toInt,
  toReal,
} from "../primitives.ts";
import { ANGLE, anglesAt, CUBIC, NEARNESS, PROBE, QUADRATIC, SLOPE } from "./angle.ts";
import { GROUP, groupsOf } from "./groups.ts";

/** The `lastStep` that leaves an error near 1e-11. */
export const EXACT_STEP: number = 2e-3;
/** The angle's own error, for each root. */
const ROUNDING: number = 1e-15;
/** Between roots of very different heights the angle is flat at multiples of pi / 2, so a Gauss rule avoids those. */
const GAUSS_OFFSET: number = 0.43;
const TRUSTED_SWEEPS: int = 6;
const MAX_SWEEPS: int = 400;

// A probe's own fields, after those of angle.ts: the index of the node that it seeks, and a bracket around that.
const INDEX: int = 6;
const LOW: int = 7;
const HIGH: int = 8;

function allocateProbes(count: int): Address {
  const probes = allocateUncleared(PROBE * (count + LANES));
  shorten(probes, PROBE * count);
  return probes;
}

/** Probes on one flank of each lone root and on both of a repeated one. The last two lie beyond all nodes. */
function survey(groups: Address, count: int, spacing: number): Address {
  const end = groups + lengthOf(groups);
  const probes = allocateProbes(2 * count + 2);
  let probe = probes;
  let leftmost = Infinity;
  let rightmost = -Infinity;
  let heights: number = 0;
  let flank: number = -1;
  for (let group = groups; group < end; group += GROUP) {
    const re = load(group);
    store(probe, re + flank * load(group + 1));
    store(probe + PROBE, re - flank * load(group + 1));
    probe += load(group + 2) > 1 ? 2 * PROBE : PROBE;
    flank = -flank;
    if (re < leftmost) leftmost = re;
    if (re > rightmost) rightmost = re;
    heights += load(group + 1) * load(group + 2);
  }
  // All nodes lie within this distance of the roots, since arctan(u) < u.
  const reach = (3 * heights) / spacing;
  store(probe, leftmost - reach);
  store(probe + PROBE, rightmost + reach);
  shorten(probes, probe + 2 * PROBE - probes);
  anglesAt(groups, probes);
  return probes;
}

/** Starts the probes for the nodes from `first` to before `end`, which lie between two probes of the survey. */
function interpolate(
  left: Address,
  right: Address,
  first: int,
  end: int,
  offset: number,
  spacing: number,
  probes: Address,
): void {
  const low = load(left);
  const run = load(right) - low;
  const inverse = 1 / (load(right + ANGLE) - load(left + ANGLE));
  const leftRate = 1 / (load(left + SLOPE) * run * inverse);
  const rightRate = 1 / (load(right + SLOPE) * run * inverse);
  for (let j = first; j < end; j++) {
    const probe = probes + PROBE * j;
    const t = ((toReal(j) + offset) * spacing - load(left + ANGLE)) * inverse;
    store(probe, low + run * monotoneBetween(t, leftRate, rightRate));
    store(probe + INDEX, toReal(j));
    store(probe + LOW, low);
    store(probe + HIGH, load(right));
  }
}

/** One probe for each node, at a first guess. */
function guess(surveyed: Address, total: int, offset: number, spacing: number): Address {
  const probes = allocateProbes(total);
  const outermost = surveyed + lengthOf(surveyed) - 2 * PROBE;
  // Cell j lies between nodes j - 1 and j, and keeps its leftmost and its rightmost probe. The cells spare a sort.
  const cells = allocate(2 * total + 2);
  for (let probe = surveyed; probe < outermost + 2 * PROBE; probe += PROBE) {
    const place = Math.floor(load(probe + ANGLE) / spacing + 1 - offset);
    const found: int = place > 0 ? minInt(toInt(place), total) : 0;
    // The outermost two go to the end cells even if a root is NaN, so that every node gets a probe.
    const cell = cells + 2 * (probe < outermost ? found : probe === outermost ? 0 : total);
    const isEmpty = load(cell) === 0;
    if (isEmpty || load(probe) < load(toInt(load(cell)))) store(cell, toReal(probe));
    if (isEmpty || load(probe) > load(toInt(load(cell + 1)))) store(cell + 1, toReal(probe));
  }
  for (let first = 0, j = 1; j <= total; j++) {
    if (load(cells + 2 * j) === 0) continue;
    interpolate(toInt(load(cells + 2 * first + 1)), toInt(load(cells + 2 * j)), first, j, offset, spacing, probes);
    first = j;
  }
  return probes;
}

function storeWeights(groups: Address, spacing: number, nodes: Address, weights: Address): void {
  const end = groups + lengthOf(groups);
  const total = lengthOf(nodes);
  for (let j = 0; j < total; j += LANES) {
    const x = loadLanes(nodes + j);
    let slope = splat(0);
    for (let group = groups; group < end; group += GROUP) {
      const run = loadSplat(group) - x;
      const height = loadSplat(group + 1);
      slope += (loadSplat(group + 2) * height) / (run * run + height * height);
    }
    storeLanes(weights + j, splat(spacing) / slope);
  }
}

/**
 * Fills `nodes` with the N points where w(x) = (j + 1/2) n pi / N, and `weights` with their local
 * spacing (n pi / N) / w'(x). With N = n, and any offset for the 1/2, this is a Gauss rule: it integrates exactly
 * any polynomial of degree up to 2n - 2 over prod |x - root|^2.
 *
 * The search for a node ends with a step of at most `lastStep` times its distance to the roots.
 * The error that is left is like the fourth power of `lastStep`.
 */
export function phaseNodes(roots: Address, lastStep: number, nodes: Address, weights: Address): void {
  const marked = mark();
  const count = countOf(roots);
  const total = lengthOf(nodes);
  const spacing = (Math.PI * toReal(count)) / toReal(total);
  const offset: number = total === count ? GAUSS_OFFSET : 0.5;
  const groups = groupsOf(roots, count);
  const probes = guess(survey(groups, count, spacing), total, offset, spacing);
  for (let sweep = 1; lengthOf(probes) > 0; sweep++) {
    anglesAt(groups, probes);
    const end = probes + lengthOf(probes);
    let unsettled = probes;
    for (let probe = probes; probe < end; probe += PROBE) {
      const x = load(probe);
      const index = load(probe + INDEX);
      const miss = (index + offset) * spacing - load(probe + ANGLE);
      const slope = load(probe + SLOPE);
      // Householder's step, which inverts the cubic.
      const newton = miss / slope;
      const bend = load(probe + QUADRATIC) * newton;
      const step = (newton * (slope + bend)) / (slope + 2 * bend + load(probe + CUBIC) * newton * newton);
      const isShort = (step * step + newton * newton) * load(probe + NEARNESS) <= 2 * lastStep * lastStep;
      if (isShort || !(Math.abs(miss) > ROUNDING * (toReal(count) + Math.abs(x) * slope)) || sweep === MAX_SWEEPS) {
        store(nodes + toInt(index), isShort ? x + step : x);
        continue;
      }
      const low: number = miss > 0 ? x : load(probe + LOW);
      const high: number = miss > 0 ? load(probe + HIGH) : x;
      const isTrusted = x + step > low && x + step < high && (sweep <= TRUSTED_SWEEPS || (sweep & 1) === 1);
      store(unsettled, isTrusted ? x + step : (low + high) / 2);
      store(unsettled + INDEX, index);
      store(unsettled + LOW, low);
      store(unsettled + HIGH, high);
      unsettled += PROBE;
    }
    shorten(probes, unsettled - probes);
  }
  storeWeights(groups, spacing, nodes, weights);
  release(marked);
}
