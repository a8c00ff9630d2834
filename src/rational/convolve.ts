// The density of a sum: convolve at points, fit, truncate, and verify against the points.
import type { Backend } from "../backend/backend.ts";
import { fitSamples } from "./fit.ts";
import { heaviestNode, meanAndVariance, normalize, orderOf, type PoleZero, type PoleZeroDensity } from "./pole-zero.ts";
import { logErrorRange, type Samples, sampleConvolution } from "./sample.ts";
import { StudentT } from "./student.ts";

export interface Limits {
  /** The relative error allowed in the density. */
  readonly tolerance: number;
  /** Wins over the tolerance. At least the order of the noise, or Infinity. */
  readonly maxOrder: number;
  /** Truncate only as far as `maxOrder` demands, however much the tolerance would allow. */
  readonly fillsOrder: boolean;
}

export interface Approximation {
  readonly density: PoleZeroDensity;
  /** Bounds |density / exact - 1|. */
  readonly errorBound: number;
}

/** Each attempt has more nodes than the last, and so another path for its greedy fit. Even numbers. */
const NODES_PER_GUIDE = [6, 8, 12];
/** Truncation keeps the moments and a fit does not, so the fit gets only a small share of the tolerance. */
const FIT_SHARE = 1 / 400;
const LOOSEST_FIT = 5e-5;
/** The roughness overstates the phase's error by about this factor. */
const ROUGHNESS_PER_ERROR = 8;

/** Normalizes f. Its bound is the one claimed, unless the nodes show a larger error. */
function verify(backend: Backend, f: PoleZero, samples: Samples, claimedLogBound: number): Approximation {
  const { density } = normalize(backend, f);
  const { least, greatest } = logErrorRange(backend, density, samples);
  const errorBound = Math.expm1(Math.max(claimedLogBound, greatest, -least));
  return { density, errorBound: Number.isNaN(errorBound) ? Infinity : errorBound };
}

function truncate(
  backend: Backend,
  f: PoleZero,
  budget: number,
  maxOrder: number,
): { reduced: PoleZero; logBound: number } | undefined {
  const zeros = backend.put(f.zeros);
  const poles = backend.put(f.poles);
  const logBound = backend.kernels.truncate(zeros, poles, budget, Math.min(maxOrder, orderOf(f)));
  if (logBound < 0) return undefined;
  return { reduced: { zeros: backend.take(zeros), poles: backend.take(poles), logGain: 0 }, logBound };
}

/** A t density with the sum's mean and variance, or else near its mode, for when no fit works. */
function standIn(f: PoleZeroDensity, noise: StudentT): PoleZero {
  const { mean, variance } = meanAndVariance(f);
  const spread = Math.sqrt(variance + noise.absMoment(2));
  if (spread < Infinity) return new StudentT(noise.dof, spread).toPoleZero(mean);
  const mode = heaviestNode(f);
  return new StudentT(noise.dof, noise.width + f.weights[mode]).toPoleZero(f.nodes[mode]);
}

/** Verified densities within the maximum order, the most wanted first. */
function* candidates(backend: Backend, f: PoleZeroDensity, noise: StudentT, limits: Limits): Generator<Approximation> {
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
    const truncated = truncate(backend, fitted, limits.fillsOrder ? 0 : left, limits.maxOrder);
    if (truncated) yield verify(backend, truncated.reduced, samples, fitError + truncated.logBound);
    // Roots that span too many orders of magnitude defeat the truncation, but not the fit.
    if (orderOf(fitted) <= limits.maxOrder) yield verify(backend, fitted, samples, fitError);
    // The maximum order is what stands in the way, and a better fit would not help.
    else if (truncated && isClose) return;
  }
  if (samples) yield verify(backend, standIn(f, noise), samples, 0);
}

/** The density of X + noise. If the tolerance cannot be met, the best density found, with its true bound. */
export function convolve(backend: Backend, f: PoleZeroDensity, noise: StudentT, limits: Limits): Approximation {
  return backend.scoped(() => {
    const missed: Approximation[] = [];
    for (const candidate of candidates(backend, f, noise, limits)) {
      if (candidate.errorBound <= limits.tolerance) return candidate;
      missed.push(candidate);
    }
    return missed.reduce((best, candidate) => (candidate.errorBound <= best.errorBound ? candidate : best));
  });
}
