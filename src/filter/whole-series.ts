import { checkKeys } from "../checks.ts";
import type { LinearModel } from "../model/linear-model.ts";
import type { VolatilityModel } from "../model/rational-model.ts";
import { variesWithTime } from "../model/schedule.ts";
import { runToEnd } from "../pausing.ts";
import type { RationalDensity } from "../rational/rational-density.ts";
import { createAnyFilter } from "./online.ts";
import { FILTER_KEYS } from "./options.ts";
import { checkObservations, keepRow, runFilter } from "./run.ts";
import type {
  FilterOptions,
  FilterResult,
  FilterStep,
  LinearForecast,
  LinearStep,
  NextStep,
  RationalOptions,
  SeriesOptions,
  StateStep,
} from "./types.ts";

/**
 * Filters a whole series under a linear model: the state at each observation, given those up to it.
 *
 * @param model A model from {@link linearModel}.
 * @param observations An array or a typed array, oldest first. NaN is a missing observation.
 * @param options How to filter, and what to add to each row.
 * @returns A row for each observation, the log-likelihood, the forecast for the next observation, and warnings.
 * @throws {RangeError} If an option is out of range, or an observation is above 1e11 times the width of U, which is
 * then lost in its rounding.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 */
export function filter(
  model: LinearModel,
  observations: ArrayLike<number>,
  options?: RationalOptions,
): FilterResult<LinearStep<RationalDensity>, LinearForecast>;
/**
 * Filters a whole series: the volatility at each return, given the returns up to and including it.
 *
 * @param model The parameters of an {@link SvModel}, or a model from `rationalModel`.
 * @param returns The returns, oldest first, in the unit of the model's `psi`. NaN is a missing return.
 * @param options How to filter, what to add to each row, and the realized measures if there are any.
 * @returns A row for each value, the log-likelihood, the forecast for the next value, and warnings.
 * @throws {RangeError} If a parameter or an option is out of range, the options do not go together, or a value is
 * infinite or too large to filter. The message names the value, and says what is allowed.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 * @example
 * ```js
 * import { filter } from "ratvol";
 *
 * const model = { a: 0.957, sigma: 0.309, psi: 0.921, dofU: 5 };
 * const { rows, logLikelihood, nextStep } = filter(model, [0.4, -1.9, 0, NaN, 2.6], { band: 0.9 });
 * console.log(rows[4].volatilityLower, rows[4].volatility, rows[4].volatilityUpper);
 * console.log(logLikelihood, nextStep.standardDeviation);
 * ```
 */
export function filter(
  model: VolatilityModel,
  returns: ArrayLike<number>,
  options?: RationalOptions & SeriesOptions,
): FilterResult<FilterStep<RationalDensity>>;
/**
 * Filters a whole series on any engine: the volatility at each return, given the returns up to and including it. The
 * grid's densities are not rational.
 *
 * @param model The parameters of an {@link SvModel}, or a model from `rationalModel`.
 * @param returns The returns, oldest first, in the unit of the model's `psi`. NaN is a missing return.
 * @param options How to filter, what to add to each row, and the realized measures if there are any.
 * @returns A row for each value, the log-likelihood, the forecast for the next value, and warnings.
 * @throws {RangeError} If a parameter or an option is out of range, the options do not go together, or a value is
 * infinite or too large to filter. The message names the value, and says what is allowed.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 */
export function filter(
  model: VolatilityModel,
  returns: ArrayLike<number>,
  options?: FilterOptions & SeriesOptions,
): FilterResult;
/**
 * Filters a whole series under a model of any kind. The rows' type has only what all models share.
 *
 * @param model A volatility model or a linear one.
 * @param values The returns or the observations, oldest first. NaN is a missing one.
 * @param options How to filter, what to add to each row, and the realized measures if there are any.
 * @returns A row for each value, the log-likelihood, the forecast for the next value, and warnings.
 * @throws {RangeError} If a parameter or an option is out of range, the options do not go together, or a value is
 * infinite or too large to filter. The message names the value, and says what is allowed.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 */
export function filter(
  model: VolatilityModel | LinearModel,
  values: ArrayLike<number>,
  options?: FilterOptions & SeriesOptions,
): FilterResult<StateStep, NextStep | LinearForecast>;
export function filter(
  model: VolatilityModel | LinearModel,
  returns: ArrayLike<number>,
  options: FilterOptions & SeriesOptions = {},
): FilterResult<StateStep, NextStep | LinearForecast> {
  checkKeys("the filter's options", options, [...FILTER_KEYS, "realized"]);
  const { realized, ...ofFilter } = options;
  const online = createAnyFilter(model, ofFilter);
  const rows = runToEnd(runFilter(online, checkObservations(returns, realized), keepRow));
  const { logLikelihood, warnings, backend, engine } = online;
  // A schedule may end with the data, which is an error only for those who want the forecast.
  const lazy = {
    logLikelihood,
    rows,
    get nextStep(): NextStep | LinearForecast {
      return online.nextStep;
    },
    warnings,
    backend,
    engine,
    ...(options.calibration && "calibrationFactor" in online && { calibrationFactor: online.calibrationFactor }),
  };
  return variesWithTime(online.model) ? lazy : { ...lazy };
}
