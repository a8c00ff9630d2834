// The paper's estimator: match the mean, the variance and the autocovariances of |Y| by least squares.
import { checkInteger, checkKeys } from "../checks.ts";
import { dot } from "../dot.ts";
import { brief, counted } from "../format.ts";
import { PARAMETER_NAMES, type SvModel, svModel } from "../model/model.ts";
import { absReturnMoments } from "../model/moments.ts";
import { sampleAbsReturnMoments } from "../model/sample-moments.ts";
import { type Match, matchMoments } from "./match-moments.ts";
import { observedReturns, zeroReturnWarnings } from "./sample.ts";

/** Any of the model's parameters that is given is held at that value. */
export interface MomentsFitOptions extends Partial<SvModel> {
  /** The number of autocovariances to match. Default: the square root of the number of returns. */
  readonly lags?: number;
}

export interface MomentsFit {
  readonly model: SvModel;
  readonly lags: number;
  /** Whether the search ended at a minimum, perhaps on a bound. If not, `warnings` says so. */
  readonly converged: boolean;
  readonly warnings: string[];
}

/** Returns in percent have a mean size from this to 100 times this. */
const LEAST_PERCENT_SIZE = 0.05;
/** Tried in turn if the paper's dofU of 3 fits only on a bound. */
const LIGHTER_TAILS = [5, 7, 9, 15];
/** Fitted autocorrelations with a Box-Pierce statistic below this could well be noise. */
const SIGNIFICANT = 8;
/** One return with this share of the sum of squares decides the fit. */
const DOMINANT_SHARE = 0.25;
/** A fit that misses the mean of |Y| by this factor is of no use. */
const MISMATCH = 3;

/** The objective depends on the unit of the returns. This is the power of 100 that makes them percent. */
function unitOf(observed: readonly number[]): number {
  const size = observed.reduce((total, y) => total + Math.abs(y) / observed.length, 0);
  return 100 ** Math.floor(Math.log10(size / LEAST_PERCENT_SIZE) / 2);
}

function checkMomentsExist({ dofU, dofW, degree }: SvModel): void {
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

function outcomeWarnings({ model, bound, converged }: Match, lags: number, detectable: boolean): string[] {
  const warnings: string[] = [];
  if (bound === "least sigma") {
    warnings.push("The fit finds constant volatility: sigma ran to its lower bound, where a has no effect.");
  } else if (bound === "greatest sigma") {
    warnings.push("sigma ran to its upper bound: the model does not suit these returns.");
  } else if (!detectable) {
    warnings.push(
      "The returns show too little clustering to tell this fit from constant volatility, so a and sigma mean little.",
    );
  } else if (bound === "a") {
    warnings.push(
      `a ran to its bound of ${model.a}, so the volatility will react slowly: the autocovariances do not die out ` +
        `within ${counted(lags, "lag")}. Try a dofU above ${model.dofU}, or more lags, or give a.`,
    );
  }
  if (!converged) warnings.push("The moments fit did not converge. Try another number of lags, or give a parameter.");
  return warnings;
}

function sizeWarnings(meanRatio: number, heldPsi: number | undefined): string[] {
  if (Math.abs(Math.log(meanRatio)) <= Math.log(MISMATCH)) return [];
  const advice = heldPsi === undefined ? "It does not suit them." : `Give psi, now ${heldPsi}, in their unit.`;
  return [`The fitted model's returns are ${brief(meanRatio)} times the size of these. ${advice}`];
}

function dominantReturnWarnings(observed: readonly number[]): string[] {
  const largest = observed.reduce((best, y) => (Math.abs(y) > Math.abs(best) ? y : best));
  const share = 1 / observed.reduce((total, y) => total + (y / largest) ** 2, 0);
  if (share < DOMINANT_SHARE) return [];
  return [
    `One return, ${brief(largest)}, makes up ${Math.round(100 * share)}% of the sum of squares, ` +
      "so it decides the moments fit. Try a period without it.",
  ];
}

/** Estimates a, sigma and psi by the paper's method of moments. NaN is a missing return. */
export function fitMoments(returns: ArrayLike<number>, options: MomentsFitOptions = {}): MomentsFit {
  checkKeys("the fit's options", options, ["lags", ...PARAMETER_NAMES]);
  const { lags: givenLags, ...held } = options;
  const { a = 0, sigma = 1, psi = 1 } = held;
  const shape = svModel({ ...held, a, sigma, psi });
  checkMomentsExist(shape);
  const observed = observedReturns(returns);
  const lags =
    givenLags === undefined
      ? Math.round(Math.sqrt(observed.length))
      : checkInteger("lags", givenLags, 1, observed.length - 1);

  const unit = unitOf(observed);
  const sample = sampleAbsReturnMoments(
    Array.from(returns, (y) => y / unit),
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
