// Whether a model suits a series: each return against its own forecast, and the clustering of the whole.

import { CENTRE } from "../../assembly/model/feedback.ts";
import { checkInteger, checkKeys } from "../checks.ts";
import { ENGINE_KEYS } from "../filter/options.ts";
import { type Collector, checkObservations, runFilter } from "../filter/run.ts";
import type { EngineOptions, SeriesOptions } from "../filter/types.ts";
import { type AnyVolatilityFilter, VolatilityFilter } from "../filter/volatility-filter.ts";
import { feedbackOf, type SvModel, withoutFeedback } from "../model/model.ts";
import { absReturnMoments } from "../model/moments.ts";
import { checkVolatilityModel, type RationalModel, type VolatilityModel } from "../model/rational-model.ts";
import type { ReturnDistribution } from "../model/return-distribution.ts";
import { sampleAbsReturnMoments } from "../model/sample-moments.ts";
import { variesWithTime } from "../model/schedule.ts";
import { runToEnd } from "../pausing.ts";
import { roughReturns } from "../simulate/paths.ts";
import { ljungBox, lowerNormalQuantile, type TestResult } from "./statistics.ts";

/** The lags of the diagnostics, and how to filter. */
export interface DiagnoseOptions extends EngineOptions, SeriesOptions {
  /** The last lag of the tests and the autocorrelations, up to 1,000. Default 20, or a quarter of a short series. */
  readonly lags?: number | undefined;
}

/** One return against its one-step forecast. Both fields are null for a missing return. */
export interface Residual {
  /** The probability integral transform: the forecast's cdf at the return. Uniform if the model is right. */
  readonly pit: number | null;
  /** The normal quantile of `pit`. Standard normal and independent if the model is right. */
  readonly residual: number | null;
}

/** How well a model suits a series. */
export interface Diagnostics {
  /** One row for each return. */
  readonly rows: Residual[];
  /** The last lag of the autocorrelations, and the tests' degrees of freedom. */
  readonly lags: number;
  /** The residuals' mean: about 0 if the model is right. */
  readonly residualMean: number;
  /** The residuals' variance: about 1 if the model is right. */
  readonly residualVariance: number;
  /** Ljung and Box's tests that the first `lags` autocorrelations are zero. */
  readonly ljungBox: {
    /** A small p-value means that the returns' direction can be foreseen in a way that the model misses. */
    readonly residuals: TestResult;
    /** The test of the squared residuals. A small p-value means clustering that the model misses. */
    readonly squares: TestResult;
  };
  /** The autocorrelations of |Y - mean|, indexed by lag from 0. */
  readonly autocorrelations: {
    /** The series' own autocorrelations. */
    readonly sample: number[];
    /** The model's autocorrelations; null if it has none, and a warning says why. */
    readonly model: number[] | null;
    /** Whether the model's come from 100,000 simulated returns, as they do where returns feed back. */
    readonly isSimulated: boolean;
  };
  /** The filter's warnings, and the reason if the model has no autocorrelations. */
  readonly warnings: string[];
}

export const FEWEST_RETURNS = 4;
const USUAL_LAGS = 20;
const MAX_LAGS = 1000;
const SIMULATED_LENGTH = 100_000;

export function checkLags(lags: number | undefined, returns: ArrayLike<number>): number {
  const count = Array.from(returns).filter((y) => !Number.isNaN(y)).length;
  if (count < FEWEST_RETURNS)
    throw new RangeError(
      `the series is too short: diagnostics need at least ${FEWEST_RETURNS} returns, but it has ${count}`,
    );
  return lags === undefined
    ? Math.min(USUAL_LAGS, count >> 2)
    : checkInteger("lags", lags, 1, Math.min(MAX_LAGS, count - 1));
}

export function residualUnder(forecast: ReturnDistribution, y: number): Residual {
  if (Number.isNaN(y)) return { pit: null, residual: null };
  const pit = forecast.cdf(y);
  if (pit <= 0.5) return { pit, residual: lowerNormalQuantile(pit) };
  // Only a far tail needs a sum of its own to keep its digits.
  return { pit, residual: -lowerNormalQuantile(pit < 0.999 ? 1 - pit : forecast.survival(y)) };
}

