// The convolution of a density |K|^2 with the kernel (1 + (x / w)^2)^-r, at points.
//
// With mu = x - i w and h = i (t - mu) / 2w, its value at x is 4^-r times the squared norm of
// K(t) / h^r. That function is the sum of two orthogonal parts: its principal part at mu, and a
// remainder with K's own poles, which K's Gauss rule integrates exactly. Both norms are sums of
// squares, so the result keeps its relative accuracy in the tails and between distant modes.
import { allocate, lengthOf, mark, release, shorten } from "../arena.ts";
import {
  type Address,
  absLanes,
  anyLess,
  expLanes,
  type int,
  LANES,
  type Lanes,
  load,
  loadLanes,
  logLanes,
  maxLanes,
  scatterLanes,
  splat,
  storeLanes,
  toReal,
} from "../primitives.ts";
import { convolveShort, SHORT, TERM } from "./convolve-short.ts";
import { factorAt, NOT_ZERO } from "./evaluate.ts";

/** The log of the largest factor that can scale an amplitude at once. */
const LARGEST_LIFT: number = 690;

/** Adds sign * v^k to term k >= 1 of `sums` for each root, where t - root = (mu - root)(1 - v h). */
function addPowerSums(roots: Address, sign: number, x: Lanes, width: number, sums: Address): void {
  const end = roots + lengthOf(roots);
  const sumsEnd = sums + lengthOf(sums);
  for (let root = roots; root < end; root += 2) {
    let weight = sign;
    for (; root + 2 < end && load(root + 2) === load(root) && load(root + 3) === load(root + 1); root += 2)
      weight += sign;
    const run = x - splat(load(root));
    const drop = splat(width + load(root + 1));
    const scale = splat(2 * width) / (run * run + drop * drop);
    const vRe = -drop * scale;
    const vIm = run * scale;
    let re = splat(weight);
    let im = splat(0);
    for (let term = sums + TERM; term < sumsEnd; term += TERM) {
      const turnedRe = re * vRe - im * vIm;
      im = re * vIm + im * vRe;
      re = turnedRe;
      storeLanes(term, loadLanes(term) + re);
      storeLanes(term + LANES, loadLanes(term + LANES) + im);
    }
  }
}

/** Completes the Taylor series of K in h from its first term: k K_k = sum_j P_j K_(k-j). Clears the sums P. */
function seriesFromPowerSums(sums: Address, series: Address, terms: int): void {
  for (let k = 1; k < terms; k++) {
    let re = splat(0);
    let im = splat(0);
    for (let j = 1; j <= k; j++) {
      const sumRe = loadLanes(sums + j * TERM);
      const sumIm = loadLanes(sums + j * TERM + LANES);
      const earlierRe = loadLanes(series + (k - j) * TERM);
      const earlierIm = loadLanes(series + (k - j) * TERM + LANES);
      re += sumRe * earlierRe - sumIm * earlierIm;
      im += sumRe * earlierIm + sumIm * earlierRe;
    }
    const inverse = splat(1 / toReal(k));
    storeLanes(series + k * TERM, re * inverse);
    storeLanes(series + k * TERM + LANES, im * inverse);
  }
  for (let i = 0; i < terms * TERM; i += LANES) storeLanes(sums + i, splat(0));
}

/** Copies the series with term k times gain^(k - r), to meet a remainder that grows by `gain` at each term. */
function fade(series: Address, gain: Lanes, faded: Address): void {
  const inverse = splat(1) / gain;
  let factor = inverse;
  for (let at = lengthOf(series) - TERM; at >= 0; at -= TERM) {
    storeLanes(faded + at, loadLanes(series + at) * factor);
    storeLanes(faded + at + LANES, loadLanes(series + at + LANES) * factor);
    factor *= inverse;
  }
}

/**
 * The squared norm of (scale gain^r K - series) / h^r, given the faded series.
 * `rule` holds t, weight, Re K(t), Im K(t) for each node.
 */
function remainderNorm(rule: Address, scale: Lanes, gain: Lanes, series: Address, x: Lanes, width: number): Lanes {
  const end = rule + lengthOf(rule);
  const seriesEnd = series + lengthOf(series);
  const w = splat(width);
  const numerator = splat(-2 * width) * gain;
  let total = splat(0);
  for (let node = rule; node < end; node += 4) {
    const run = splat(load(node)) - x;
    const size = numerator / (run * run + w * w);
    const inverseRe = w * size;
    const inverseIm = run * size;
    let re = splat(load(node + 2)) * scale;
    let im = splat(load(node + 3)) * scale;
    for (let term = series; term < seriesEnd; term += TERM) {
      const restRe = re - loadLanes(term);
      const restIm = im - loadLanes(term + LANES);
      re = restRe * inverseRe - restIm * inverseIm;
      im = restRe * inverseIm + restIm * inverseRe;
    }
    total += splat(load(node + 1)) * (re * re + im * im);
  }
  return total;
}

