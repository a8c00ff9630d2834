// The stationary moments of the paper's section "Autocovariance function and estimation".
import { checkInteger, checkKeys } from "../checks.ts";
import { multiplyPolynomials, type Polynomial } from "../rational/polynomial.ts";
import { StudentT } from "../rational/student.ts";
import { NO_FEEDBACK } from "./feedback.ts";
import { isLinearModel, type LinearModel, linearModel } from "./linear-model.ts";
import { feedbackOf, type SvModel } from "./model.ts";
import { returnNoiseOf } from "./noise.ts";
import type { Parameter } from "./parameters.ts";
import {
  checkVolatilityModel,
  isRationalModel,
  type RationalModel,
  type VolatilityModel,
  volatilityProcessOf,
} from "./rational-model.ts";
import { variesWithTime } from "./schedule.ts";
import { stateEquationOf, type Transition } from "./state-equation.ts";
import {
  type Autocovariances,
  polynomialAutocovariances,
  rationalAutocovariances,
  stationaryMoments,
} from "./stationary.ts";
import { PaperVolatility, type Volatility } from "./volatility.ts";

/** Which moments of the returns' sizes to give. */
export interface MomentOptions {
  /** The last lag, up to a million. Default 10. */
  readonly lags?: number | undefined;
  /** k in |Y|^k, a whole number. Default 1. */
  readonly power?: number | undefined;
}

