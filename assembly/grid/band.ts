// Quantiles of the volatility on the grid. The lattice gives the mass of a far tail. From there to the quantile it is
// too coarse, so Gauss's rule integrates the density itself.
import { lengthOf } from "../arena.ts";
import { hasMeasure, measureLikelihood, returnLikelihood, scaleAt, selectObservation } from "../model/likelihood.ts";
import { type Address, type int, lane, load, splat, toInt, toReal } from "../primitives.ts";
import { movedDensity } from "./density.ts";
import { MASSES, ORIGIN, SLOPE, SPACING } from "./layout.ts";

/** The share of a tail that is left to the lattice, and the share that may be left out. */
const FAR_SHARE: number = 2e-3;
const NEGLIGIBLE_SHARE: number = 1e-7;
/** A thinner tail reaches to the lattice's edge. */
const THINNEST_TAIL: number = 1e-4;
/** In a thicker tail, the error of the lattice's own total would show. */
const THICK_TAIL: number = 0.1;
/** The longest cell of Gauss's rule, in spacings. */
const CELL: number = 1.5;
/** Newton's method has converged when its step is this many spacings. The error is then about its square. */
const LAST_STEP: number = 2e-3;
const MAX_ITERATIONS: int = 6;

// The density in hand: a moved lattice, times the likelihood of y and r, times a moved lattice at laterA x, over `total`.
let design: Address = 0;
let source: Address = 0;
let a: number = 0;
let shift: number = 0;
let noise: Address = 0;
let later: Address = 0;
let laterA: number = 0;
let laterShift: number = 0;
let laterNoise: Address = 0;
let total: number = 1;

/** Selects the law that `gridUpdate` puts on a lattice for these arguments. `newTotal` normalizes it. */
export function selectFiltered(
  newDesign: Address,
  newSource: Address,
  newA: number,
  newShift: number,
  newNoise: Address,
  y: number,
  r: number,
  newTotal: number,
): void {
  design = newDesign;
  source = newSource;
  a = newA;
  shift = newShift;
  noise = newNoise;
  selectObservation(design, y, r);
  total = newTotal;
  laterA = 0;
}

/** Smooths the selected law: multiplies it by the density, at `newA` times the state, of lattice + shift + noise. */
export function selectLater(lattice: Address, newA: number, newShift: number, newNoise: Address): void {
  later = lattice;
  laterA = newA;
  laterShift = newShift;
  laterNoise = newNoise;
}

function densityAt(x: number): number {
  const inverse = splat(1) / scaleAt(splat(x));
  let value = (movedDensity(source, a, shift, noise, x) * lane(returnLikelihood(inverse), 0)) / total;
  if (hasMeasure()) value *= lane(measureLikelihood(inverse), 0);
  return laterA === 0 ? value : value * movedDensity(later, 1, laterShift, laterNoise, laterA * x);
}

function pairAt(middle: number, offset: number): number {
  return densityAt(middle - offset) + densityAt(middle + offset);
}

/** By Gauss's rule of four points on each cell, or of two on a stretch that is short beside the spacing. */
function integral(from: number, to: number, spacing: number): number {
  const length = Math.abs(to - from) / spacing;
  const cells = Math.max(1, Math.ceil(length / CELL));
  const half = (to - from) / (2 * cells);
  if (length < 0.15) return half * pairAt(from + half, half / Math.sqrt(3));
  let sum: number = 0;
  for (let k = 0; k < toInt(cells); k++) {
    const middle = from + toReal(2 * k + 1) * half;
    sum += 0.6521451548625461 * pairAt(middle, 0.3399810435848563 * half);
    sum += 0.3478548451374538 * pairAt(middle, 0.8611363115940526 * half);
  }
  return half * sum;
}

function massAt(lattice: Address, i: int): number {
  return i >= 0 && i < lengthOf(lattice) - MASSES ? load(lattice + MASSES + i) : 0;
}

/** The mass below x if `way` is 1, or above it if -1, to within a small share of `tail`. */
function massOutside(lattice: Address, x: number, way: int, tail: number): number {
  const spacing = load(lattice + SPACING);
  const place = (x - load(lattice + ORIGIN)) / spacing;
  const count = lengthOf(lattice) - MASSES;
  let i: int = way > 0 ? 0 : count - 1;
  let sum: number = 0;
  for (
    ;
    toReal(way) * (place - toReal(i)) > 0.5 && sum + massAt(lattice, i) + massAt(lattice, i + way) < FAR_SHARE * tail;
    i += way
  )
    sum += massAt(lattice, i);
  if (sum + massAt(lattice, i) < NEGLIGIBLE_SHARE * tail) return sum;
  // Euler and Maclaurin's formula turns the sum into the integral up to point i.
  const first = massAt(lattice, i + way) - massAt(lattice, i - way);
  const third = massAt(lattice, i + 2 * way) - massAt(lattice, i - 2 * way) - 2 * first;
  sum += massAt(lattice, i) / 2 - first / 24 + (11 * third) / 1440;
  return sum + toReal(way) * integral(load(lattice + ORIGIN) + toReal(i) * spacing, x, spacing);
}

/** About where the mass below, or above, comes to `tail`. */
function roughQuantile(lattice: Address, way: int, tail: number): number {
  const count = lengthOf(lattice) - MASSES;
  let i: int = way > 0 ? 0 : count - 1;
  let left = tail;
  for (let k = 1; k < count && left > massAt(lattice, i); k++, i += way) left -= massAt(lattice, i);
  const place = toReal(i) + toReal(way) * (Math.min(1, left / massAt(lattice, i)) - 0.5);
  return load(lattice + ORIGIN) + place * load(lattice + SPACING);
}

/**
 * The state above V's minimum at which V has its quantile p, for the selected law, whose masses are `lattice`. V is symmetric, so
 * the states between x and its mirror image count. NaN where the lattice is no guide: in a thin tail, or with much mass mirrored.
 */
export function gridVolatilityQuantile(lattice: Address, p: number): number {
  const spacing = load(lattice + SPACING);
  const minimum = -1 / load(design + SLOPE);
  const way: int = p < 0.5 ? 1 : -1;
  const tail = Math.min(p, 1 - p);
  let x = roughQuantile(lattice, way, tail);
  if (!(tail >= THINNEST_TAIL && spacing > 0 && x > minimum)) return Number.NaN;
  const mirrored = massOutside(lattice, 2 * minimum - x, 1, tail);
  const isMirrored = mirrored >= NEGLIGIBLE_SHARE * tail;
  const outside = massOutside(lattice, x, way, tail);
  const whole: number = tail > THICK_TAIL ? outside + massOutside(lattice, x, -way, tail) : 1;
  let excess = toReal(way) * (outside - tail * whole) - mirrored;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const step = -excess / (isMirrored ? pairAt(minimum, x - minimum) : densityAt(x));
    if (!(Math.abs(step) < 2 * spacing && x + step > minimum)) break;
    if (Math.abs(step) < LAST_STEP * spacing) return x + step;
    excess += integral(x, x + step, spacing);
    if (isMirrored) excess += integral(2 * minimum - x - step, 2 * minimum - x, spacing);
    x += step;
  }
  return Number.NaN;
}
