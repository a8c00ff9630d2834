// A complex polynomial whose argument takes given values, modulo pi, on the real line.
//
// Thiele's recurrence  P <- g P + Q,  Q <- (x - t) P  starts from P = 1, Q = i (x - t). Each step
// picks the node t that P misses most and the real g that meets it, and keeps all earlier nodes
// met. Two steps raise the degree by one. A fraction is the list of its pairs (t, g).
import { allocateUncleared, countOf, lengthOf, mark, release, shorten } from "../arena.ts";
import { storeNewtonStep } from "../linalg/aberth.ts";
import {
  type Address,
  absLanes,
  type int,
  LANES,
  largestLane,
  load,
  loadLanes,
  loadSplat,
  maxLanes,
  minInt,
  onlyIfLess,
  ramp,
  roundLanes,
  splat,
  store,
  storeLanes,
  toInt,
  toReal,
  whereLess,
} from "../primitives.ts";
import { scaledCosine, scaledSine, withinHalfTurn } from "../trigonometry.ts";

/** Give up once a fit within `CLOSE` times the accuracy has not improved for this many steps: the rest is noise. */
const PATIENCE: int = 24;
const CLOSE: number = 10;
/**
 * A phase that is met exactly may have a multiple root, which no iteration finds accurately.
 * Dither of this share of the accuracy splits the root.
 */
const DITHER: number = 3e-5;
/** Two steps make one degree. If their nodes lie on scales 10^k apart, P and Q lose k digits. */
const PAIR_REACH: number = 100;
/** Steps between two rescalings, few enough that nothing overflows. */
const RESCALE_EVERY: int = 12;
/** Keeps Im z from being exactly zero. */
const OFF_LINE: number = 1e-100;

// The state has a column for each field, and a row for each node that the fraction does not meet yet.
// P and Q are rotated back by the target phase, and divided by Re P. So Im P is the tangent of the miss.
const NODE: int = 0;
const INDEX: int = 1;
const P_IM: int = 2;
const Q_RE: int = 3;
const Q_IM: int = 4;
const FIELDS: int = 5;
/** Rows are kept in blocks of one for each lane. */
const BLOCK: int = FIELDS * LANES;

function rowOf(state: Address, k: int): Address {
  const inBlock = k & (LANES - 1);
  return state + FIELDS * (k - inBlock) + inBlock;
}

// The row that the last `advance` left with the largest miss.
let worstRow: Address = 0;

/** Takes one step at every node, and returns the largest miss. */
function advance(state: Address, count: int, t: number, g: number): number {
  const end = state + FIELDS * count;
  let rows = ramp(state);
  let worst = splat(0);
  let where = rows;
  for (let row = state; row < end; row += BLOCK) {
    const oldIm = loadLanes(row + P_IM * LANES);
    const scale = splat(1) / (splat(g) + loadLanes(row + Q_RE * LANES));
    const im = (splat(g) * oldIm + loadLanes(row + Q_IM * LANES)) * scale;
    const run = (loadLanes(row + NODE * LANES) - splat(t)) * scale;
    storeLanes(row + P_IM * LANES, im);
    storeLanes(row + Q_RE * LANES, run);
    storeLanes(row + Q_IM * LANES, oldIm * run);
    where = maxLanes(where, onlyIfLess(worst, absLanes(im), rows));
    worst = maxLanes(worst, absLanes(im));
    rows += splat(toReal(BLOCK));
  }
  const largest = largestLane(worst);
  worstRow = toInt(largestLane(whereLess(worst, splat(largest), splat(0), where)));
  return largest;
}

/** Moves the last of `count` rows to `row`, and leaves in its place one that never misses. */
function removeRow(state: Address, count: int, row: Address): void {
  const last = rowOf(state, count - 1);
  for (let field = 0; field < BLOCK; field += LANES) store(row + field, load(last + field));
  store(last + P_IM * LANES, 0);
  store(last + Q_IM * LANES, 0);
}

function spacingAt(nodes: Address, j: int): number {
  return j === 0 ? load(nodes + 1) - load(nodes) : load(nodes + j) - load(nodes + j - 1);
}

/** Whether two nodes are at most `PAIR_REACH` apart, in units of the spacing around them. */
function areNear(nodes: Address, i: int, j: int): boolean {
  const distance = load(nodes + i) - load(nodes + j);
  return distance * distance <= PAIR_REACH * PAIR_REACH * spacingAt(nodes, i) * spacingAt(nodes, j);
}

function indexAt(row: Address): int {
  return toInt(load(row + INDEX * LANES));
}

