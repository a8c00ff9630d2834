// Everything that a report shows, from one pass of the filter.
import { type Analysis, analyze, type KnownSeries } from "../analysis/analysis.ts";
import type { Plan } from "../analysis/plan.ts";
import { type Latest, latestOf } from "../analysis/summary.ts";
import { type Scores, scoresOf } from "../backtest/scores.ts";
import type { Fit } from "../estimate/types.ts";
import type { FilterStep } from "../filter/types.ts";
import type { VolatilityFilter } from "../filter/volatility-filter.ts";
import { type Diagnostics, diagnosticsOf, FEWEST_RETURNS, type Residual, residualUnder } from "../forecast/diagnose.ts";
import { forecasting, hasFeedback } from "../forecast/figures.ts";
import { checkHorizon, REPORT_HORIZON } from "../forecast/options.ts";
import type { ForecastFigures, HorizonOptions } from "../forecast/types.ts";
import { PARAMETER_NAMES } from "../model/parameters.ts";
import type { Pausing } from "../pausing.ts";
import type { Density } from "../rational/density.ts";

export interface ReportRow extends FilterStep, Residual {
  /** Forecast before the return was seen. */
  readonly valueAtRisk: number;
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
  readonly scores: Scores;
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

/** `earlierFit` is shown if the plan gives its model. */
export function* gatherReport(
  series: KnownSeries,
  plan: Plan,
  given: HorizonOptions,
  earlierFit?: Fit,
): Pausing<ReportData> {
  const options = { ...given, horizon: given.horizon ?? REPORT_HORIZON };
  const { level, band } = checkHorizon(options, false);
  const { returns } = series;
  const stride = Math.ceil(returns.length / MAX_DENSITIES);
  const densities: DensitiesAt[] = [];
  let factor = 1;
  const collect = (row: FilterStep, filter: VolatilityFilter, index: number): ReportRow => {
    if (index % stride === 0)
      densities.push({ index, filtered: filter.filtered as Density, predicted: filter.predicted });
    const distribution = filter.lastForecast();
    const calibrationFactor = factor;
    factor = filter.calibrationFactor;
    return {
      ...row,
      valueAtRisk: calibrationFactor * distribution.valueAtRisk(level),
      calibrationFactor,
      ...residualUnder(distribution, returns[index]),
    };
  };
  const analysis = yield* analyze(series, { ...plan, filterOptions: { ...plan.filterOptions, band } }, collect);
  const { model, filter, kept: rows } = analysis;

  const isSameModel = PARAMETER_NAMES.every((name) => earlierFit?.model[name] === model[name]);
  const fit = analysis.fit ?? (isSameModel ? earlierFit : undefined);
  const forecast = yield* forecasting(filter, hasFeedback(filter) ? withFewerPaths(options) : options);
  const observed = returns.filter((y) => !Number.isNaN(y)).length;
  const diagnostics =
    observed < FEWEST_RETURNS ? undefined : diagnosticsOf(filter, returns, rows, Math.min(MAX_LAGS, observed >> 2));
  const scored = rows.map((row, t) => ({
    ...row,
    expectedShortfall: Infinity,
    isViolation: returns[t] < -row.valueAtRisk,
  }));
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
    scores: scoresOf(returns, scored, level),
    diagnostics,
    notes: analysis.notes,
    warnings: [...warnings],
  };
}
