// Rational functions in pole-zero form: exp(logGain) prod |x - zero|^2 / prod |x - pole|^2.
// They are positive by construction, and keep their relative accuracy in the tails.
import { EXACT_STEP } from "../../assembly/pole-zero/nodes.ts";
import type { Backend } from "../backend/backend.ts";
import { type Complex, complex } from "../linalg/complex.ts";

/** Complex numbers above the real line, as alternating real and imaginary parts. A zero may lie on it. */
export type Roots = readonly number[];

export interface PoleZero {
  readonly zeros: Roots;
  readonly poles: Roots;
  readonly logGain: number;
}

/** A function of mass one, with the Gauss rule of its poles. */
export interface PoleZeroDensity extends PoleZero {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
  /** Weight times density. The discrete distribution on the nodes shares every moment that the density has. */
  readonly masses: readonly number[];
}

/** A product within this factor of one can take another squared distance without overflow or underflow. */
const LARGE = 1e100;
/** Beyond this distance only the tail's power matters. */
const FAR = 1e100;

export function orderOf(f: PoleZero): number {
  return f.poles.length / 2;
}

/** The tails fall like |x|^-codegree. */
export function codegreeOf(f: PoleZero): number {
  return f.poles.length - f.zeros.length;
}

export function highestMomentOf(f: PoleZero): number {
  return codegreeOf(f) - 2;
}

/** The largest real or imaginary part of any root, measured from `centre`. */
export function radiusOf(f: PoleZero, centre: number = 0): number {
  return Math.max(radiusOfRoots(f.zeros, centre), radiusOfRoots(f.poles, centre));
}

function radiusOfRoots(roots: Roots, centre: number): number {
  let radius = 0;
  for (let k = 0; k < roots.length; k += 2) radius = Math.max(radius, Math.abs(roots[k] - centre), roots[k + 1]);
  return radius;
}

/** A copy with each `stride`th value changed to factor * value + shift. `map` would box every number. */
function affine(values: readonly number[], factor: number, shift: number, stride: number = 1): number[] {
  const copy = values.slice();
  for (let i = 0; i < copy.length; i += stride) copy[i] = factor * copy[i] + shift;
  return copy;
}

/** The scaled roots stay above the real line, even for a negative factor. */
function scaleRoots(roots: Roots, factor: number): Roots {
  const copy = affine(roots, factor, 0);
  for (let i = 1; i < copy.length; i += 2) copy[i] = Math.abs(copy[i]);
  return copy;
}

export function listRoots(roots: Roots): Complex[] {
  return Array.from({ length: roots.length / 2 }, (_, k) => complex(roots[2 * k], roots[2 * k + 1]));
}

export function repeatRoots(roots: Roots, times: number): Roots {
  const repeated = new Array<number>(roots.length * times);
  // Equal roots stay side by side, where the kernels take them in one go.
  for (let k = 0, at = 0; k < roots.length; k += 2) {
    for (let i = 0; i < times; i++) {
      repeated[at++] = roots[k];
      repeated[at++] = roots[k + 1];
    }
  }
  return repeated;
}

export function product(f: PoleZero, g: PoleZero): PoleZero {
  return { zeros: f.zeros.concat(g.zeros), poles: f.poles.concat(g.poles), logGain: f.logGain + g.logGain };
}

/** The density of factor * X, for a factor that is not zero. */
export function scaled(f: PoleZeroDensity, factor: number): PoleZeroDensity {
  const size = Math.abs(factor);
  return {
    zeros: scaleRoots(f.zeros, factor),
    poles: scaleRoots(f.poles, factor),
    logGain: f.logGain + (codegreeOf(f) - 1) * Math.log(size),
    nodes: affine(f.nodes, factor, 0),
    weights: affine(f.weights, size, 0),
    masses: f.masses,
  };
}

export function translateRoots(roots: Roots, shift: number): Roots {
  return affine(roots, 1, shift, 2);
}

/** The density of X + shift. */
export function translated(f: PoleZeroDensity, shift: number): PoleZeroDensity {
  if (shift === 0) return f;
  return {
    zeros: translateRoots(f.zeros, shift),
    poles: translateRoots(f.poles, shift),
    logGain: f.logGain,
    nodes: affine(f.nodes, 1, shift),
    weights: f.weights,
    masses: f.masses,
  };
}

/** The root that lies closest to the real line. */
export function lowestRoot(roots: Roots): Complex {
  let lowest = 0;
  for (let k = 2; k < roots.length; k += 2) if (roots[k + 1] < roots[lowest + 1]) lowest = k;
  return complex(roots[lowest], roots[lowest + 1]);
}

/** Whether the root at index k equals the one before it. */
export function repeatsRoot(roots: Roots, k: number): boolean {
  return k > 0 && roots[k] === roots[k - 2] && roots[k + 1] === roots[k - 1];
}