/** The squared norm of series / h^r, from its terms in the orthogonal Laguerre basis. Destroys the series. */
function principalNorm(series: Address, terms: int, width: number): Lanes {
  for (let k = 1; k < terms; k++) {
    for (let at = series + k * TERM + LANES; at >= series + TERM; at -= LANES) {
      storeLanes(at, loadLanes(at) - loadLanes(at - TERM));
    }
  }
  let total = splat(0);
  for (let at = series; at < series + terms * TERM; at += LANES) total += loadLanes(at) * loadLanes(at);
  return splat(4 * Math.PI * width) * total;
}

/** Lays out the Gauss rule for `remainderNorm`. */
function tabulate(zeros: Address, poles: Address, logGain: number, nodes: Address, weights: Address): Address {
  const count = lengthOf(nodes);
  const rule = allocate(4 * count + 4 * LANES);
  shorten(rule, 4 * count);
  const re = allocate(count);
  const im = allocate(count);
  const logScale = allocate(count);
  factorAt(zeros, poles, nodes, 0, re, im, logScale);
  for (let k = 0; k < count; k += LANES) {
    const size = absLanes(loadLanes(re + k)) + absLanes(loadLanes(im + k)) + splat(NOT_ZERO);
    const amplitude = expLanes(logLanes(size) + loadLanes(logScale + k) + splat(logGain / 2));
    scatterLanes(rule + 4 * k, 4, loadLanes(nodes + k));
    scatterLanes(rule + 4 * k + 1, 4, loadLanes(weights + k));
    scatterLanes(rule + 4 * k + 2, 4, (loadLanes(re + k) / size) * amplitude);
    scatterLanes(rule + 4 * k + 3, 4, (loadLanes(im + k) / size) * amplitude);
  }
  return rule;
}

/** The node of the rule that carries the most mass. */
function modeOf(rule: Address): number {
  let mode: number = 0;
  let heaviest: number = 0;
  for (let node = rule; node < rule + lengthOf(rule); node += 4) {
    const mass = load(node + 1) * (load(node + 2) * load(node + 2) + load(node + 3) * load(node + 3));
    if (mass > heaviest) {
      heaviest = mass;
      mode = load(node);
    }
  }
  return mode;
}

/**
 * Writes the log of the integral of f(t) (1 + ((x - t) / width)^2)^-power over t, at each point x.
 * f has mass one, and `nodes` and `weights` are the Gauss rule of its poles.
 */
export function convolveAt(
  zeros: Address,
  poles: Address,
  logGain: number,
  nodes: Address,
  weights: Address,
  width: number,
  power: int,
  points: Address,
  logValues: Address,
): void {
  const marked = mark();
  const total = lengthOf(points);
  const rule = tabulate(zeros, poles, logGain, nodes, weights);
  const re = allocate(total);
  const im = allocate(total);
  const logScale = allocate(total);
  factorAt(zeros, poles, points, width, re, im, logScale);
  if (power === SHORT && convolveShort(zeros, poles, logGain, rule, width, points, re, im, logScale, logValues)) {
    release(marked);
    return;
  }

  const mode = modeOf(rule);
  const sums = allocate(power * TERM);
  const series = allocate(power * TERM);
  const faded = allocate(power * TERM);
  for (let j = 0; j < total; j += LANES) {
    const x = loadLanes(points + j);
    // Work in units of the larger part's rough size: the value itself may underflow.
    const size = absLanes(loadLanes(re + j)) + absLanes(loadLanes(im + j));
    const nearLevel = logLanes(size) + loadLanes(logScale + j) + splat(logGain / 2);
    const farLevel = splat(toReal(power)) * logLanes(splat(2 * width) / (absLanes(x - splat(mode)) + splat(width)));
    const level = maxLanes(nearLevel, farLevel);
    const head = expLanes(nearLevel - level) / size;
    storeLanes(series, loadLanes(re + j) * head);
    storeLanes(series + LANES, loadLanes(im + j) * head);

    addPowerSums(poles, 1, x, width, sums);
    addPowerSums(zeros, -1, x, width, sums);
    seriesFromPowerSums(sums, series, power);
    // A scale that would overflow one factor is spread over the r divisions by h.
    const excess = maxLanes(splat(0), -level - splat(LARGEST_LIFT));
    const gain = anyLess(splat(0), excess) ? expLanes(excess / splat(toReal(power))) : splat(1);
    fade(series, gain, faded);
    const remainder = remainderNorm(rule, expLanes(-level - excess), gain, faded, x, width);
    const norm = remainder + principalNorm(series, power, width);
    storeLanes(logValues + j, logLanes(norm) + splat(2) * level - splat(2 * Math.LN2 * toReal(power)));
  }
  release(marked);
}
