// One step of the filter by the trapezoid rule. The prediction waits for the observation, so the new
// lattice can grow outwards until the mass beyond it is negligible, however far that observation pulls.
import { allocateUncleared, lengthOf, mark, release, shorten } from "../arena.ts";
import {
  distanceToMirror,
  greatestMeasureLikelihood,
  greatestReturnLikelihood,
  hasMeasure,
  measureLikelihood,
  returnLikelihood,
  scaleAt,
  selectObservation,
} from "../model/likelihood.ts";
import {
  type Address,
  type int,
  LANES,
  type Lanes,
  lane,
  load,
  loadLanes,
  loadSplat,
  maxLanes,
  minInt,
  minLanes,
  ramp,
  splat,
  store,
  storeLanes,
  sumLanes,
  toInt,
  toReal,
  whereLess,
} from "../primitives.ts";
import {
  ERROR,
  FLOOR,
  GRID_SPACING,
  INDEX,
  LOG_DENSITY,
  MASSES,
  MAX_POINTS,
  MEAN_SCALE,
  MEASURE_MASS,
  NEGLIGIBLE,
  ORIGIN,
  POWER,
  PULL_AT_END,
  PULL_AT_FIRST,
  SPACING,
} from "./layout.ts";
import { fallBeyond, predict, selectMasses } from "./predict.ts";
import { BLOCK, REACH, selectTransition } from "./transition.ts";

/** A point that this observation favours may gain as much again from the next, up to this factor. */
const FORESIGHT: number = 1e6;
/** Far out, much of a prediction is a fresh jump from the mode. Up to this share comes from the older tail. */
const TAIL_SHARE: number = 0.5;
/** The first guess at the new lattice has this many points more than the moved one. */
const MARGIN: int = 2;
/** The room for one list, on each side of the first guess. */
const ROOM: int = MAX_POINTS + 2 * BLOCK;

// The step in hand. Column i of the transition matrix is the point drift + i spacing, and the lists are indexed by i.
let drift: number = 0;
let spacing: number = 0;
let predicted: Address = 0;
let scales: Address = 0;
let inverses: Address = 0;
let likelihoods: Address = 0;
/** The sums so far of the predicted mass times the likelihood: of the return alone, and of the measure too. */
let returnTotal: number = 0;
let total: number = 0;

/** Predicts and weighs the columns from `from` to before `to`. */
function addColumns(from: int, to: int): void {
  predict(from, to, predicted);
  // In one loop, the long chain of dependent operations would keep the processor waiting.
  for (let i = from, columns = ramp(from); i < to; i += LANES, columns += splat(LANES)) {
    const scale = scaleAt(splat(drift) + columns * splat(spacing));
    storeLanes(scales + i, scale);
    storeLanes(inverses + i, splat(1) / scale);
  }
  let sum = splat(0);
  for (let i = from; i < to; i += LANES) {
    const likelihood = returnLikelihood(loadLanes(inverses + i));
    sum += likelihood * loadLanes(predicted + i);
    storeLanes(likelihoods + i, likelihood);
  }
  returnTotal += sumLanes(sum);
  if (hasMeasure()) {
    sum = splat(0);
    for (let i = from; i < to; i += LANES) {
      const likelihood = loadLanes(likelihoods + i) * measureLikelihood(loadLanes(inverses + i));
      sum += likelihood * loadLanes(predicted + i);
      storeLanes(likelihoods + i, likelihood);
    }
  }
  total += sumLanes(sum);
}

/** What the next observation may multiply a mass by, if this one multiplies it by `gain`. */
// @inline
function foreseen(gain: Lanes, most: number): Lanes {
  return minLanes(maxLanes(splat(1), gain), splat(most));
}

/** What the predicted mass of column i becomes when the observation multiplies it by `gain`, and may soon become. */
// @inline
function importance(i: int, gain: number): number {
  return load(predicted + i) * gain * lane(foreseen(splat(gain), FORESIGHT), 0);
}

// @inline
function isNegligible(design: Address, i: int, gain: number): boolean {
  return importance(i, gain) <= load(design + NEGLIGIBLE);
}

/**
 * Fades out the columns from the edge at i that are near the threshold, so that the likelihood is continuous in the parameters.
 * A valley between two modes keeps its masses, however small, because later returns may lead back there.
 */