/** The moments of |Y|^k. One that does not exist is Infinity. */
export interface AbsReturnMoments {
  /** The mean, in the unit of the returns to the power k. */
  readonly mean: number;
  /** The variance, which is the autocovariance at lag 0. */
  readonly variance: number;
  /** The autocovariances, indexed by lag from 0. */
  readonly autocovariances: number[];
  /** The autocorrelations, indexed by lag from 0. They are Infinity unless the variance is positive and finite. */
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

/** Infinity means that a moment does not exist, so one that exists but overflows is an error. */
function checkOverflow(name: string, value: number): number {
  if (Number.isFinite(value)) return value;
  throw new RangeError(`${name} exists, but overflows; use a lower power, or a smaller psi, sigma or degree`);
}

/** What the formulas need of a model. The paper's own is described without densities, since a fit asks thousands of times. */
interface Stationary {
  readonly a: number;
  /** W has the moments below this one. */
  readonly missingMoment: number;
  /** E (slope W)^k for k from 0 to `highest`. */
  noiseMoments(slope: number, highest: number): number[];
}

/** The state of an `SvModel`. Refuses any feedback, or only feedback to `target`. */
function studentState(model: SvModel, target?: Parameter["feeds"]): Stationary {
  const { a, dofW: dof } = model;
  const [name] = feedbackOf(model, target);
  if (name) throw new RangeError(`the stationary moments have no closed form with ${name}; simulate the model instead`);
  return {
    a,
    missingMoment: dof,
    noiseMoments: (slope, highest) => StudentT.standardized(dof, slope).moments(highest),
  };
}

function constantTransition(model: RationalModel | LinearModel): Transition {
  if (variesWithTime(model)) throw new RangeError("a model that varies with time has no stationary moments");
  const transition = stateEquationOf(model).transitionAt(0);
  if (Math.abs(transition.a) >= 1)
    throw new RangeError(`stationary moments need an a strictly between -1 and 1, but it is ${transition.a}`);
  return transition;
}

function generalState({ a, noise }: Transition): Stationary {
  return {
    a,
    missingMoment: noise.codegree - 1,
    noiseMoments: (slope, highest) => Array.from({ length: highest + 1 }, (_, k) => slope ** k * noise.moment(k)),
  };
}

/**
 * A moment of the stationary state, E X^k.
 *
 * @param model Any model that is constant in time, with |a| < 1 and no `leverage`.
 * @param k The power, a whole number from 0.
 * @returns The moment, or Infinity if W has no such moment.
 * @throws {RangeError} If the model is not of that kind, `k` is out of range, or the moment exists but overflows.
 * @example
 * ```js
 * import { stateMoment } from "ratvol";
 *
 * console.log(stateMoment({ a: 0.9, sigma: 1, psi: 1 }, 2), 1 / (1 - 0.9 ** 2)); // the same
 * ```
 */
export function stateMoment(model: VolatilityModel | LinearModel, k: number): number {
  const checked = isLinearModel(model) ? linearModel(model) : checkVolatilityModel(model);
  const state = "kind" in checked ? generalState(constantTransition(checked)) : studentState(checked, "state");
  if (checkInteger("k", k, 0) >= state.missingMoment) return Infinity;
  if (!("kind" in checked) && k % 2 === 1) return 0;
  return checkOverflow(`E X^${k}`, stationaryMoments(state.a, state.noiseMoments(1, k))[k]);
}

interface Parts {
  readonly state: Stationary;
  readonly volatility: Volatility;
  readonly noise: { absMoment(k: number): number };
  readonly transition?: Transition;
}

function partsOfModel(given: VolatilityModel): Parts {
  const model = checkVolatilityModel(given);
  if (!isRationalModel(model)) {
    return {
      state: studentState(model),
      volatility: new PaperVolatility(model),
      noise: model.skew ? returnNoiseOf(model).density : StudentT.standardized(model.dofU),
    };
  }
  const transition = constantTransition(model);
  const { volatility, noise } = volatilityProcessOf(model).observationAt(0, NO_FEEDBACK.start);
  return { state: generalState(transition), transition, volatility, noise: noise.density };
}

/** The autocovariances of (V / unit)^power. */
function autocovariancesOfV({ state, volatility, transition }: Parts, power: number, lags: number): Autocovariances {
  const expanded = volatility.expand();
  if (!expanded) return rationalAutocovariances(volatility, power, transition as Transition, lags);
  const polynomial = new Array<Polynomial>(power).fill(expanded.coefficients).reduce(multiplyPolynomials);
  return polynomialAutocovariances(
    polynomial,
    state.a,
    state.noiseMoments(expanded.slope, 2 * power * volatility.degree),
    lags,
  );
}

/**
 * The stationary mean, variance and autocovariances of |Y - mean|^power under a model. For a polynomial V they come
 * from the paper's formulas. A ratio has none, so its moments come from convolutions, to about six digits.
 *
 * @param model A volatility model that is constant in time, with |a| < 1 and no `leverage`, `fastLeverage` or `ar`.
 * @param options The last lag and the power.
 * @returns The moments. One that does not exist is Infinity.
 * @throws {RangeError} If the model is not of that kind, an option is out of range, or a moment exists but overflows.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 * @example
 * ```js
 * import { absReturnMoments } from "ratvol";
 *
 * // The last column of the paper's Table 1, for a = 0.9.
 * console.log(absReturnMoments({ a: 0.9, sigma: 1, psi: 1 }, { lags: 1 }));
 * ```
 */
export function absReturnMoments(model: VolatilityModel, options: MomentOptions = {}): AbsReturnMoments {
  const parts = partsOfModel(model);
  const { state, volatility, noise } = parts;
  const { lags, power } = checkMomentOptions(options);
  const missing: number[] = new Array(lags + 1).fill(Infinity);
  const growth = power * volatility.degree;
  if (growth >= state.missingMoment || noise.absMoment(power) === Infinity)
    return describeAutocovariances(Infinity, missing);

  const hasCovariances = 2 * growth < state.missingMoment;
  const ofV = autocovariancesOfV(parts, power, hasCovariances ? lags : -1);
  const meanOfU = volatility.unit ** power * noise.absMoment(power);
  const mean = checkOverflow(`the mean of |Y|^${power}`, ofV.mean * meanOfU);
  // With a = 0 the returns are independent, so their autocovariances are zero even without a variance.
  if (!hasCovariances) return describeAutocovariances(mean, state.a === 0 ? missing.fill(0, 1) : missing);

  const autocovariances = ofV.autocovariances.map((value) => value * meanOfU ** 2);
  const hasVariance = noise.absMoment(2 * power) < Infinity;
  const variance =
    (ofV.autocovariances[0] + ofV.mean ** 2) * volatility.unit ** (2 * power) * noise.absMoment(2 * power) - mean ** 2;
  // No other autocovariance is larger than the first.
  checkOverflow(`the second moment of |Y|^${power}`, hasVariance ? variance : autocovariances[0]);
  return describeAutocovariances(mean, autocovariances.with(0, hasVariance ? variance : Infinity));
}
