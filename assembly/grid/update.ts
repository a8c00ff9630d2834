// One step of the filter by the trapezoid rule. The prediction waits for the observation, so the new
// lattice can grow outwards until the mass beyond it is negligible, however far that observation pulls.
import { allocateUncleared, lengthOf, mark, release, shorten } from "../arena.ts";
import { likelihoodAt, likelihoodBeyond, scaleAt } from "../model/likelihood.ts";
import {
  type Address,
  type int,
  LANES,
  lane,
  load,
  loadLanes,
  ramp,
  splat,
  store,
  storeLanes,
  sumLanes,
  toInt,
  toReal,
} from "../primitives.ts";
import {
  ERROR,
  LOG_DENSITY,
  MASSES,
  MAX_POINTS,
  MAX_SPACING,
  MEAN_SCALE,
  NEGLIGIBLE,
  ORIGIN,
  PARITY,
  POWER,
  SPACING,
} from "./layout.ts";
import { BLOCK, predictByTable, predictDirectly, tabulateBlock } from "./predict.ts";

/** The lattice shrinks with the state, which makes the prediction a cheap convolution, down to this share of its spacing. */
const LEAST_SPACING: number = 0.8;
/** A point that this observation favours may gain as much again from the next, up to this factor. */
const FORESIGHT: number = 1e6;
/** Far out, much of a prediction is a fresh jump from the mode. Up to this share comes from the older tail. */
const TAIL_SHARE: number = 0.5;

// The step in hand. Point i of the new lattice is origin + i step, and the lists are indexed by i.
let origin: number = 0;
let step: number = 0;
let predicted: Address = 0;
let scales: Address = 0;
let likelihoods: Address = 0;
/** The sum of predicted times likelihood so far. */
let total: number = 0;
/** The noise's density at offset + k step, for k from `tableFirst` to before `tableEnd`. */
let table: Address = 0;
let tableFirst: int = 0;
let tableEnd: int = 0;

function pointAt(i: int): number {
  return origin + toReal(i) * step;
}

/** Fills in the block of points from `first`. Point 0 lies `offset` beyond the moved lattice, whose spacing is `stride`. */
function addBlock(
  design: Address,
  source: Address,
  noise: Address,
  offset: number,
  stride: number,
  y: number,
  first: int,
): void {
  if (stride === step) {
    for (; tableEnd < first + BLOCK; tableEnd += BLOCK)
      tabulateBlock(noise, offset + toReal(tableEnd) * step, step, table + tableEnd);
    while (tableFirst > first - (lengthOf(source) - MASSES)) {
      tableFirst -= BLOCK;
      tabulateBlock(noise, offset + toReal(tableFirst) * step, step, table + tableFirst);
    }
    predictByTable(source, table + first, predicted + first);
  } else {
    predictDirectly(source, noise, offset + toReal(first) * step, step, stride, predicted + first);
  }
  let sum = splat(0);
  for (let i = first; i < first + BLOCK; i += LANES) {
    const scale = scaleAt(design, splat(origin) + ramp(i) * splat(step));
    const likelihood = likelihoodAt(design, scale, y);
    storeLanes(scales + i, scale);
    storeLanes(likelihoods + i, likelihood);
    sum += likelihood * loadLanes(predicted + i);
  }
  total += sumLanes(sum);
}

/** What point i's mass would be with this likelihood, and may soon become. */
function importance(i: int, likelihood: number): number {
  const gain = likelihood / (total * Math.abs(step));
  return load(predicted + i) * Math.abs(step) * gain * (gain < 1 ? 1 : Math.min(gain, FORESIGHT));
}

/** What the last lattice may have lost to this one: the importance of the points that only its cut-off tails would have fed. */
function massFromCutTails(first: int, end: int, negligible: number): number {
  let mass: number = 0;
  for (let i = first; i < end; i++) {
    if (load(predicted + i) * Math.abs(step) < negligible) mass += importance(i, load(likelihoods + i));
  }
  return TAIL_SHARE * Math.min(mass, 1);
}

/** Writes the points from `first` to before `end` as a lattice. */
function storeLattice(first: int, end: int, y: number, lost: number, target: Address): void {
  // What a missing observation leaves beyond the edges stays lost, rather than being spread over the rest.
  const weight = Number.isNaN(y) ? Math.abs(step) : 1 / total;
  let meanScale: number = 0;
  let alternating: number = 0;
  for (let i = first; i < end; i++) {
    const mass = load(predicted + i) * load(likelihoods + i) * weight;
    store(target + MASSES + i - first, mass);
    meanScale += mass * load(scales + i);
    alternating = mass - alternating;
  }
  shorten(target, MASSES + end - first);
  // For a spare lane.
  store(target + MASSES + end - first, 0);
  store(target + ORIGIN, pointAt(first));
  store(target + SPACING, step);
  store(target + LOG_DENSITY, Number.isNaN(y) ? 0 : Math.log(total * Math.abs(step)));
  store(target + MEAN_SCALE, meanScale);
  // The alternating sum is the error of every other point, and halving the spacing about cubes the error.
  store(target + ERROR, lost + Math.abs(alternating * alternating * alternating));
}