function fadeEdge(design: Address, i: int, way: int, count: int, weight: number): void {
  for (let k = 1, at = i; k < count; k++, at += way) {
    const share = importance(at, load(likelihoods + at) * weight) / (2 * load(design + NEGLIGIBLE)) - 0.5;
    if (!(share < 1)) return;
    store(likelihoods + at, share > 0 ? load(likelihoods + at) * share : 0);
  }
}

/** The most that the return, or the return and the measure, can multiply a mass by, at a scale from `least` to `most`. */
function greatestGain(least: number, most: number): number {
  const ofMeasure: number = hasMeasure() ? greatestMeasureLikelihood(least, most) / total : 0;
  return greatestReturnLikelihood(least, most) * Math.max(1 / returnTotal, ofMeasure);
}

/**
 * The most that any column from i on, in the direction of `way`, can come to, over the predicted mass of column i.
 * Towards V's minimum the scale is no larger until the mirror image of column i, where the prediction has fallen far.
 */
function gainBeyond(design: Address, i: int, way: number): number {
  const scale = load(scales + i);
  const distance = distanceToMirror(drift + toReal(i) * spacing, way) / spacing;
  if (distance === 0) return greatestGain(scale, Infinity);
  const anywhere = greatestGain(load(design + FLOOR), Infinity);
  const acrossMirror = fallBeyond(i, way, distance) * lane(foreseen(splat(anywhere), FORESIGHT), 0);
  return Math.max(greatestGain(load(design + FLOOR), scale), anywhere * Math.min(1, acrossMirror));
}

/** The pull that the last lattice has at `before`, carried on to the edge at column i, up to `most`. */
// @inline
function pulled(before: Address, i: int, weight: number, most: number): number {
  return Math.min(Math.max(1, load(before)) * load(likelihoods + i) * weight, most);
}

/**
 * Writes the columns from `first` to before `end`, times `weight`, as a lattice. `lost` is the mass beyond them,
 * and `foresight` the most that the next observation is expected to multiply a mass by.
 */
function storeLattice(
  design: Address,
  first: int,
  end: int,
  weight: number,
  lost: number,
  foresight: number,
  target: Address,
): void {
  // For a spare lane.
  store(likelihoods + end, 0);
  store(predicted + end, 0);
  store(scales + end, 0);
  let meanScale = splat(0);
  let alternating = splat(0);
  // The last lattice may have lost the points that only its cut-off tails would have fed.
  let fromCutTails = splat(0);
  for (let i = first; i < end; i += LANES) {
    const before = loadLanes(predicted + i);
    const gain = loadLanes(likelihoods + i) * splat(weight);
    const mass = before * gain;
    storeLanes(target + MASSES + i - first, mass);
    meanScale += mass * loadLanes(scales + i);
    alternating = LANES === 1 ? mass - alternating : mass + alternating;
    fromCutTails += whereLess(before, loadSplat(design + NEGLIGIBLE), mass * foreseen(gain, foresight), splat(0));
  }
  shorten(target, MASSES + end - first);
  store(target + MASSES + end - first, 0);
  store(target + ORIGIN, drift + toReal(first) * spacing);
  store(target + SPACING, spacing);
  store(target + INDEX, toReal(first));
  store(target + MEAN_SCALE, sumLanes(meanScale));
  // The alternating sum is the error of every other point, and halving the spacing about cubes the error.
  const coarse = Math.abs(sumLanes(alternating * (splat(1) - splat(2) * ramp(0))));
  store(target + ERROR, lost + TAIL_SHARE * Math.min(sumLanes(fromCutTails), 1) + coarse * coarse * coarse);
}

export function allocateLattice(): Address {
  return allocateUncleared(MASSES + MAX_POINTS);
}

