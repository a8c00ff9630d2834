// Everything that a report shows, from one pass of the filter.
import { type Scores, scoresOf } from "../backtest/scores.ts";
import type { Fit } from "../estimate/types.ts";
import type { FilterStep } from "../filter/types.ts";
import type { VolatilityFilter } from "../filter/volatility-filter.ts";
import { type Diagnostics, diagnosticsOf, FEWEST_RETURNS, type Residual, residualUnder } from "../forecast/diagnose.ts";
import { outlookOf } from "../forecast/forecast.ts";
import { type Latest, latestOf } from "../forecast/latest.ts";
import { checkOutlook, REPORT_HORIZON } from "../forecast/options.ts";
import { nextReturn } from "../forecast/return-distribution.ts";
import type { Outlook, OutlookOptions } from "../forecast/types.ts";
import type { Series } from "../io/types.ts";
import { PARAMETER_NAMES, type SvModel } from "../model/model.ts";
import type { Density } from "../rational/density.ts";

/** A series from `readSeries`, or as much of one as is known. */
export type ReportSeries = Pick<Series, "returns"> & Partial<Series>;

export interface SurveyRow extends FilterStep, Residual {
  /** Forecast before the return was seen. */
  readonly valueAtRisk: number;
}

export interface DensitiesAt {
  /** The place of their return. */
  readonly index: number;
  readonly filtered: Density;
  readonly predicted: Density;
}

export interface Survey {
  readonly series: ReportSeries;
  readonly model: SvModel;
  /** Undefined if the model was given. */
  readonly fit: Fit | undefined;
  readonly filter: VolatilityFilter;
  readonly rows: readonly SurveyRow[];
  readonly densities: readonly DensitiesAt[];
  readonly latest: Latest;
  readonly outlook: Outlook;
  readonly scores: Scores;
  /** Undefined for too short a series. */
  readonly diagnostics: Diagnostics | undefined;
  readonly warnings: readonly string[];
}

/** A longer series keeps the densities of every second return, or third, and so on. */
const MAX_DENSITIES = 16_000;
const MAX_LAGS = 50;
/** With leverage every path runs a filter, and each quantile of the fan visits them all. */
const LEVERAGED_PATHS = 20_000;

export class Surveyor {
  readonly #series: ReportSeries;
  readonly #options: OutlookOptions;
  readonly #level: number;
  readonly #band: number;
  readonly #rows: SurveyRow[] = [];
  readonly #densities: DensitiesAt[] = [];

  constructor(series: ReportSeries, { horizon = REPORT_HORIZON, level, band, paths, seed }: OutlookOptions) {
    this.#series = series;
    this.#options = { horizon, level, band, paths, seed };
    ({ level: this.#level, band: this.#band } = checkOutlook(this.#options, false));
  }

  /** Gives the filter the next return. */
  step(filter: VolatilityFilter, y: number): void {
    const index = filter.steps;
    const distribution = nextReturn(filter);
    const step = filter.update(y);
    const { lower, upper } = filter.volatilityBand(this.#band);
    const valueAtRisk = distribution.valueAtRisk(this.#level);
    this.#rows.push({
      ...step,
      volatilityLower: lower,
      volatilityUpper: upper,
      valueAtRisk,
      ...residualUnder(distribution, y),
    });
    if (index % Math.ceil(this.#series.returns.length / MAX_DENSITIES) === 0)
      this.#densities.push({ index, filtered: filter.filtered as Density, predicted: filter.predicted });
  }

  /** After the last step. The fit is shown only if the filter has its model. */
  conclude(filter: VolatilityFilter, lastFit: Fit | undefined): Survey {
    const [series, rows, { model }] = [this.#series, this.#rows, filter];
    const fit = PARAMETER_NAMES.every((name) => lastFit?.model[name] === model[name]) ? lastFit : undefined;
    const outlook = outlookOf(filter, model.leverage === 0 ? this.#options : this.#withFewerPaths());
    const observed = series.returns.filter((y) => !Number.isNaN(y)).length;
    const diagnostics =
      observed < FEWEST_RETURNS
        ? undefined
        : diagnosticsOf(filter, series.returns, rows, Math.min(MAX_LAGS, observed >> 2));
    const verdicts = rows.map(({ valueAtRisk, logDensity }, t) => ({
      valueAtRisk,
      logDensity,
      isViolation: series.returns[t] < -valueAtRisk,
    }));
    // A fit of this very series has the filter's warnings among its own.
    const warnings = new Set([series, fit, filter, outlook, diagnostics].flatMap((part) => part?.warnings ?? []));
    return {
      series,
      model,
      fit,
      filter,
      rows,
      densities: this.#densities,
      latest: latestOf(filter, series, this.#band),
      outlook,
      scores: scoresOf(series.returns, verdicts, this.#level),
      diagnostics,
      warnings: [...warnings],
    };
  }

  #withFewerPaths(): OutlookOptions {
    const { paths, level } = checkOutlook(this.#options, true);
    const enough = Math.ceil(LEVERAGED_PATHS * Math.max(1, 0.01 / level));
    return { ...this.#options, paths: this.#options.paths ?? Math.min(paths, enough) };
  }
}
