// The density of a sum as the paper computes it: Kronecker products, QZ and balanced truncation.
// A summand holds a density only to the rounding of its peak, so each result is checked against
// the convolution at points, which keeps its relative accuracy.
import type { Backend } from "../backend/backend.ts";
import { unlessDigitsAreLost } from "../linalg/lost-digits.ts";
import { convolveSummands, spectrumOfSummand } from "../state-space/spectral.ts";
import type { System } from "../state-space/system.ts";
import { truncateSummand } from "../state-space/truncate.ts";
import { type Approximation, type Convolution, convolve, nearOrigin, verify } from "./convolve.ts";
import { BETWEEN_NODES } from "./fit.ts";
import { codegreeOf, orderOf, type PoleZero, type PoleZeroDensity } from "./pole-zero.ts";
import { poleZeroOfFactor, poleZeroOfSpectrum, summandOf } from "./realize.ts";
import { sampleConvolution } from "./sample.ts";
import { MAX_DENSE_ORDER } from "./truncate.ts";

const NODES_PER_GUIDE = 6;
const ROUGHNESS = 1e-4;

/** The summand of the sum, whose A is triangular, and the co-degree of its density by the paper's rule. */
function kroneckerSummand(
  backend: Backend,
  f: PoleZeroDensity,
  noise: PoleZeroDensity,
  advice: string,
): { summand: System; codegree: number } {
  const order = orderOf(f) * orderOf(noise);
  if (order > MAX_DENSE_ORDER) {
    throw new RangeError(
      `the convolution would have order ${order} (${orderOf(f)} times ${orderOf(noise)}), above the limit of ${MAX_DENSE_ORDER}; ${advice}`,
    );
  }
  const summand = convolveSummands(summandOf(backend, f), summandOf(backend, noise));
  return { summand, codegree: Math.min(codegreeOf(f), codegreeOf(noise)) };
}

/** `result` with mass one, and its relative error against the convolution at points. */
function measured(backend: Backend, result: PoleZero, f: PoleZeroDensity, noise: PoleZeroDensity): Approximation {
  const { density, errorBound } = verify(
    backend,
    result,
    sampleConvolution(backend, f, noise, NODES_PER_GUIDE, ROUGHNESS),
    0,
  );
  return { density, errorBound: BETWEEN_NODES * errorBound };
}

/** The convolution with truncation. A step that rounding spoils falls back on the pole-zero form, and is marked. */
export const convolveDense: Convolution = nearOrigin((backend, f, noise, limits) => {
  const { summand, codegree } = kroneckerSummand(backend, f, noise, 'the engine "pole-zero" has no such limit');
  const budget = limits.fillsOrder ? 0 : Math.log1p(limits.tolerance);
  const dense = unlessDigitsAreLost(() => {
    if (codegree > 2 * limits.maxOrder) return undefined;
    const { factor, logBound } = truncateSummand(summand, codegree, budget, limits.maxOrder);
    const { density, errorBound } = measured(backend, poleZeroOfFactor(factor, codegree / 2), f, noise);
    const bound = Math.expm1(logBound);
    const allowed = orderOf(density) === limits.maxOrder ? Math.max(bound, limits.tolerance) : limits.tolerance;
    return errorBound <= allowed && bound <= allowed && bound < Infinity
      ? { density, errorBound: Math.max(bound, errorBound) }
      : undefined;
  });
  return dense ?? { ...convolve(backend, f, noise, limits), isDetour: true };
});

/** The convolution without truncation. If its rounding error passes the tolerance, a fit replaces it where closer. */
export function convolveExactly(advice: string): Convolution {
  return nearOrigin((backend, f, noise, limits) => {
    const { summand, codegree } = kroneckerSummand(backend, f, noise, advice);
    const dense = unlessDigitsAreLost(() =>
      measured(backend, poleZeroOfSpectrum(spectrumOfSummand(summand), codegree, summand.A.diagonal()), f, noise),
    );
    if (dense && dense.errorBound <= limits.tolerance) return dense;
    const fitted = convolve(backend, f, noise, limits);
    return dense && dense.errorBound <= fitted.errorBound ? dense : { ...fitted, isDetour: true };
  });
}

/** The limits within which a convolution counts as exact. */
export const EXACT_LIMITS = { tolerance: 1e-6, maxOrder: Infinity, fillsOrder: true } as const;
