// The stationary moments of V(X), where X = a X + W.
import { dot } from "../dot.ts";
import { LostDigitsError } from "../linalg/lost-digits.ts";
import { convolve } from "../rational/convolve.ts";
import { partsOf } from "../rational/distribution.ts";
import { normalize, type PoleZeroDensity, product, repeatRoots, scaled } from "../rational/pole-zero.ts";
import type { Polynomial } from "../rational/polynomial.ts";
import type { Transition } from "./state-equation.ts";
import type { Volatility } from "./volatility.ts";

const FINE = { tolerance: 1e-4, maxOrder: Infinity, fillsOrder: false } as const;
/** A state that is shrunk by this factor is forgotten. */
const FORGOTTEN = 1e-9;
const LARGEST_ERROR = 1e-3;

/** E (A + B)^k for independent A and B, from their moments. */
function momentOfSum(a: readonly number[], b: readonly number[], k: number): number {
  let total = 0;
  for (let l = 0, binomial = 1; l <= k; l++) {
    total += binomial * a[l] * b[k - l];
    binomial *= (k - l) / (l + 1);
  }
  return total;
}

/** The moments of X, each from those before it. */
export function stationaryMoments(a: number, noiseMoments: readonly number[]): number[] {
  const moments = [1];
  const shrunk = [1];
  for (let k = 1; k < noiseMoments.length; k++) {
    // E (a X)^k moves to the left side of the equation.
    shrunk[k] = 0;
    moments[k] = momentOfSum(shrunk, noiseMoments, k) / (1 - a ** k);
    shrunk[k] = a ** k * moments[k];
  }
  return moments;
}

/** The mean of a function of X, and its autocovariances by lag from 0. There are none if `lags` is -1. */
export interface Autocovariances {
  readonly mean: number;
  readonly autocovariances: number[];
}

/** The autocovariances of a polynomial in X, by the paper's formulas. */
export function polynomialAutocovariances(
  p: Polynomial,
  a: number,
  noiseMoments: readonly number[],
  lags: number,
): Autocovariances {
  const moments = stationaryMoments(a, noiseMoments);
  // Cov(X[t + lag]^i, P(X[t])) for each i. The paper's matrix F takes it from one lag to the next.
  let covariances = p.map((_, i) =>
    dot(
      p,
      p.map((_, j) => moments[i + j] - moments[i] * moments[j]),
    ),
  );
  const autocovariances: number[] = [];
  for (let lag = 0; lag <= lags; lag++) {
    autocovariances.push(dot(p, covariances));
    const shrunk = covariances.map((value, i) => a ** i * value);
    covariances = shrunk.map((_, i) => momentOfSum(shrunk, noiseMoments, i));
  }
  return { mean: dot(p, moments), autocovariances };
}

/** The autocovariances of (V / unit)^power for a rational V. They have no closed form, so densities are convolved. */
export function rationalAutocovariances(
  volatility: Volatility,
  power: number,
  { a, noise }: Transition,
  lags: number,
): Autocovariances {
  const { backend, form: w } = partsOf(noise);
  const advance = (f: PoleZeroDensity, factor: number, added: PoleZeroDensity): PoleZeroDensity => {
    const { density, errorBound } = convolve(backend, scaled(f, factor), added, FINE);
    if (errorBound <= LARGEST_ERROR) return density;
    throw new LostDigitsError("the stationary density of the state spans too many orders of magnitude to compute");
  };
  const { zeros, poles, logGain } = volatility.form;
  const weight = {
    zeros: repeatRoots(zeros, power),
    poles: repeatRoots(poles, power),
    logGain: power * (logGain - Math.log(volatility.unit)),
  };
  const weighted = (f: PoleZeroDensity): ReturnType<typeof normalize> => normalize(backend, product(f, weight));

  // The sum of 2n terms of X is a^n times the sum of n, plus another such sum.
  let stationary = w;
  for (let factor = a; Math.abs(factor) > FORGOTTEN; factor *= factor)
    stationary = advance(stationary, factor, stationary);
  const first = weighted(stationary);
  const mean = Math.exp(first.logMass);
  const autocovariances: number[] = new Array(lags + 1).fill(0);
  // E V(X[t + lag]) V(X[t]) is the mean times E V(X[t + lag]) when X[t] is weighted by V.
  for (let lag = 0, f = first.density; lag <= lags && Math.abs(a) ** lag > FORGOTTEN; lag++) {
    if (lag > 0) f = advance(f, a, w);
    autocovariances[lag] = mean * (Math.exp(weighted(f).logMass) - mean);
  }
  return { mean, autocovariances };
}
