// Forecasts for the returns after the last one that a filter has seen.
import { checkInstance, checkKeys } from "../checks.ts";
import { calibrationRate } from "../filter/calibration.ts";
import { ENGINE_KEYS } from "../filter/options.ts";
import { checkObservations, keepNothing, runFilter } from "../filter/run.ts";
import type { OnlineFilter } from "../filter/types.ts";
import { type AnyVolatilityFilter, VolatilityFilter } from "../filter/volatility-filter.ts";
import type { SvModel } from "../model/model.ts";
import { checkVolatilityModel, type RationalModel, type VolatilityModel } from "../model/rational-model.ts";
import { runToEnd } from "../pausing.ts";
import { forecasting, hasFeedback } from "./figures.ts";
import { checkHorizon, HORIZON_KEYS } from "./options.ts";
import type { Forecast, ForecastOptions, HorizonOptions } from "./types.ts";

export const FORECAST_KEYS = [...HORIZON_KEYS, ...ENGINE_KEYS, "realized", "calibration", "preset"];

/** The forecast from an online filter as it stands. The filter does not change. */
export function forecastFrom(online: OnlineFilter<SvModel | RationalModel>, options: HorizonOptions = {}): Forecast {
  const filter = checkInstance(
    "the filter",
    online,
    (value): value is AnyVolatilityFilter => value instanceof VolatilityFilter,
    "a volatility model's, from createFilter",
  );
  checkKeys("the forecast's options", options, HORIZON_KEYS);
  const { backend, engine, warnings } = filter;
  const figures = runToEnd(forecasting(filter, options));
  return { ...figures, warnings: [...warnings, ...figures.warnings], backend, engine };
}

/** The forecast for the returns after these. Its first row is the return after the last one given. */
export function forecast(model: VolatilityModel, returns: ArrayLike<number>, options: ForecastOptions = {}): Forecast {
  checkKeys("the forecast's options", options, FORECAST_KEYS);
  const { horizon, level, band, paths, seed, realized, preset: _, ...ofFilter } = options;
  const filter = new VolatilityFilter(checkVolatilityModel(model), {
    ...ofFilter,
    level,
    calibration: calibrationRate(options),
  });
  checkHorizon(options, hasFeedback(filter));
  runToEnd(runFilter(filter, checkObservations(returns, realized), keepNothing));
  return forecastFrom(filter, { horizon, level, band, paths, seed });
}
