// Rational functions in pole-zero form: exp(logGain) prod |x - zero|^2 / prod |x - pole|^2.
// They are positive by construction, and keep their relative accuracy in the tails.
import type { Backend } from "../backend/backend.ts";

/** Complex numbers above the real line, as alternating real and imaginary parts. */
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
  /** Weight times density. This discrete law shares every moment that the density has. */
  readonly masses: readonly number[];
}

/** Beyond this distance the kernels overflow, and only the tail's power matters. */
const KERNEL_RANGE = 1e60;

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
  const widen = (radius: number, part: number, i: number): number =>
    Math.max(radius, Math.abs(i % 2 === 0 ? part - centre : part));
  return f.zeros.reduce(widen, f.poles.reduce(widen, 0));
}

export function repeatRoots(roots: Roots, times: number): Roots {
  const repeated: number[] = [];
  // Equal roots stay side by side, where the kernels take them in one go.
  for (let k = 0; k < roots.length; k += 2) for (let i = 0; i < times; i++) repeated.push(roots[k], roots[k + 1]);
  return repeated;
}

export function product(f: PoleZero, g: PoleZero): PoleZero {
  return { zeros: f.zeros.concat(g.zeros), poles: f.poles.concat(g.poles), logGain: f.logGain + g.logGain };
}

/** The density of factor * X, for a factor that is not zero. */
export function scaled(f: PoleZeroDensity, factor: number): PoleZeroDensity {
  const size = Math.abs(factor);
  const scaleRoots = (roots: Roots): Roots => roots.map((part, i) => part * (i % 2 === 0 ? factor : size));
  return {
    zeros: scaleRoots(f.zeros),
    poles: scaleRoots(f.poles),
    logGain: f.logGain + (codegreeOf(f) - 1) * Math.log(size),
    nodes: f.nodes.map((x) => x * factor),
    weights: f.weights.map((weight) => weight * size),
    masses: f.masses,
  };
}

export function logValuesAt(backend: Backend, f: PoleZero, points: readonly number[]): number[] {
  return backend.scoped(() => {
    const logShape = backend.kernels.allocate(points.length);
    backend.kernels.logShapeAt(backend.put(f.zeros), backend.put(f.poles), backend.put(points), logShape);
    return backend.take(logShape).map((value, j) => {
      const distance = Math.abs(points[j]);
      return f.logGain + (distance > KERNEL_RANGE ? -codegreeOf(f) * Math.log(distance) : value);
    });
  });
}

/** Scales f to mass one, and gives the log of the mass it had: a sum of positive terms, exact to rounding. */
export function normalize(backend: Backend, f: PoleZero): { density: PoleZeroDensity; logMass: number } {
  const { nodes, weights } = backend.scoped(() => {
    const nodeList = backend.kernels.allocate(orderOf(f));
    const weightList = backend.kernels.allocate(orderOf(f));
    backend.kernels.phaseNodes(backend.put(f.poles), nodeList, weightList);
    return { nodes: backend.take(nodeList), weights: backend.take(weightList) };
  });
  const logValues = logValuesAt(backend, f, nodes);
  const peak = logValues.reduce((a, b) => Math.max(a, b));
  const terms = logValues.map((value, j) => weights[j] * Math.exp(value - peak));
  const total = terms.reduce((a, b) => a + b);
  const logMass = peak + Math.log(total);
  const masses = terms.map((term) => term / total);
  return { density: { zeros: f.zeros, poles: f.poles, logGain: f.logGain - logMass, nodes, weights, masses }, logMass };
}

/** E (shift + scale X)^k for k from 0 to `highest`; Infinity where it does not exist. */
export function momentsOf(f: PoleZeroDensity, highest: number, shift: number, scale: number): number[] {
  const existing = scale === 0 ? highest : Math.min(highest, highestMomentOf(f));
  const moments: number[] = [1];
  for (let k = 1; k <= highest; k++) moments.push(k <= existing ? 0 : Infinity);
  for (let j = 0; j < f.nodes.length; j++) {
    const value = shift + scale * f.nodes[j];
    for (let k = 1, term = f.masses[j]; k <= existing; k++) {
      term *= value;
      moments[k] += term;
    }
  }
  return moments;
}

/** The index of the node with the most mass, which is near the mode. */
export function heaviestNode(f: PoleZeroDensity): number {
  return f.masses.indexOf(Math.max(...f.masses));
}

export function meanAndVariance(f: PoleZeroDensity): { mean: number; variance: number } {
  const mean = momentsOf(f, 1, 0, 1)[1];
  return { mean, variance: momentsOf(f, 2, -mean, 1)[2] };
}
