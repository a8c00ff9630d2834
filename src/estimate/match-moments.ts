// The search of the method of moments, for given degrees of freedom.
import type { SvModel } from "../model/model.ts";
import { type AbsReturnMoments, absReturnMoments } from "../model/moments.ts";
import { costAt, leastSquares, type Problem } from "../optimize/least-squares.ts";

export interface Match {
  readonly model: SvModel;
  readonly converged: boolean;
  /** The bound that the search ended on, if any. */
  readonly bound: "a" | "least sigma" | "greatest sigma" | undefined;
}

// The search runs over a, log(1 + spread^2) and log psi. The spread, sigma / sqrt(1 - a^2), is the
// standard deviation of sigma X. In these coordinates the moments stay smooth up to the bounds.
const LARGEST_A = 0.9999;
const LOWER = [-LARGEST_A, Math.log1p(1e-3 ** 2), -100];
const UPPER = [LARGEST_A, Math.log1p(100 ** 2), 100];
const STARTING_AS = [0.995, 0.98, 0.9, 0.5, 0, -0.5, -0.95];
const STARTING_SPREADS = [0.25, 0.5, 1, 2, 4, 8];
/** Beyond this cost the optimizer's products overflow. */
const HOPELESS = 1e200;

function listOf(moments: AbsReturnMoments): number[] {
  return [moments.mean, ...moments.autocovariances];
}

function boundAt([a, logSpread]: readonly number[], held: Partial<SvModel>): Match["bound"] {
  if (held.sigma === undefined && logSpread === LOWER[1]) return "least sigma";
  if (held.sigma === undefined && logSpread === UPPER[1]) return "greatest sigma";
  return held.a === undefined && Math.abs(a) === LARGEST_A ? "a" : undefined;
}

/** The model with the degrees of freedom of `shape` whose moments are closest to the sample's. */
export function matchMoments(sample: AbsReturnMoments, shape: SvModel, held: Partial<SvModel>): Match {
  const target = listOf(sample);
  const targetSize = Math.hypot(sample.mean, sample.variance);
  const lags = sample.autocovariances.length - 1;
  const modelAt = ([a, logSpread, logPsi]: readonly number[]): SvModel => ({
    ...shape,
    a,
    sigma: held.sigma ?? Math.sqrt(Math.expm1(logSpread) * (1 - a * a)),
    psi: held.psi ?? Math.exp(logPsi),
  });
  const problem: Problem = {
    residuals: (point) =>
      listOf(absReturnMoments(modelAt(point), { lags })).map((value, i) => (value - target[i]) / targetSize),
    lower: LOWER.with(0, held.a ?? LOWER[0]),
    upper: UPPER.with(0, held.a ?? UPPER[0]),
  };
  // The best starting spread, with the psi that matches the mean.
  const startAt = (a: number): { point: number[]; cost: number } =>
    STARTING_SPREADS.map((spread) => {
      const unscaled = [a, Math.log1p(spread ** 2), 0];
      const point = unscaled.with(2, Math.log(sample.mean / absReturnMoments(modelAt(unscaled), { lags: 0 }).mean));
      return { point, cost: costAt(problem, point) };
    }).reduce((best, start) => (start.cost < best.cost ? start : best));

  const starts = (held.a === undefined ? STARTING_AS : [held.a]).map(startAt).filter(({ cost }) => cost < HOPELESS);
  if (starts.length === 0)
    throw new RangeError("the psi or sigma given is far too large for these returns; psi is in their unit");
  const { point, converged } = starts
    .map((start) => leastSquares(problem, start.point))
    // Among equals the first wins, so that rounding does not choose.
    .reduce((best, found) => (found.cost < best.cost * (1 - 1e-9) ? found : best));
  const bound = boundAt(point, held);
  // With constant volatility a has no effect.
  return { model: modelAt(bound === "least sigma" ? point.with(0, held.a ?? 0) : point), converged, bound };
}
