// The figures of a forecast, from a filter as it stands.
import type { Prediction } from "../filter/belief.ts";
import { factorOn } from "../filter/calibration.ts";
import type { AnyVolatilityFilter } from "../filter/volatility-filter.ts";
import { EngineWarnings } from "../filter/warnings.ts";
import { inheritedShare } from "../model/feedback.ts";
import type { SvModel } from "../model/model.ts";
import type { Risk, ScaleMixture } from "../model/return-distribution.ts";
import type { Pausing } from "../pausing.ts";
import { uniformNumbers } from "../random.ts";
import { checkHorizon } from "./options.ts";
import { simulateFutures } from "./paths.ts";
import { exactStep, type StepRequest, simulatedStep } from "./steps.ts";
import { spreadOfSample, spreadOfSurprises, summedReturn, sumOfOne } from "./sum.ts";
import type { ForecastFigures, ForecastStep, HorizonOptions, SummedReturn } from "./types.ts";
import { levelWarnings, missingMomentWarnings, simulationWarnings } from "./warnings.ts";

type Figures = Omit<ForecastFigures, "warnings">;

const RISKS = ["valueAtRisk", "expectedShortfall"] as const;

export function hasFeedback({ process }: AnyVolatilityFilter): boolean {
  return process.feedback.step !== undefined;
}

/** The last prediction once more, with tails as good as the engine can make them. */
function finePrediction({ trace, belief }: AnyVolatilityFilter): Prediction {
  return trace
    ? trace.filtered.refined().advance(trace.transition, trace.shift)
    : { belief: belief.refined(), errorBound: 0 };
}

/** The row of the return `h` after the first, whose spread also has what its centre inherits from the surprises before it. */
function withInheritedSpread(surprises: readonly ForecastStep[], shares: readonly number[], h: number): ForecastStep {
  const row = surprises[h];
  if (!shares[1] || !row.standardErrors) return row;
  const { value, error } = spreadOfSurprises(surprises, shares.slice(0, h + 1).reverse());
  return { ...row, standardDeviation: value, standardErrors: { ...row.standardErrors, standardDeviation: error } };
}

/** The figures with every value at risk and expected shortfall, and their errors, calibrated by the factor. */
export function calibrated<Own extends Figures>(figures: Own, factor: number): Own {
  const scaled = <Row extends ForecastStep | SummedReturn>(row: Row): Row => {
    const scaledRisk = (own: Record<keyof Risk, number | null>): object =>
      Object.fromEntries(
        RISKS.map((name) => [name, own[name] && own[name] * factorOn(row[name] ?? 0, factor, figures.level)]),
      );
    return {
      ...row,
      ...scaledRisk(row),
      standardErrors: row.standardErrors && { ...row.standardErrors, ...scaledRisk(row.standardErrors) },
    };
  };
  return { ...figures, rows: figures.rows.map(scaled), sum: scaled(figures.sum), calibrationFactor: factor };
}

/** The level of a calibrated filter is its own. */
export function levelFor(
  { calibration: { rate, level } }: AnyVolatilityFilter,
  asked: number | undefined,
): number | undefined {
  if (rate === 0 || (asked ?? level) === level) return rate === 0 ? asked : level;
  throw new RangeError(`the filter is calibrated for a level of ${level}, not ${asked}; filter again at that level`);
}

/** The forecast, without the filter's own warnings. */
export function* forecasting(filter: AnyVolatilityFilter, options: HorizonOptions): Pausing<ForecastFigures> {
  yield { stage: "forecasting" };
  const { process, steps, carried, settings } = filter;
  const model = filter.model as SvModel;
  const asked = { ...options, level: levelFor(filter, options.level) };
  const { horizon, level, band, paths, seed } = checkHorizon(asked, hasFeedback(filter));
  const requests = Array.from(
    { length: horizon },
    (_, h): StepRequest => ({ stepsAhead: h + 1, observation: process.observationAt(steps + h, carried), level, band }),
  );
  const ofEngine = new EngineWarnings(settings, (h) => `step ${h + 1} ahead`);
  let prediction = finePrediction(filter);
  const futures =
    horizon > 1
      ? simulateFutures(
          filter,
          prediction.belief,
          { horizon, paths, keepsSteps: hasFeedback(filter) },
          uniformNumbers(seed),
        )
      : undefined;

  const surprises = requests.map((request, h): ForecastStep => {
    if (h > 0 && futures?.steps[h]) return simulatedStep(request, futures.steps[h], model);
    if (h > 0) prediction = prediction.belief.advance(process.transitionAt(steps + h - 1), 0);
    ofEngine.inspect(h, prediction);
    return exactStep(request, prediction.belief);
  });
  const shares = requests.map((_, lag) => (hasFeedback(filter) ? inheritedShare(model, lag) : Number(lag === 0)));
  const rows = surprises.map((_, h) => withInheritedSpread(surprises, shares, h));

  let sum = sumOfOne(rows[0]);
  if (futures) {
    const weights = [...shares];
    for (let lag = 1; lag < horizon; lag++) weights[lag] += weights[lag - 1];
    const spread = spreadOfSurprises(surprises, weights.reverse());
    const areUncorrelated = requests.every(({ observation }) => observation.noise.mean === 0);
    sum = summedReturn(
      rows,
      futures.sums,
      level,
      areUncorrelated || spread.value === Infinity ? spread : spreadOfSample(futures.sums),
    );
  }
  const figures = {
    horizon,
    level,
    band,
    rows,
    sum,
    simulation: futures ? { paths, seed } : null,
    calibrationFactor: 1,
  };
  const missed = Math.max(...rows.map((row) => (row.distribution as ScaleMixture).missed));
  const warnings = [
    ...levelWarnings(level, missed),
    ...ofEngine.messages(),
    ...missingMomentWarnings(rows, (row) => requests[row.stepsAhead - 1].observation),
    ...simulationWarnings(figures),
  ];
  return calibrated({ ...figures, warnings }, filter.calibrationFactor);
}
