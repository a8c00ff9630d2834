// The keys that the commands' JSON results share.
import type { Analysis } from "../analysis/analysis.ts";
import type { Fit } from "../estimate/types.ts";
import type { VolatilityFilter } from "../filter/volatility-filter.ts";
import type { Series } from "../io/types.ts";

interface SeriesKeys extends Pick<Series, "column" | "missing" | "skippedRows"> {
  readonly from: string | null;
  readonly to: string | null;
  readonly length: number;
  readonly periodsPerYear: number | null;
}

export function seriesKeys(series: Series): SeriesKeys {
  return {
    column: series.column,
    from: series.dates?.[0] ?? null,
    to: series.dates?.at(-1) ?? null,
    length: series.returns.length,
    missing: series.missing,
    skippedRows: series.skippedRows,
    periodsPerYear: series.periodsPerYear ?? null,
  };
}

/** The keys that begin every JSON result about a file and one model. */
export interface CommonKeys
  extends Pick<Fit, "model" | "lags" | "converged" | "logLikelihood" | "warnings">,
    Pick<VolatilityFilter, "backend" | "engine"> {
  readonly series: SeriesKeys;
  readonly notes: string[];
  readonly method: Fit["method"] | null;
}

export function commonKeys({ series, model, fit, filter, notes, warnings }: Analysis<unknown, Series>): CommonKeys {
  return {
    series: seriesKeys(series),
    model,
    method: fit?.method ?? null,
    lags: fit?.lags ?? null,
    converged: fit?.converged ?? true,
    logLikelihood: filter.logLikelihood,
    backend: filter.backend,
    engine: filter.engine,
    notes,
    warnings,
  };
}
