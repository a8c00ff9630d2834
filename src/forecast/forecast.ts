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

/** The forecast from an online filter as it stands. The filter does not change. */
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

/** The forecast for the returns after these. Its first row is the return after the last one given. */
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
