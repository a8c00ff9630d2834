// Forecasts for the returns after the last one that a filter has seen.
import { checkInstance, checkKeys, checkReturns } from "../checks.ts";
import type { Prediction } from "../filter/belief.ts";
import { indexLabel } from "../filter/online.ts";
import { ENGINE_KEYS } from "../filter/options.ts";
import type { OnlineFilter } from "../filter/types.ts";
import { VolatilityFilter } from "../filter/volatility-filter.ts";
import { EngineWarnings } from "../filter/warnings.ts";
import type { SvModel } from "../model/model.ts";
import { checkVolatilityModel, type RationalModel, type VolatilityModel } from "../model/rational-model.ts";
import { uniformNumbers } from "../random.ts";
import { checkOutlook, OUTLOOK_KEYS } from "./options.ts";
import { simulateFutures } from "./paths.ts";
import type { ScaleMixture } from "./return-distribution.ts";
import { exactStep, type StepRequest, simulatedStep } from "./steps.ts";
import { summedReturn } from "./sum.ts";
import type { Forecast, ForecastOptions, ForecastStep, Outlook, OutlookOptions } from "./types.ts";
import { levelWarnings, missingMomentWarnings, simulationWarnings } from "./warnings.ts";

type AnyFilter = VolatilityFilter<SvModel | RationalModel>;

function leveragedModel({ model }: AnyFilter): SvModel | undefined {
  return "kind" in model || model.leverage === 0 ? undefined : model;
}

/** The last prediction once more, with tails as good as the engine can make them. */
function finePrediction({ trace, belief }: AnyFilter): Prediction {
  return trace
    ? trace.filtered.refined().advance(trace.transition, trace.shift)
    : { belief: belief.refined(), errorBound: 0 };
}

/** Without the filter's own warnings. */
export function outlookOf(filter: AnyFilter, options: OutlookOptions): Outlook {
  const { process, steps: step, settings } = filter;
  const leveraged = leveragedModel(filter);
  const { horizon, level, band, paths, seed } = checkOutlook(options, leveraged !== undefined);
  const requests = Array.from(
    { length: horizon },
    (_, h): StepRequest => ({
      stepsAhead: h + 1,
      observation: process.observationAt(step + h),
      mean: process.mean,
      level,
      band,
    }),
  );
  const ofEngine = new EngineWarnings(settings, (h) => `step ${h + 1} ahead`);
  const first = finePrediction(filter);
  const futures =
    horizon > 1
      ? simulateFutures(
          { backend: settings.backend, process, step, predicted: first.belief, leveraged },
          horizon,
          paths,
          uniformNumbers(seed),
        )
      : undefined;

  let prediction = first;
  const rows = requests.map((request, h): ForecastStep => {
    if (h > 0 && leveraged && futures) return simulatedStep(request, futures.volatilities[h], leveraged);
    if (h > 0) prediction = prediction.belief.advance(process.transitionAt(step + h - 1), 0);
    ofEngine.inspect(h, prediction);
    return exactStep(request, prediction.belief);
  });
  const { standardDeviation, valueAtRisk, expectedShortfall } = rows[0];
  const areUncorrelated = requests.every(({ observation }) => observation.noise.mean === 0);
  const sum = futures
    ? summedReturn(rows, futures.sums, level, areUncorrelated)
    : { standardDeviation, valueAtRisk, expectedShortfall, standardErrors: null };
  const outlook = { horizon, level, band, rows, sum, simulation: futures ? { paths, seed } : null };
  const missed = Math.max(...rows.map((row) => (row.distribution as ScaleMixture).missed));
  const aboutMoments = missingMomentWarnings(rows, (row) => requests[row.stepsAhead - 1].observation);
  return {
    ...outlook,
    warnings: [
      ...levelWarnings(level, missed),
      ...ofEngine.messages(),
      ...aboutMoments,
      ...simulationWarnings(outlook),
    ],
  };
}

/** The forecast from an online filter as it stands. The filter does not change. */
export function forecastFrom(online: OnlineFilter<SvModel | RationalModel>, options: OutlookOptions = {}): Forecast {
  const filter = checkInstance(
    "the filter",
    online,
    (value): value is AnyFilter => value instanceof VolatilityFilter,
    "a volatility model's, from createFilter",
  );
  checkKeys("the forecast's options", options, OUTLOOK_KEYS);
  const outlook = outlookOf(filter, options);
  return {
    ...outlook,
    warnings: [...filter.warnings, ...outlook.warnings],
    backend: filter.backend,
    engine: filter.engine,
  };
}

/** The forecast for the returns after these. Its first row is the return after the last one given. */
export function forecast(model: VolatilityModel, returns: ArrayLike<number>, options: ForecastOptions = {}): Forecast {
  checkKeys("the forecast's options", options, [...OUTLOOK_KEYS, ...ENGINE_KEYS]);
  const { horizon, level, band, paths, seed, ...ofFilter } = options;
  const filter = new VolatilityFilter(checkVolatilityModel(model), ofFilter, indexLabel);
  checkOutlook(options, leveragedModel(filter) !== undefined);
  checkReturns(returns);
  for (let t = 0; t < returns.length; t++) filter.update(returns[t]);
  return forecastFrom(filter, { horizon, level, band, paths, seed });
}
