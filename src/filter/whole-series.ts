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

/** Filters a whole series. NaN is a missing observation. */
export function filter(
  model: LinearModel,
  observations: ArrayLike<number>,
  options?: RationalOptions,
): FilterResult<LinearStep<RationalDensity>, LinearForecast>;
export function filter(
  model: VolatilityModel,
  returns: ArrayLike<number>,
  options?: RationalOptions & SeriesOptions,
): FilterResult<FilterStep<RationalDensity>>;
export function filter(
  model: VolatilityModel,
  returns: ArrayLike<number>,
  options?: FilterOptions & SeriesOptions,
): FilterResult;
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
