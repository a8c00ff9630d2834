// A complex polynomial whose argument takes given values, modulo pi, on the real line.
//
// Thiele's recurrence  P <- g P + Q,  Q <- (x - t) P  starts from P = 1, Q = i (x - t). Each step
// picks the node t that P misses most and the real g that meets it, and keeps all earlier nodes
// met. Two steps raise the degree by one. A fraction is the list of its pairs (t, g).
import { allocate, countOf, lengthOf, mark, release, shorten } from "../arena.ts";
import { storeNewtonStep } from "../linalg/aberth.ts";
import {
  type Address,
  absLanes,
  type int,
  LANES,
  lane,
  load,
  loadLanes,
  maxLanes,
  minInt,
  splat,
  store,
  storeLanes,
  toInt,
  toReal,
  whereLess,
} from "../primitives.ts";

/** Give up once a fit within `CLOSE` times the accuracy has not improved for this many steps: the rest is noise. */
const PATIENCE: int = 24;
const CLOSE: number = 10;
/**
 * A phase that is met exactly may have a multiple root, which no iteration finds accurately.
 * Noise of this share of the accuracy splits it.
 */
const DITHER: number = 3e-5;
/** Two steps make one degree. If their nodes lie on scales 10^k apart, P and Q lose k digits. */
const PAIR_REACH: number = 100;
/** Steps between two rescalings, few enough that nothing overflows. */
const RESCALE_EVERY: int = 8;

// The node that the last `advance` left with the largest miss.
let worstNode: int = 0;

/**
 * Takes one step at every node and returns the largest miss. `state` holds P and Q, turned back by
 * the target phase and scaled so that |Re P| + |Im P| = 1: then |Im P| is the miss in radians.
 */
function advance(nodes: Address, indices: Address, state: Address, t: number, g: number): number {
  const total = lengthOf(nodes);
  const pIm = state + total;
  const qRe = pIm + total;
  const qIm = qRe + total;
  let worst = splat(0);
  let where = splat(0);
  for (let j = 0; j < total; j += LANES) {
    const oldRe = loadLanes(state + j);
    const oldIm = loadLanes(pIm + j);
    const re = splat(g) * oldRe + loadLanes(qRe + j);
    const im = splat(g) * oldIm + loadLanes(qIm + j);
    const scale = splat(1) / (absLanes(re) + absLanes(im));
    const run = (loadLanes(nodes + j) - splat(t)) * scale;
    storeLanes(state + j, re * scale);
    storeLanes(pIm + j, im * scale);
    storeLanes(qRe + j, oldRe * run);
    storeLanes(qIm + j, oldIm * run);
    const miss = absLanes(im * scale);
    where = whereLess(worst, miss, loadLanes(indices + j), where);
    worst = maxLanes(worst, miss);
  }
  let best = 0;
  for (let i = 1; i < LANES; i++) if (lane(worst, i) > lane(worst, best)) best = i;
  worstNode = toInt(lane(where, best));
  return lane(worst, best);
}

function spacingAt(nodes: Address, j: int): number {
  return j === 0 ? load(nodes + 1) - load(nodes) : load(nodes + j) - load(nodes + j - 1);
}

/** Whether two nodes are at most `PAIR_REACH` apart, in units of the spacing around them. */
function areNear(nodes: Address, i: int, j: int): boolean {
  const distance = load(nodes + i) - load(nodes + j);
  return distance * distance <= PAIR_REACH * PAIR_REACH * spacingAt(nodes, i) * spacingAt(nodes, j);
}

function worstNodeNear(nodes: Address, misses: Address, centre: int): int {
  let worst = centre;
  for (let j = 0; j < lengthOf(nodes); j++) {
    if (Math.abs(load(misses + j)) > Math.abs(load(misses + worst)) && areNear(nodes, j, centre)) worst = j;
  }
  return worst;
}

/**
 * Fills `fraction`, and shortens it to the fewest steps that meet `phase` within `accuracy` on an
 * even number of nodes, or else to those that come closest. `chosen` gets the index of each step's node.
 */
export function interpolatePhase(
  nodes: Address,
  phase: Address,
  first: int,
  accuracy: number,
  fraction: Address,
  chosen: Address,
): void {
  const marked = mark();
  const total = lengthOf(nodes);
  const indices = allocate(total);
  const state = allocate(4 * total);
  for (let j = 0; j < total; j++) {
    const turn = load(phase + first) - load(phase + j) + DITHER * accuracy * toReal((j * j) % 7);
    const cosine = Math.cos(turn);
    const sine = Math.sin(turn);
    // One step back from the start, P = i and Q = 1, so that the first step is like the others.
    store(state + j, -sine);
    store(state + total + j, cosine);
    store(state + 2 * total + j, cosine);
    store(state + 3 * total + j, sine);
    store(indices + j, toReal(j));
  }

  let leastMiss = Infinity;
  let kept = 1;
  worstNode = first;
  for (let step = 0; step < countOf(fraction); step++) {
    const node = worstNode;
    const t = load(nodes + node);
    const g = -load(state + 3 * total + node) / load(state + total + node);
    store(fraction + 2 * step, t);
    store(fraction + 2 * step + 1, g);
    store(chosen + step, toReal(node));
    const miss = advance(nodes, indices, state, t, g);
    // After an even number of steps the leading coefficient is not free.
    if ((step & 1) === 1) continue;
    if (miss < leastMiss) {
      leastMiss = miss;
      kept = step + 1;
    }
    if (miss <= accuracy || (leastMiss < CLOSE * accuracy && step > kept + PATIENCE)) break;
    if (!areNear(nodes, node, worstNode)) worstNode = worstNodeNear(nodes, state + total, node);
  }
  shorten(fraction, 2 * kept);
  shorten(chosen, kept);
  release(marked);
}

/** The `NewtonSteps` of a fraction's polynomial. */
export function fractionNewtonSteps(fraction: Address, re: Address, im: Address): void {
  const end = fraction + lengthOf(fraction);
  const count = lengthOf(re);
  for (let j = 0; j < count; j += LANES) {
    const x = loadLanes(re + j);
    const y = loadLanes(im + j);
    let pRe = splat(0);
    let pIm = splat(1);
    let qRe = splat(1);
    let qIm = splat(0);
    let dpRe = splat(0);
    let dpIm = splat(0);
    let dqRe = splat(0);
    let dqIm = splat(0);
    for (let step = fraction; step < end; ) {
      for (const stop = minInt(step + 2 * RESCALE_EVERY, end); step < stop; step += 2) {
        const run = x - splat(load(step));
        const g = splat(load(step + 1));
        const nextDpRe = g * dpRe + dqRe;
        const nextDpIm = g * dpIm + dqIm;
        dqRe = run * dpRe - y * dpIm + pRe;
        dqIm = run * dpIm + y * dpRe + pIm;
        dpRe = nextDpRe;
        dpIm = nextDpIm;
        const nextRe = g * pRe + qRe;
        const nextIm = g * pIm + qIm;
        qRe = run * pRe - y * pIm;
        qIm = run * pIm + y * pRe;
        pRe = nextRe;
        pIm = nextIm;
      }
      const scale = splat(1) / (absLanes(pRe) + absLanes(pIm) + absLanes(dpRe) + absLanes(dpIm));
      pRe *= scale;
      pIm *= scale;
      qRe *= scale;
      qIm *= scale;
      dpRe *= scale;
      dpIm *= scale;
      dqRe *= scale;
      dqIm *= scale;
    }
    storeNewtonStep(re + j, im + j, pRe, pIm, dpRe, dpIm);
  }
}