export function allocateLattice(): Address {
  return allocateUncleared(MASSES + MAX_POINTS);
}

/** Writes to a lattice from `allocateLattice` the law of a X + shift + noise given y, where X has the law `source`. */
export function gridUpdate(
  design: Address,
  source: Address,
  a: number,
  shift: number,
  noise: Address,
  y: number,
  target: Address,
): void {
  const marked = mark();
  const room: int = MAX_POINTS + 2 * BLOCK;
  predicted = allocateUncleared(2 * room) + room;
  scales = allocateUncleared(2 * room) + room;
  likelihoods = allocateUncleared(2 * room) + room;
  table = allocateUncleared(3 * room) + 2 * room;
  tableFirst = 0;
  tableEnd = 0;
  total = 0;
  const stride = a * load(source + SPACING);
  const widest = load(design + MAX_SPACING);
  step =
    Math.abs(stride) >= LEAST_SPACING * widest && Math.abs(stride) <= widest ? stride : stride < 0 ? -widest : widest;
  // A fresh lattice goes through zero, wherever the old one was cut off, so results are smooth in the parameters.
  const moved = a * load(source + ORIGIN);
  const aligned: number = stride === step ? moved : Math.floor(moved / step) * step;
  // A quarter step cancels the leading error of the sum over the noise, and its changing sign cancels the drift.
  const offset = aligned - moved + (load(source + PARITY) * step) / 4;
  origin = moved + shift + offset;

  const covered = toInt(Math.ceil((toReal(lengthOf(source) - MASSES) * stride) / step));
  const negligible = load(design + NEGLIGIBLE);
  let first = 0;
  let end = 0;
  for (; end === 0 || (end < covered && end < MAX_POINTS); end += BLOCK)
    addBlock(design, source, noise, offset, stride, y, end);
  // The total only grows, so a side that has enough points keeps having enough.
  let growsAtEnd = true;
  let growsAtFirst = true;
  let beyondEnd: number = 0;
  let beyondFirst: number = 0;
  while (growsAtEnd || growsAtFirst) {
    if (growsAtEnd) {
      beyondEnd = likelihoodBeyond(design, pointAt(end - 1), step, y);
      growsAtEnd = end - first < MAX_POINTS && !(importance(end - 1, beyondEnd) <= negligible);
    }
    if (growsAtEnd) {
      addBlock(design, source, noise, offset, stride, y, end);
      end += BLOCK;
    }
    if (growsAtFirst) {
      beyondFirst = likelihoodBeyond(design, pointAt(first), -step, y);
      growsAtFirst = end - first < MAX_POINTS && !(importance(first, beyondFirst) <= negligible);
    }
    if (growsAtFirst) {
      first -= BLOCK;
      addBlock(design, source, noise, offset, stride, y, first);
    }
  }
  // Beyond each edge the mass falls by the noise's power, from a centre in the lattice's middle.
  const atEdges = (load(predicted + end - 1) * beyondEnd + load(predicted + first) * beyondFirst) / total;
  const lost = (atEdges * toReal(end - first)) / 2 / (2 * load(noise + POWER) - 1);

  while (first + 1 < end && importance(first, load(likelihoods + first)) < negligible) first++;
  while (first + 1 < end && importance(end - 1, load(likelihoods + end - 1)) < negligible) end--;
  storeLattice(first, end, y, lost + massFromCutTails(first, end, negligible), target);
  store(target + PARITY, -load(source + PARITY));
  release(marked);
}

/** Bayes' rule alone: writes to `target` the law of X given y, where X has the law `source`. */
export function gridWeigh(design: Address, source: Address, y: number, target: Address): void {
  const marked = mark();
  const count = lengthOf(source) - MASSES;
  origin = load(source + ORIGIN);
  step = load(source + SPACING);
  predicted = source + MASSES;
  scales = allocateUncleared(count);
  likelihoods = allocateUncleared(count);
  total = 0;
  for (let i = 0; i < count; i++) {
    store(scales + i, lane(scaleAt(design, splat(pointAt(i))), 0));
    store(likelihoods + i, lane(likelihoodAt(design, splat(load(scales + i)), y), 0));
    total += load(predicted + i) * load(likelihoods + i);
  }
  storeLattice(0, count, y, 0, target);
  store(target + LOG_DENSITY, Math.log(total));
  store(target + PARITY, load(source + PARITY));
  release(marked);
}