/** Each run of equal roots, with its multiplicity. */
export function groupRoots(roots: Roots): { re: number; im: number; count: number }[] {
  const groups: { re: number; im: number; count: number }[] = [];
  for (let k = 0; k < roots.length; k += 2) {
    if (repeatsRoot(roots, k)) groups[groups.length - 1].count++;
    else groups.push({ re: roots[k], im: roots[k + 1], count: 1 });
  }
  return groups;
}

/** `count` points that follow the roots, and their spacings. One for each root makes the Gauss rule. */
export function nodesOf(backend: Backend, roots: Roots, count: number): { nodes: number[]; weights: number[] } {
  return backend.scoped(() => {
    const nodes = backend.kernels.allocate(count);
    const weights = backend.kernels.allocate(count);
    backend.kernels.phaseNodes(backend.put(roots), EXACT_STEP, nodes, weights);
    return { nodes: backend.take(nodes), weights: backend.take(weights) };
  });
}

/** log prod |x - root|^2, with as few logs as the range of the doubles allows. */
function logSquaredDistances(roots: Roots, x: number): number {
  let logScale = 0;
  let product = 1;
  for (let k = 0; k < roots.length; k += 2) {
    const run = x - roots[k];
    product *= run * run + roots[k + 1] * roots[k + 1];
    if (product < LARGE && product > 1 / LARGE) continue;
    logScale += Math.log(product);
    product = 1;
  }
  return logScale + Math.log(product);
}

/** log f at one point, the same on every backend. Slower than `logValuesAt` for many. */
export function logValueAt(f: PoleZero, x: number): number {
  if (Math.abs(x) > FAR && codegreeOf(f) !== 0) return f.logGain - codegreeOf(f) * Math.log(Math.abs(x));
  return f.logGain + logSquaredDistances(f.zeros, x) - logSquaredDistances(f.poles, x);
}

export function logValuesAt(backend: Backend, f: PoleZero, points: readonly number[]): number[] {
  return backend.scoped(() => {
    const logShape = backend.kernels.allocate(points.length);
    backend.kernels.logShapeAt(backend.put(f.zeros), backend.put(f.poles), backend.put(points), logShape);
    const values = backend.take(logShape);
    for (let j = 0; j < values.length; j++) values[j] += f.logGain;
    return values;
  });
}

/** Scales f to mass one, and gives the log of the mass it had: a sum of positive terms, exact to rounding. */
export function normalize(backend: Backend, f: PoleZero): { density: PoleZeroDensity; logMass: number } {
  const { kernels } = backend;
  return backend.scoped(() => {
    const poles = backend.put(f.poles);
    const nodes = kernels.allocate(orderOf(f));
    const weights = kernels.allocate(orderOf(f));
    const masses = kernels.allocate(orderOf(f));
    kernels.phaseNodes(poles, EXACT_STEP, nodes, weights);
    const logGain = -kernels.logMassOn(backend.put(f.zeros), poles, nodes, weights, masses);
    return {
      density: {
        zeros: f.zeros,
        poles: f.poles,
        logGain,
        nodes: backend.take(nodes),
        weights: backend.take(weights),
        masses: backend.take(masses),
      },
      logMass: f.logGain - logGain,
    };
  });
}

/** The log of f's mass, by the Gauss rule of a density that has all of f's poles and more. */
export function logMassBy(backend: Backend, { nodes, weights }: PoleZeroDensity, f: PoleZero): number {
  return backend.scoped(() => {
    const [zeros, poles] = [backend.put(f.zeros), backend.put(f.poles)];
    const shares = backend.kernels.allocate(nodes.length);
    return f.logGain + backend.kernels.logMassOn(zeros, poles, backend.put(nodes), backend.put(weights), shares);
  });
}

/** E (X - centre)^k; Infinity if it does not exist. */
export function momentOf(f: PoleZeroDensity, k: number, centre: number = 0): number {
  if (k > highestMomentOf(f)) return Infinity;
  let total = 0;
  for (let j = 0; j < f.nodes.length; j++) {
    // Starting from the mass keeps a far node's power from overflowing.
    let term = f.masses[j];
    for (let i = 0; i < k; i++) term *= f.nodes[j] - centre;
    total += term;
  }
  return total;
}

/** The index of the node with the most mass, which is near the mode. */
export function heaviestNode(f: Pick<PoleZeroDensity, "masses">): number {
  let heaviest = 0;
  for (let j = 1; j < f.masses.length; j++) if (f.masses[j] > f.masses[heaviest]) heaviest = j;
  return heaviest;
}

export function meanAndVariance(f: PoleZeroDensity): { mean: number; variance: number } {
  const mean = momentOf(f, 1);
  return { mean, variance: momentOf(f, 2, mean) };
}
