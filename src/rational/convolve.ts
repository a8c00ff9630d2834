// The density of a sum: convolve at points, fit, truncate, and verify against the points.
import type { Backend } from "../backend/backend.ts";
import { fitSamples } from "./fit.ts";
import {
  codegreeOf,
  heaviestNode,
  meanAndVariance,
  normalize,
  orderOf,
  type PoleZero,
  type PoleZeroDensity,
  translated,
} from "./pole-zero.ts";
import { logErrorRange, type Samples, sampleConvolution } from "./sample.ts";
import { StudentT } from "./student.ts";
import { truncateRoots } from "./truncate.ts";

export interface Limits {
  /** The relative error allowed in the density. */
  readonly tolerance: number;
  /** The largest order, which overrides the tolerance. At least half the co-degree of the noise, or Infinity. */
  readonly maxOrder: number;
  /** Truncate only as far as `maxOrder` demands, however much the tolerance would allow. */
  readonly fillsOrder: boolean;
}

export interface Approximation {
  readonly density: PoleZeroDensity;
  /** Bounds |density / exact - 1|. */
  readonly errorBound: number;
  /** Whether the state-space calculus lost too many digits, and the pole-zero form took over. */
  readonly isDetour?: boolean;
}

/** A way to get the density of X + noise. */
export type Convolution = (
  backend: Backend,
  f: PoleZeroDensity,
  noise: PoleZeroDensity,
  limits: Limits,
) => Approximation;

/** An even count for each attempt. More nodes send the greedy fit along another path. */
const NODES_PER_GUIDE = [6, 8, 12];
/** Truncation keeps the moments and a fit does not, so the fit gets only a small share of the tolerance. */
const FIT_SHARE = 1 / 400;
const LOOSEST_FIT = 5e-5;
/** The roughness overstates the phase's error by about this factor. */
const ROUGHNESS_PER_ERROR = 8;
/** A mode this many widths from the origin is moved there before a convolution. */
const FAR = 100;

/** Normalizes f. The error bound is the one claimed, unless the nodes show a larger error. */
export function verify(backend: Backend, f: PoleZero, samples: Samples, claimedLogBound: number): Approximation {
  const { density } = normalize(backend, f);
  const { least, greatest } = logErrorRange(backend, density, samples);
  const errorBound = Math.expm1(Math.max(claimedLogBound, greatest, -least));
  return { density, errorBound: Number.isNaN(errorBound) ? Infinity : errorBound };
}

/** A t density with the sum's mean and variance, or else near its mode, for when no fit works. */
function standIn(f: PoleZeroDensity, noise: PoleZeroDensity): PoleZero {
  const dof = codegreeOf(noise) - 1;
  const [own, added] = [meanAndVariance(f), meanAndVariance(noise)];
  const spread = Math.sqrt(own.variance + added.variance);
  if (spread < Infinity) return StudentT.standardized(dof, spread).toPoleZero(own.mean + added.mean);
  const [mode, noiseMode] = [heaviestNode(f), heaviestNode(noise)];
  return StudentT.standardized(dof, noise.weights[noiseMode] + f.weights[mode]).toPoleZero(
    f.nodes[mode] + noise.nodes[noiseMode],
  );
}

/** Verified densities within the maximum order, the most wanted first. */
function* candidates(
  backend: Backend,
  f: PoleZeroDensity,
  noise: PoleZeroDensity,
  limits: Limits,
): Generator<Approximation> {
  const budget = Math.log1p(limits.tolerance);
  const accuracy = Math.min(FIT_SHARE * budget, LOOSEST_FIT);
  let samples: Samples | undefined;
  for (const nodesPerGuide of NODES_PER_GUIDE) {
    samples = sampleConvolution(backend, f, noise, nodesPerGuide, ROUGHNESS_PER_ERROR * accuracy);
    if (samples.codegree > 2 * limits.maxOrder) break;
    const { fitted, fitError } = fitSamples(backend, samples, accuracy);
    if (fitError === Infinity) continue;
    const isClose = fitError < budget;
    const left = isClose ? budget - fitError : budget;
    const truncated = truncateRoots(backend, fitted, limits.fillsOrder ? 0 : left, limits.maxOrder);
    if (truncated) yield verify(backend, truncated.reduced, samples, fitError + truncated.logBound);
    // Roots that span too many orders of magnitude defeat the truncation, but not the fit.
    if (orderOf(fitted) <= limits.maxOrder) yield verify(backend, fitted, samples, fitError);
    // The maximum order is what stands in the way, and a better fit would not help.
    else if (truncated && isClose) return;
  }
  if (samples) yield verify(backend, standIn(f, noise), samples, 0);
}

/** How far f lies from the origin, if that is far for its width. A t density's own kernel wants it centred exactly. */
function offsetOf(f: PoleZeroDensity): number {
  if (f.zeros.length === 0) return f.poles[0];
  const mode = heaviestNode(f);
  return Math.abs(f.nodes[mode]) > FAR * f.weights[mode] ? f.nodes[mode] : 0;
}

/** Convolves near the origin, where the roots have the most digits, and frees the heap afterwards. */
export function nearOrigin(convolution: Convolution): Convolution {
  return (backend, f, noise, limits) => {
    const own = offsetOf(f);
    const added = offsetOf(noise);
    const result = backend.scoped(() => convolution(backend, translated(f, -own), translated(noise, -added), limits));
    return { ...result, density: translated(result.density, own + added) };
  };
}

/** If the tolerance cannot be met, gives the best density found, with its true bound. */
export const convolve: Convolution = nearOrigin((backend, f, noise, limits) => {
  const missed: Approximation[] = [];
  for (const candidate of candidates(backend, f, noise, limits)) {
    if (candidate.errorBound <= limits.tolerance) return candidate;
    missed.push(candidate);
  }
  return missed.reduce((best, candidate) => (candidate.errorBound <= best.errorBound ? candidate : best));
});
