// The paper's estimator: match the mean, the variance and the autocovariances of |Y| by least squares.
import { checkInteger, checkKeys } from "../checks.ts";
import { PARAMETER_NAMES, type SvModel, svModel } from "../model/model.ts";
import { type AbsReturnMoments, absReturnMoments } from "../model/moments.ts";
import { sampleAbsReturnMoments } from "../model/sample-moments.ts";
import { costAt, leastSquares, type Problem } from "./least-squares.ts";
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

// The search runs over a, log(1 + spread^2) and log psi. The spread, sigma / sqrt(1 - a^2), is the
// standard deviation of sigma X. In these coordinates the moments stay smooth up to the bounds.
const LARGEST_A = 0.9999;
const LOWER = [-LARGEST_A, Math.log1p(1e-3 ** 2), -100];
const UPPER = [LARGEST_A, Math.log1p(100 ** 2), 100];
const STARTING_AS = [0.995, 0.98, 0.9, 0.5, 0, -0.5, -0.95];
const STARTING_SPREADS = [0.25, 0.5, 1, 2, 4, 8];
/** One return with this share of the sum of squares decides the fit. */
const DOMINANT_SHARE = 0.25;

/**
 * The objective depends on the unit of the returns, and the paper's is percent. Returns of an
 * implausible size for percent are brought near 1 by a power of ten.
 */
function unitOf(observed: readonly number[]): number {
  const size = observed.reduce((total, y) => total + Math.abs(y) / observed.length, 0);
  return size >= 0.03 && size <= 30 ? 1 : 10 ** Math.round(Math.log10(size));
}

function checkMomentsExist({ dofU, dofW, degree }: SvModel): void {
  const needs = "the method of moments needs |Y| to have a variance, so";
  if (dofU < 3) throw new RangeError(`${needs} dofU must be at least 3, but it is ${dofU}`);
  if (dofW <= 2 * degree)
    throw new RangeError(`${needs} dofW must be above twice the degree (${2 * degree}), but it is ${dofW}`);
}

function listOf(moments: AbsReturnMoments): number[] {
  return [moments.mean, ...moments.autocovariances];
}

/** For each starting a, the best starting spread, with the psi that matches the mean. */
function startingPoints(problem: Problem, as: readonly number[], psiFor: (point: number[]) => number): number[][] {
  return as.map((a) =>
    STARTING_SPREADS.map((spread) => [a, Math.log1p(spread ** 2), 0])
      .map((point) => point.with(2, Math.log(psiFor(point))))
      .reduce((best, point) => (costAt(problem, point) < costAt(problem, best) ? point : best)),
  );
}

function dominantReturnWarnings(observed: readonly number[]): string[] {
  const largest = observed.reduce((best, y) => (Math.abs(y) > Math.abs(best) ? y : best));
  const share = 1 / observed.reduce((total, y) => total + (y / largest) ** 2, 0);
  if (share < DOMINANT_SHARE) return [];
  return [
    `One return, ${Number(largest.toPrecision(3))}, makes up ${Math.round(100 * share)}% of the sum of squares, ` +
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
  const target = listOf(
    sampleAbsReturnMoments(
      Array.from(returns, (y) => y / unit),
      { lags },
    ),
  );
  const targetSize = Math.hypot(target[0], target[1]);
  const modelAt = ([a, logSpread, logPsi]: readonly number[]): SvModel => ({
    ...shape,
    a,
    sigma: held.sigma ?? Math.sqrt(Math.expm1(logSpread) * (1 - a * a)),
    psi: held.psi === undefined ? Math.exp(logPsi) : held.psi / unit,
  });
  const problem: Problem = {
    residuals: (point) =>
      listOf(absReturnMoments(modelAt(point), { lags })).map((value, i) => (value - target[i]) / targetSize),
    lower: LOWER.with(0, held.a ?? LOWER[0]),
    upper: UPPER.with(0, held.a ?? UPPER[0]),
  };
  const psiFor = (point: number[]): number =>
    target[0] / absReturnMoments({ ...modelAt(point), psi: 1 }, { lags: 0 }).mean;
  const { point, converged } = startingPoints(problem, held.a === undefined ? STARTING_AS : [held.a], psiFor)
    .map((start) => leastSquares(problem, start))
    .reduce((best, found) => (found.cost < best.cost * (1 - 1e-9) ? found : best));

  const warnings = [...zeroReturnWarnings(observed), ...dominantReturnWarnings(observed)];
  const isConstant = held.sigma === undefined && point[1] === LOWER[1];
  const found = modelAt(isConstant ? point.with(0, held.a ?? 0) : point);
  if (isConstant) {
    warnings.push(
      "The fit finds constant volatility: sigma ran to its lower bound, where a has no effect. " +
        `If the volatility does vary, a dofU above ${shape.dofU} leaves more for it to explain.`,
    );
  } else if (held.a === undefined && Math.abs(found.a) === LARGEST_A) {
    warnings.push(
      `a ran to its bound of ${found.a}: the autocovariances do not die out within ${lags} lags. Try more lags, or a larger dofU.`,
    );
  }
  if (held.sigma === undefined && point[1] === UPPER[1])
    warnings.push("sigma ran to its upper bound: the model does not suit these returns.");
  if (!converged)
    warnings.push("The moments fit did not converge. Try another number of lags, or hold a parameter fixed.");
  return { model: svModel({ ...found, psi: held.psi ?? found.psi * unit }), lags, converged, warnings };
}