/** Writes to a lattice from `allocateLattice` the law of a X + shift + noise given y and r, where X has the law `source`. */
export function gridUpdate(
  design: Address,
  source: Address,
  a: number,
  shift: number,
  noise: Address,
  y: number,
  r: number,
  target: Address,
): void {
  const marked = mark();
  const count = lengthOf(source) - MASSES;
  // The points keep their rows, wherever the lattice was cut off, so results are smooth in the parameters.
  let index = toInt(load(source + INDEX));
  if (Math.abs(toReal(2 * index + count)) > Math.max(toReal(BLOCK), toReal(REACH - count))) index = -(count >> 1);
  spacing = load(design + GRID_SPACING);
  drift = a * (load(source + ORIGIN) - toReal(index) * load(source + SPACING)) + shift;
  const stride = a * (load(source + SPACING) / spacing);
  selectTransition(noise, spacing, stride);
  selectMasses(source + MASSES, count, index, load(design + NEGLIGIBLE));
  selectObservation(design, y, r);

  const covered = toInt(Math.ceil(Math.min(toReal(count) * Math.abs(stride), toReal(MAX_POINTS))));
  const size = minInt((covered + MARGIN + BLOCK - 1) & -BLOCK, MAX_POINTS);
  const start = (toReal(2 * index + count - 1) * stride - toReal(size - 1)) / 2;
  let first = BLOCK * toInt(Math.floor(start / toReal(BLOCK) + 0.5));
  let end = first + size;
  predicted = allocateUncleared(8 * ROOM) + ROOM - first;
  scales = predicted + 2 * ROOM;
  inverses = scales + 2 * ROOM;
  likelihoods = inverses + 2 * ROOM;
  returnTotal = 0;
  total = 0;
  addColumns(first, end);

  // The totals only grow, so a side that has enough points keeps having enough.
  let gainAtEnd: number = 0;
  let gainAtFirst: number = 0;
  for (let growsAtEnd = true, growsAtFirst = true; growsAtEnd || growsAtFirst; ) {
    if (growsAtEnd) {
      gainAtEnd = gainBeyond(design, end - 1, 1);
      growsAtEnd = end - first < MAX_POINTS && !isNegligible(design, end - 1, gainAtEnd);
    }
    if (growsAtEnd) {
      addColumns(end, end + BLOCK);
      end += BLOCK;
    }
    if (growsAtFirst) {
      gainAtFirst = gainBeyond(design, first, -1);
      growsAtFirst = end - first < MAX_POINTS && !isNegligible(design, first, gainAtFirst);
    }
    if (growsAtFirst) {
      addColumns(first - BLOCK, first);
      first -= BLOCK;
    }
  }
  // Beyond each edge the mass falls by the noise's power, from a centre in the lattice's middle.
  const atEdges = load(predicted + end - 1) * gainAtEnd + load(predicted + first) * gainAtFirst;
  const lost = (atEdges * toReal(end - first)) / (4 * load(noise + POWER) - 2);

  // What a step without evidence leaves beyond the edges stays lost, rather than being spread over the rest.
  const weight: number = Number.isNaN(y) && !(r > 0) ? 1 : 1 / total;
  while (first + 1 < end && isNegligible(design, first, load(likelihoods + first) * weight)) first++;
  while (first + 1 < end && isNegligible(design, end - 1, load(likelihoods + end - 1) * weight)) end--;
  // The negligible mass that was cut off may have grown by the pull, though never to more than the whole.
  const negligible = load(design + NEGLIGIBLE);
  const pullAtFirst = pulled(source + (a < 0 ? PULL_AT_END : PULL_AT_FIRST), first, weight, 1 / negligible);
  const pullAtEnd = pulled(source + (a < 0 ? PULL_AT_FIRST : PULL_AT_END), end - 1, weight, 1 / negligible);
  const regained = negligible * Math.max(pullAtFirst, pullAtEnd);
  fadeEdge(design, first, 1, end - first, weight);
  fadeEdge(design, end - 1, -1, end - first, weight);
  // A wild measure raises the scale at once, so that the next one is no surprise. Only a return's pull builds up.
  const foresight: number = Number.isNaN(y)
    ? 1
    : Math.min(FORESIGHT, greatestReturnLikelihood(load(design + FLOOR), Infinity) / returnTotal);
  storeLattice(design, first, end, weight, lost + regained, foresight, target);
  store(target + PULL_AT_FIRST, pullAtFirst);
  store(target + PULL_AT_END, pullAtEnd);
  store(target + LOG_DENSITY, Number.isNaN(y) ? 0 : Math.log(returnTotal));
  store(target + MEASURE_MASS, total / returnTotal);
  release(marked);
}
