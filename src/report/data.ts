// Everything that a report shows, from one pass of the filter.
import { type Analysis, analyze, forecastOf, type KnownSeries } from "../analysis/analysis.ts";
import type { Plan } from "../analysis/plan.ts";
import { type Latest, latestOf } from "../analysis/summary.ts";
import { type Scores, scoresOf } from "../backtest/scores.ts";
import type { Fit } from "../estimate/types.ts";
import { factorOn } from "../filter/calibration.ts";
import type { Trace } from "../filter/recursion.ts";
import type { FilterStep } from "../filter/types.ts";
import type { VolatilityFilter } from "../filter/volatility-filter.ts";
import { type Diagnostics, diagnosticsOf, FEWEST_RETURNS, type Residual, residualUnder } from "../forecast/diagnose.ts";
import { hasFeedback } from "../forecast/figures.ts";
import { checkHorizon, REPORT_HORIZON } from "../forecast/options.ts";
import type { ForecastFigures, HorizonOptions } from "../forecast/types.ts";
import type { Observation } from "../model/observation.ts";
import type { Pausing } from "../pausing.ts";
import type { Density } from "../rational/density.ts";
import { fitBehind, type TrackRecord } from "./record.ts";

export interface ReportRow extends FilterStep, Residual {
  /** The mean of the return's forecast. */
  readonly centre: number;
  /** The factor on the risk figures that were forecast for the return. */
  readonly calibrationFactor: number;
}

export interface DensitiesAt {
  /** The place of their return. */
  readonly index: number;
  readonly filtered: Density;
  readonly predicted: Density;
}

export interface ReportData extends Pick<Analysis, "series" | "model" | "fit" | "filter" | "notes" | "warnings"> {
  readonly rows: readonly ReportRow[];
  readonly densities: readonly DensitiesAt[];
  readonly latest: Latest;
  readonly forecast: ForecastFigures;
  /** The rate of the calibration. */
  readonly calibration: number;
  /** Each return's value at risk under the report's own model, and its scores. */
  readonly inSample: { readonly limits: readonly number[]; readonly scores: Scores } | undefined;
  readonly record: TrackRecord;
  /** Undefined for too short a series. */
  readonly diagnostics: Diagnostics | undefined;
}

/** A longer series keeps the densities of every second return, or third, and so on. */
const MAX_DENSITIES = 16_000;
const MAX_LAGS = 50;
/** With feedback every path runs a filter, and each quantile of the fan visits them all. */
const FILTERED_PATHS = 20_000;

function withFewerPaths(options: HorizonOptions): HorizonOptions {
  const { paths, level } = checkHorizon(options, true);
  return { ...options, paths: options.paths ?? Math.min(paths, Math.ceil(FILTERED_PATHS * Math.max(1, 0.01 / level))) };
}

function scoresInSample(
  returns: readonly number[],
  rows: readonly ReportRow[],
  limits: readonly number[],
  level: number,
): Scores {
  const scored = rows.map(({ logDensity, calibrationFactor }, t) => ({
    logDensity,
    calibrationFactor,
    valueAtRisk: limits[t],
    expectedShortfall: Infinity,
    isViolation: returns[t] < -limits[t],
  }));
  return scoresOf(returns, scored, level);
}

/**
 * All but the record, which needs nothing from here and so can run beside it. `earlierFit` is shown if the plan gives
 * its model. The limits in sample are costly, and a record takes their place.
 */
export function* gatherReport(
  series: KnownSeries,
  plan: Plan,
  given: HorizonOptions,
  { earlierFit, keepsLimits }: { earlierFit: Fit | undefined; keepsLimits: boolean },
): Pausing<Omit<ReportData, "record">> {
  const options = { ...given, horizon: given.horizon ?? REPORT_HORIZON };
  const { level, band } = checkHorizon(options, false);
  const { returns } = series;
  const stride = Math.ceil(returns.length / MAX_DENSITIES);
  const densities: DensitiesAt[] = [];
  const limits: number[] = [];
  let factor = 1;
  const collect = (row: FilterStep, filter: VolatilityFilter, index: number): ReportRow => {
    if (index % stride === 0)
      densities.push({ index, filtered: filter.filtered as Density, predicted: filter.predicted });
    const distribution = filter.lastForecast(keepsLimits ? undefined : returns[index]);
    const calibrationFactor = factor;
    factor = filter.calibrationFactor;
    if (keepsLimits) {
      const limit = distribution.valueAtRisk(level);
      limits.push(limit * factorOn(limit, calibrationFactor, level));
    }
    return {
      ...row,
      centre: (filter.trace as Trace<Observation>).observation.centre,
      calibrationFactor,
      ...residualUnder(distribution, returns[index]),
    };
  };
  const analysis = yield* analyze(series, { ...plan, filterOptions: { ...plan.filterOptions, band } }, collect);
  const { model, filter, kept: rows } = analysis;

  const fit = analysis.fit ?? fitBehind(plan, earlierFit);
  const forecast = yield* forecastOf(analysis, hasFeedback(filter) ? withFewerPaths(options) : options);
  const observed = returns.filter((y) => !Number.isNaN(y)).length;
  const diagnostics =
    observed < FEWEST_RETURNS ? undefined : diagnosticsOf(filter, returns, rows, Math.min(MAX_LAGS, observed >> 2));
  // A fit of this very series has the filter's warnings among its own.
  const warnings = new Set([series, fit, analysis, forecast, diagnostics].flatMap((part) => part?.warnings ?? []));
  return {
    series,
    model,
    fit,
    filter,
    rows,
    densities,
    latest: latestOf(analysis, band),
    forecast,
    calibration: plan.request.calibration,
    inSample: keepsLimits ? { limits, scores: scoresInSample(returns, rows, limits, level) } : undefined,
    diagnostics,
    notes: analysis.notes,
    warnings: [...warnings],
  };
}