/** The row with the largest miss near node `centre`, or else the largest of all. */
function worstRowNear(nodes: Address, state: Address, count: int, centre: int): Address {
  let worst = worstRow;
  let largest: number = 0;
  for (let k = 0; k < count; k++) {
    const row = rowOf(state, k);
    const miss = Math.abs(load(row + P_IM * LANES));
    if (miss > largest && areNear(nodes, indexAt(row), centre)) {
      largest = miss;
      worst = row;
    }
  }
  return worst;
}

/** The state one step before the start, where P = i and Q = 1, so that the first step is like the others. */
function startingState(nodes: Address, phase: Address, first: int, accuracy: number): Address {
  const total = lengthOf(nodes);
  const state = allocateUncleared(FIELDS * total);
  for (let j = 0; j < total; j += LANES) {
    const row = rowOf(state, j);
    const wobble = ramp(j) * ramp(j) * splat(1.0 / 7);
    const dither = splat(7 * DITHER * accuracy) * (wobble - roundLanes(wobble) + splat(0.5));
    const turn = withinHalfTurn(loadSplat(phase + first) - loadLanes(phase + j)) + dither;
    const cotangent = scaledCosine(turn) / scaledSine(turn);
    storeLanes(row + NODE * LANES, loadLanes(nodes + j));
    storeLanes(row + INDEX * LANES, ramp(j));
    storeLanes(row + P_IM * LANES, -cotangent);
    storeLanes(row + Q_RE * LANES, -cotangent);
    storeLanes(row + Q_IM * LANES, splat(-1));
  }
  return state;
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
  const state = startingState(nodes, phase, first, accuracy);
  let count = lengthOf(nodes);
  let leastMiss = Infinity;
  let kept = 1;
  worstRow = rowOf(state, first);
  for (let step = 0; step < countOf(fraction); step++) {
    const node = indexAt(worstRow);
    const t = load(nodes + node);
    const g = -load(worstRow + Q_IM * LANES) / load(worstRow + P_IM * LANES);
    store(fraction + 2 * step, t);
    store(fraction + 2 * step + 1, g);
    store(chosen + step, toReal(node));
    removeRow(state, count--, worstRow);
    const miss = advance(state, count, t, g);
    // After an even number of steps the leading coefficient is not free.
    if ((step & 1) === 1) continue;
    if (miss < leastMiss) {
      leastMiss = miss;
      kept = step + 1;
    }
    if (miss <= accuracy || (leastMiss < CLOSE * accuracy && step > kept + PATIENCE)) break;
    if (!areNear(nodes, node, indexAt(worstRow))) worstRow = worstRowNear(nodes, state, count, node);
  }
  shorten(fraction, 2 * kept);
  shorten(chosen, kept);
  release(marked);
}

/**
 * The `NewtonSteps` of a fraction's polynomial. Its imaginary parts are kept divided by Im z, which saves
 * a multiplication in each product with z - t.
 */
export function fractionNewtonSteps(fraction: Address, re: Address, im: Address): void {
  const end = fraction + lengthOf(fraction);
  const count = lengthOf(re);
  for (let j = 0; j < count; j += LANES) {
    const x = loadLanes(re + j);
    const y = loadLanes(im + j) + splat(OFF_LINE);
    const ySquared = y * y;
    let pRe = splat(0);
    let pIm = splat(1);
    let qRe = y;
    let qIm = splat(0);
    let dpRe = splat(0);
    let dpIm = splat(0);
    let dqRe = splat(0);
    let dqIm = splat(0);
    for (let step = fraction; step < end; ) {
      for (const stop = minInt(step + 2 * RESCALE_EVERY, end); step < stop; step += 2) {
        const run = x - loadSplat(step);
        const g = loadSplat(step + 1);
        const nextDpRe = g * dpRe + dqRe;
        const nextDpIm = g * dpIm + dqIm;
        dqRe = run * dpRe + (pRe - ySquared * dpIm);
        dqIm = run * dpIm + (pIm + dpRe);
        dpRe = nextDpRe;
        dpIm = nextDpIm;
        const nextRe = g * pRe + qRe;
        const nextIm = g * pIm + qIm;
        qRe = run * pRe - ySquared * pIm;
        qIm = run * pIm + pRe;
        pRe = nextRe;
        pIm = nextIm;
      }
      const scale = splat(1) / (absLanes(pRe) + absLanes(y * pIm) + absLanes(dpRe) + absLanes(y * dpIm));
      pRe *= scale;
      pIm *= scale;
      qRe *= scale;
      qIm *= scale;
      dpRe *= scale;
      dpIm *= scale;
      dqRe *= scale;
      dqIm *= scale;
    }
    storeNewtonStep(re + j, im + j, pRe, y * pIm, dpRe, y * dpIm);
  }
}
