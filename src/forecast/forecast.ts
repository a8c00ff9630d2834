// Forecasts for the returns after the last one that a filter has seen.
import { checkInstance, checkKeys } from "../checks.ts";
import { checkPosterior } from "../estimate/saved-fit.ts";
import { calibrationRate } from "../filter/calibration.ts";
import { ENGINE_KEYS } from "../filter/options.ts";
import { checkObservations, keepNothing, runFilter } from "../filter/run.ts";
import type { OnlineFilter } from "../filter/types.ts";
import { type AnyVolatilityFilter, VolatilityFilter } from "../filter/volatility-filter.ts";
import type { SvModel } from "../model/model.ts";
import {
  checkVolatilityModel,
  isRationalModel,
  type RationalModel,
  type VolatilityModel,
} from "../model/rational-model.ts";
import { type Pausing, runToEnd } from "../pausing.ts";
import { averagedForecast } from "./averaged.ts";
import { forecasting, hasFeedback } from "./figures.ts";
import { checkHorizon, HORIZON_KEYS } from "./options.ts";
import type { Forecast, ForecastFigures, ForecastOptions, HorizonOptions } from "./types.ts";

export const FORECAST_KEYS = [...HORIZON_KEYS, ...ENGINE_KEYS, "realized", "calibration", "preset", "posterior"];

function withFilter({ backend, engine, warnings }: AnyVolatilityFilter, work: Pausing<ForecastFigures>): Forecast {
  const figures = runToEnd(work);
  return { ...figures, warnings: [...warnings, ...figures.warnings], backend, engine };
}

/**
 * Forecasts from an online filter as it stands, as {@link forecast} does from a series. The filter does not change.
 *
 * @param online A volatility model's filter, from `createFilter` or `restoreFilter`.
 * @param options The horizon, the level and the band.
 * @returns A row for each return ahead, and the figures of their sum, in the unit of the returns.
 * @throws {RangeError} If an option is out of range, or the filter is calibrated for another level.
 * @throws {TypeError} If `online` is no such filter, or an option is unknown.
 * @example
 * ```js
 * import { createFilter } from "ratvol";
 * import { forecastFrom } from "ratvol/forecast";
 *
 * const online = createFilter({ a: 0.957, sigma: 0.309, psi: 0.921, dofU: 7 });
 * for (const y of [0.4, -1.9, 2.6]) {
 *   online.update(y);
 *   console.log(forecastFrom(online, { level: 0.05 }).rows[0].valueAtRisk);
 * }
 * ```
 */
export function forecastFrom(online: OnlineFilter<SvModel | RationalModel>, options: HorizonOptions = {}): Forecast {
  const filter = checkInstance(
    "the filter",
    online,
    (value): value is AnyVolatilityFilter => value instanceof VolatilityFilter,
    "a volatility model's, from createFilter",
  );
  checkKeys("the forecast's options", options, HORIZON_KEYS);
  return withFilter(filter, forecasting(filter, options));
}

/**
 * Filters the returns, and forecasts those after them: volatility, value at risk and expected shortfall.
 *
 * A row comes from the state's predicted density, integrated far into its tails. With `leverage`, `fastLeverage` or
 * `ar` that holds for the first row only. Later ones average over simulated paths, each filtered on a rough grid with
 * no bound on its error.
 *
 * @param model The parameters of an {@link SvModel}, or a model from `rationalModel`.
 * @param returns The returns, oldest first, in the unit of the model's `psi`. NaN is a missing return.
 * @param options The horizon, the level, the calibration, and the realized measures if there are any. A fit's
 * `calibration` and `posterior` are not part of its `model`, so pass them here.
 * @returns A row for each return ahead, and the figures of their sum, in the unit of the returns. Losses are positive.
 * @throws {RangeError} If a parameter, an option or a return is out of range.
 * @throws {TypeError} If an argument has the wrong type, an option is unknown, or a general model comes with a
 * posterior.
 * @example
 * ```js
 * import { forecast } from "ratvol/forecast";
 *
 * const model = { a: 0.957, sigma: 0.309, psi: 0.921, dofU: 7 };
 * const { rows, sum } = forecast(model, [0.4, -1.9, 0, 2.6], { horizon: 5, level: 0.01, paths: 10_000 });
 * console.log(rows[0].valueAtRisk, rows[0].distribution.cdf(-3)); // the return after 2.6
 * console.log(sum.valueAtRisk, sum.standardErrors?.valueAtRisk); // the next five together
 * ```
 */
export function forecast(model: VolatilityModel, returns: ArrayLike<number>, options: ForecastOptions = {}): Forecast {
  checkKeys("the forecast's options", options, FORECAST_KEYS);
  const { horizon, level, band, paths, seed, realized, posterior, preset: _, ...ofFilter } = options;
  const filter = new VolatilityFilter(checkVolatilityModel(model), {
    ...ofFilter,
    level,
    calibration: calibrationRate(options),
  });
  checkHorizon(options, hasFeedback(filter));
  if (posterior !== undefined && isRationalModel(model)) throw new TypeError("a posterior goes only with an svModel");
  const draws = posterior === undefined ? undefined : checkPosterior("posterior", posterior);
  const observations = checkObservations(returns, realized);
  runToEnd(runFilter(filter, observations, keepNothing));
  const asked = { horizon, level, band, paths, seed };
  return withFilter(
    filter,
    draws ? averagedForecast(filter as VolatilityFilter, draws, observations, asked) : forecasting(filter, asked),
  );
}
