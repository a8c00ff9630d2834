// Forecasts for the returns after the last one that a filter has seen.
import { checkInstance, checkKeys } from "../checks.ts";
import type { Prediction } from "../filter/belief.ts";
import { ENGINE_KEYS } from "../filter/options.ts";
import { checkObservations, keepNothing, runFilter } from "../filter/run.ts";
import type { OnlineFilter } from "../filter/types.ts";
import { type AnyVolatilityFilter, VolatilityFilter } from "../filter/volatility-filter.ts";
import { EngineWarnings } from "../filter/warnings.ts";
import type { SvModel } from "../model/model.ts";
import { checkVolatilityModel, type RationalModel, type VolatilityModel } from "../model/rational-model.ts";
import type { ScaleMixture } from "../model/return-distribution.ts";
import { type Pausing, runToEnd } from "../pausing.ts";
import { uniformNumbers } from "../random.ts";
import { checkHorizon, HORIZON_KEYS } from "./options.ts";
import { simulateFutures } from "./paths.ts";
import { exactStep, type StepRequest, simulatedStep } from "./steps.ts";
import { summedReturn } from "./sum.ts";
import type { Forecast, ForecastFigures, ForecastOptions, ForecastStep, HorizonOptions } from "./types.ts";
import { levelWarnings, missingMomentWarnings, simulationWarnings } from "./warnings.ts";

export function hasFeedback({ process }: AnyVolatilityFilter): boolean {
  return process.feedback.step !== undefined;
}

/** The last prediction once more, with tails as good as the engine can make them. */
function finePrediction({ trace, belief }: AnyVolatilityFilter): Prediction {
  return trace
    ? trace.filtered.refined().advance(trace.transition, trace.shift)
    : { belief: belief.refined(), errorBound: 0 };
}

/** The forecast, without the filter's own warnings. */
export function* forecasting(filter: AnyVolatilityFilter, options: HorizonOptions): Pausing<ForecastFigures> {
  yield { stage: "forecasting" };
  const { process, steps, carried, settings } = filter;
  const { horizon, level, band, paths, seed } = checkHorizon(options, hasFeedback(filter));
  const requests = Array.from(
    { length: horizon },
    (_, h): StepRequest => ({ stepsAhead: h + 1, observation: process.observationAt(steps + h, carried), level, band }),
  );
  const ofEngine = new EngineWarnings(settings, (h) => `step ${h + 1} ahead`);
  let prediction = finePrediction(filter);
  const futures =
    horizon > 1 ? simulateFutures(filter, prediction.belief, { horizon, paths }, uniformNumbers(seed)) : undefined;

  const rows = requests.map((request, h): ForecastStep => {
    if (h > 0 && futures?.volatilities[h])
      return simulatedStep(request, futures.volatilities[h], filter.model as SvModel);
    if (h > 0) prediction = prediction.belief.advance(process.transitionAt(steps + h - 1), 0);
    ofEngine.inspect(h, prediction);
    return exactStep(request, prediction.belief);
  });
  const { standardDeviation, valueAtRisk, expectedShortfall } = rows[0];
  const areUncorrelated = requests.every(({ observation }) => observation.noise.density.mean === 0);
  const sum = futures
    ? summedReturn(rows, futures.sums, level, areUncorrelated)
    : { standardDeviation, valueAtRisk, expectedShortfall, standardErrors: null };
  const figures = { horizon, level, band, rows, sum, simulation: futures ? { paths, seed } : null };
  const missed = Math.max(...rows.map((row) => (row.distribution as ScaleMixture).missed));
  const aboutMoments = missingMomentWarnings(rows, (row) => requests[row.stepsAhead - 1].observation);
  return {
    ...figures,
    warnings: [
      ...levelWarnings(level, missed),
      ...ofEngine.messages(),
      ...aboutMoments,
      ...simulationWarnings(figures),
    ],
  };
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
  const { backend, engine, warnings } = filter;
  const figures = runToEnd(forecasting(filter, options));
  return { ...figures, warnings: [...warnings, ...figures.warnings], backend, engine };
}

/** The forecast for the returns after these. Its first row is the return after the last one given. */
export function forecast(model: VolatilityModel, returns: ArrayLike<number>, options: ForecastOptions = {}): Forecast {
  checkKeys("the forecast's options", options, [...HORIZON_KEYS, ...ENGINE_KEYS]);
  const { horizon, level, band, paths, seed, ...ofFilter } = options;
  const filter = new VolatilityFilter(checkVolatilityModel(model), ofFilter);
  checkHorizon(options, hasFeedback(filter));
  runToEnd(runFilter(filter, checkObservations(returns), keepNothing));
  return forecastFrom(filter, { horizon, level, band, paths, seed });
}