export function keepResiduals(returns: readonly number[]): Collector<AnyVolatilityFilter, Residual> {
  return (_, filter, t) => residualUnder(filter.lastForecast(returns[t]), returns[t]);
}

function modelAutocorrelations(
  model: SvModel | RationalModel,
  lags: number,
): { values: number[] | null; isSimulated: boolean; warnings: string[] } {
  const none = (reason: string): ReturnType<typeof modelAutocorrelations> => ({
    values: null,
    isSimulated: false,
    warnings: [`The model has no autocorrelation of |Y|: ${reason}.`],
  });
  if (variesWithTime(model) || Math.abs(model.a as number) >= 1) return none("it is not stationary");
  const { variance, autocorrelations } = absReturnMoments("kind" in model ? model : withoutFeedback(model), { lags });
  if (variance === Infinity)
    return none("|Y| has no variance, which needs dofU above 2 and dofW above twice the degree");
  if ("kind" in model || feedbackOf(model).length === 0)
    return { values: autocorrelations, isSimulated: false, warnings: [] };
  const returns = roughReturns({ ...model, mean: 0 }, { length: SIMULATED_LENGTH, seed: 0 });
  return { values: sampleAbsReturnMoments(returns, { lags }).autocorrelations, isSimulated: true, warnings: [] };
}

/** The diagnostics, without the filter's own warnings. */
export function diagnosticsOf(
  { model, process }: AnyVolatilityFilter,
  returns: ArrayLike<number>,
  rows: Residual[],
  lags: number,
): Diagnostics {
  const residuals = rows.flatMap((row) => row.residual ?? []);
  const residualMean = residuals.reduce((a, b) => a + b) / residuals.length;
  const { values, isSimulated, warnings } = modelAutocorrelations(model, lags);
  return {
    rows,
    lags,
    residualMean,
    residualVariance:
      residuals.reduce((total, value) => total + (value - residualMean) ** 2, 0) / (residuals.length - 1),
    ljungBox: {
      residuals: ljungBox(residuals, lags),
      squares: ljungBox(
        residuals.map((value) => value * value),
        lags,
      ),
    },
    autocorrelations: {
      sample: sampleAbsReturnMoments(
        Array.from(returns, (y) => y - process.feedback.start[CENTRE]),
        { lags },
      ).autocorrelations,
      model: values,
      isSimulated,
    },
    warnings,
  };
}

/**
 * Tests whether a model suits a series: each return against its own forecast, and the clustering of the whole.
 *
 * @param model The parameters of an {@link SvModel}, or a model from `rationalModel`.
 * @param returns At least 4 returns, oldest first, in the unit of `psi`. NaN is a missing return, which the tests skip.
 * @param options The last lag, how to filter, and the realized measures if there are any.
 * @returns The residuals, their tests, and the autocorrelations of the sample and of the model.
 * @throws {RangeError} If the series is too short, or a parameter, an option or a return is out of range.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 * @example
 * ```js
 * import { diagnose } from "ratvol/forecast";
 * import { simulate } from "ratvol/simulate";
 *
 * const model = { a: 0.957, sigma: 0.309, psi: 0.921 };
 * const { ljungBox, residualVariance } = diagnose(model, simulate(model, { length: 200, seed: 1 }).returns);
 * console.log(ljungBox.squares.pValue, residualVariance);
 * ```
 */
export function diagnose(
  model: VolatilityModel,
  returns: ArrayLike<number>,
  options: DiagnoseOptions = {},
): Diagnostics {
  checkKeys("the diagnostics' options", options, ["lags", "realized", ...ENGINE_KEYS]);
  const { lags: givenLags, realized, ...ofFilter } = options;
  const filter = new VolatilityFilter(checkVolatilityModel(model), ofFilter);
  const observations = checkObservations(returns, realized);
  const lags = checkLags(givenLags, returns);
  const rows = runToEnd(runFilter(filter, observations, keepResiduals(observations.returns)));
  const result = diagnosticsOf(filter, returns, rows, lags);
  return { ...result, warnings: [...filter.warnings, ...result.warnings] };
}
