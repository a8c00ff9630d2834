// The stationary moments of the paper's section "Autocovariance function and estimation".
import { checkInteger, checkKeys } from "../checks.ts";
import { dot } from "../dot.ts";
import { StudentT } from "../rational/student.ts";
import { type SvParameters, svModel } from "./model.ts";
import { slopeOf, VOLATILITY_FLOOR } from "./volatility.ts";

export interface MomentOptions {
  /** The last lag. Default 10. */
  readonly lags?: number;
  /** k in |Y|^k, a whole number. Default 1. */
  readonly power?: number;
}

/** The moments of |Y|^k. One that does not exist is Infinity. */
export interface AbsReturnMoments {
  readonly mean: number;
  readonly variance: number;
  /** By lag, from 0. */
  readonly autocovariances: number[];
  /** By lag, from 0. */
  readonly autocorrelations: number[];
}

const MAX_LAGS = 1e6;

export function checkMomentOptions(options: MomentOptions): Required<MomentOptions> {
  checkKeys("the options", options, ["lags", "power"]);
  const { lags = 10, power = 1 } = options;
  return { lags: checkInteger("lags", lags, 0, MAX_LAGS), power: checkInteger("power", power, 1) };
}

export function describeAutocovariances(mean: number, autocovariances: number[]): AbsReturnMoments {
  const variance = autocovariances[0];
  const isDefined = variance > 0 && variance < Infinity;
  const autocorrelations = autocovariances.map((value) => (isDefined ? value / variance : Infinity));
  return { mean, variance, autocovariances, autocorrelations };
}

/** E (A + B)^k for independent A and B, from their moments. */
export function momentOfSum(a: readonly number[], b: readonly number[], k: number): number {
  if (a[k] === Infinity || b[k] === Infinity) return Infinity;
  let total = 0;
  for (let l = 0, binomial = 1; l <= k; l++) {
    total += binomial * a[l] * b[k - l];
    binomial *= (k - l) / (l + 1);
  }
  return total;
}

/** The moments of X = a X + W, each from those before it. */
function stationaryMoments(a: number, noiseMoments: readonly number[]): number[] {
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

/** Infinity means that a moment does not exist, so one that exists but overflows is an error. */
function checkFinite(name: string, value: number): number {
  if (Number.isFinite(value)) return value;
  throw new RangeError(`${name} exists, but overflows; use a lower power, or a smaller psi, sigma or degree`);
}

/** E X^k of the stationary state; Infinity from k = dofW on. */
export function stateMoment(model: SvParameters, k: number): number {
  const { a, dofW } = svModel(model);
  if (checkInteger("k", k, 0) >= dofW) return Infinity;
  return k % 2 === 1 ? 0 : checkFinite(`E X^${k}`, stationaryMoments(a, new StudentT(dofW).moments(k))[k]);
}

/** The coefficients of ((1 + z)^d + 0.1)^power in z. */
function coefficientsOfV(degree: number, power: number): number[] {
  let coefficients = [1];
  for (let i = 0; i < power; i++) {
    let raised = coefficients;
    for (let j = 0; j < degree; j++) raised = [...raised, 0].map((value, l, all) => value + (all[l - 1] ?? 0));
    coefficients = raised.map((value, l) => value + VOLATILITY_FLOOR * (coefficients[l] ?? 0));
  }
  return coefficients;
}

/** Cov(P(Z[t + lag]), P(Z[t])) for a polynomial P of Z = a Z + noise. */
function polynomialAutocovariances(
  p: readonly number[],
  a: number,
  moments: readonly number[],
  noiseMoments: readonly number[],
  lags: number,
): number[] {
  // Cov(Z[t + lag]^i, P(Z[t])) for each i. The paper's matrix F takes it from one lag to the next.
  let covariances = p.map((_, i) =>
    dot(
      p,
      p.map((_, j) => moments[i + j] - moments[i] * moments[j]),
    ),
  );
  const result = [dot(p, covariances)];
  for (let lag = 1; lag <= lags; lag++) {
    const shrunk = covariances.map((value, i) => a ** i * value);
    covariances = shrunk.map((_, i) => momentOfSum(shrunk, noiseMoments, i));
    result.push(dot(p, covariances));
  }
  return result;
}

/** The mean, variance and autocovariances of |Y|^power under the model. */
export function absReturnMoments(model: SvParameters, options: MomentOptions = {}): AbsReturnMoments {
  const checked = svModel(model);
  const { a, psi, dofU, dofW, degree } = checked;
  const { lags, power } = checkMomentOptions(options);
  const missing: number[] = new Array(lags + 1).fill(Infinity);
  if (power >= dofU || power * degree >= dofW) return describeAutocovariances(Infinity, missing);

  const polynomial = coefficientsOfV(degree, power);
  const noiseMoments = new StudentT(dofW, slopeOf(checked)).moments(2 * power * degree);
  const moments = stationaryMoments(a, noiseMoments);
  const meanOfV = dot(polynomial, moments);
  const scaledU = new StudentT(dofU, psi);
  const meanOfU = scaledU.absMoment(power);
  const mean = checkFinite(`the mean of |Y|^${power}`, meanOfV * meanOfU);
  // With a = 0 the returns are independent, so they covary by zero even without a variance.
  if (2 * power * degree >= dofW) return describeAutocovariances(mean, a === 0 ? missing.fill(0, 1) : missing);

  const ofV = polynomialAutocovariances(polynomial, a, moments, noiseMoments, lags);
  const autocovariances = ofV.map((value) => value * meanOfU ** 2);
  const variance = (ofV[0] + meanOfV ** 2) * scaledU.absMoment(2 * power) - mean ** 2;
  // No other autocovariance is larger than the first.
  checkFinite(`the second moment of |Y|^${power}`, 2 * power < dofU ? variance : autocovariances[0]);
  return describeAutocovariances(mean, autocovariances.with(0, 2 * power < dofU ? variance : Infinity));
}
