// The paper's estimator: match the mean, the variance and the autocovariances of |Y| by least squares.
import { checkInteger, checkKeys, checkReturns } from "../checks.ts";
import { dot } from "../dot.ts";
import { feedbackOf, type SomeParameters, type SvModel, svModel } from "../model/model.ts";
import { absReturnMoments } from "../model/moments.ts";
import { PARAMETER_NAMES } from "../model/parameters.ts";
import { sampleAbsReturnMoments } from "../model/sample-moments.ts";
import { type Match, matchMoments } from "./match-moments.ts";
import { dominantReturnWarnings, outcomeWarnings, sizeWarnings } from "./moment-warnings.ts";
import { observedReturns, zeroReturnWarnings } from "./sample.ts";

/** Any of the model's parameters that is given is held at that value. */
export interface MomentsFitOptions extends SomeParameters {
  /**
   * The number of autocovariances to match. Default: the square root of the number of returns. The paper uses 10 in its
   * simulations and 25 on weekly data, but daily volatility hardly decays over so few lags.
   */
  readonly lags?: number | undefined;
}

/**
 * What {@link fitMoments} finds. Standard errors would need the fourth moment of |Y|, which the default model lacks.
 */
export interface MomentsFit {
  /** The estimated model. */
  readonly model: SvModel;
  /** The number of autocovariances that were matched. */
  readonly lags: number;
  /** Whether the search ended at a minimum, perhaps on a bound. If not, `warnings` says so. */
  readonly converged: boolean;
  /**
   * A fit warns if it ends on a bound or does not converge, if its clustering is not significant, if it misses the mean
   * of |Y| by a factor of 3, if a twentieth of the returns are zero, or if one return makes up a quarter of the sum of
   * squares.
   */
  readonly warnings: string[];
}

/** Returns in percent have a mean size from this to 100 times this. */
const LEAST_PERCENT_SIZE = 0.05;
/** Tried in turn if the paper's dofU of 3 fits only on a bound. */
const LIGHTER_TAILS = [5, 7, 9, 15];
/** Fitted autocorrelations with a Box-Pierce statistic below this could well be noise. */
const SIGNIFICANT = 8;

/** The objective depends on the unit of the returns. This is the power of 100 that makes them percent. */
function unitOf(observed: readonly number[]): number {
  const size = observed.reduce((total, y) => total + Math.abs(y) / observed.length, 0);
  return 100 ** Math.floor(Math.log10(size / LEAST_PERCENT_SIZE) / 2);
}

function checkMomentsExist(model: SvModel): void {
  const { dofU, dofW, degree } = model;
  const [name] = feedbackOf(model);
  if (name) throw new RangeError(`the method of moments cannot take ${name}; use maximum likelihood`);
  const needs = "the method of moments needs |Y| to have a variance, so";
  if (dofU < 3) throw new RangeError(`${needs} dofU must be at least 3, but it is ${dofU}`);
  if (dofW <= 2 * degree)
    throw new RangeError(`${needs} dofW must be above twice the degree (${2 * degree}), but it is ${dofW}`);
}

/** Whether the model's volatility varies enough to show in the autocorrelations of a series this long. */
function isDetectable(model: SvModel, lags: number, length: number): boolean {
  const autocorrelations = absReturnMoments(model, { lags }).autocorrelations.slice(1);
  return length * dot(autocorrelations, autocorrelations) >= SIGNIFICANT;
}

/**
 * Estimates `a`, `sigma` and `psi` by the paper's method of moments, without running the filter. It minimizes the
 * squared distance between the model's and the sample's mean, variance and autocovariances of |Y|.
 *
 * Unless `dofU` is given, a fit that runs to a bound with 3 is repeated with 5, 7, 9 and 15. The first that ends inside
 * the bounds with significant clustering is used, with a warning.
 *
 * @param returns At least 30 returns that are not all equal, oldest first. NaN is a missing return. Decimals, percent
 * and basis points differ only in `psi`; any other factor moves all the estimates.
 * @param options The number of lags, and the parameters to hold.
 * @returns The model, and whether to trust it.
 * @throws {RangeError} If the series is too short or constant, `dofU` is below 3, `dofW` is not above twice the degree,
 * or the model has `leverage`, `fastLeverage` or `ar`.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 * @example
 * ```js
 * import { fitMoments } from "ratvol/estimate";
 * import { simulate } from "ratvol/simulate";
 *
 * const { returns } = simulate({ a: 0.9, sigma: 0.5, psi: 1 }, { length: 4000, seed: 1 });
 * console.log(fitMoments(returns, { lags: 10 }));
 * ```
 */
export function fitMoments(returns: ArrayLike<number>, options: MomentsFitOptions = {}): MomentsFit {
  checkKeys("the fit's options", options, ["lags", ...PARAMETER_NAMES]);
  const { lags: givenLags, ...held } = options;
  const { a = 0, sigma = 1, psi = 1 } = held;
  const shape = svModel({ ...held, a, sigma, psi });
  checkMomentsExist(shape);
  checkReturns(returns);
  const observed = observedReturns(returns);
  const lags =
    givenLags === undefined
      ? Math.round(Math.sqrt(observed.length))
      : checkInteger("lags", givenLags, 1, observed.length - 1);

  const unit = unitOf(observed.map((y) => y - shape.mean));
  const sample = sampleAbsReturnMoments(
    Array.from(returns, (y) => (y - shape.mean) / unit),
    { lags },
  );
  const matchWith = (dofU: number): Match =>
    matchMoments(sample, { ...shape, dofU }, { ...held, psi: held.psi === undefined ? undefined : held.psi / unit });
  const warnings = [...zeroReturnWarnings(observed), ...dominantReturnWarnings(observed)];

  let match = matchWith(shape.dofU);
  // Noise that is too heavy leaves the volatility no variance to explain, which drives the fit to a bound.
  for (const dofU of held.dofU === undefined && match.bound ? LIGHTER_TAILS : []) {
    const lighter = matchWith(dofU);
    if (lighter.bound || !isDetectable(lighter.model, lags, observed.length)) continue;
    warnings.push(`With a dofU of ${shape.dofU} the fit runs to a bound, so it uses ${dofU}.`);
    match = lighter;
    break;
  }
  warnings.push(
    ...sizeWarnings(absReturnMoments(match.model, { lags: 0 }).mean / sample.mean, held.psi),
    ...outcomeWarnings(match, lags, isDetectable(match.model, lags, observed.length)),
  );
  const model = svModel({ ...match.model, psi: held.psi ?? match.model.psi * unit });
  return { model, lags, converged: match.converged, warnings };
}
