// What the commands about a file all do: read it, fit what was not given, and filter.
import { conclude, estimate, methodOf, type Search } from "../estimate/estimate.ts";
import type { Fit, FitOptions } from "../estimate/types.ts";
import type { FilterOptions, FilterStep, OnlineFilter } from "../filter/types.ts";
import { VolatilityFilter } from "../filter/volatility-filter.ts";
import { readSeries, type Series } from "../io/series.ts";
import { type SvModel, svModel } from "../model/model.ts";
import { type AnalysisFlags, withFlagNames } from "./flags.ts";
import { readInput } from "./input.ts";
import { fitOptionsFrom, isComplete } from "./parameters.ts";
import { mapWithProgress, withStatus } from "./progress.ts";

export interface Analysis {
  readonly series: Series;
  readonly model: SvModel;
  /** Undefined if the model was given in full. */
  readonly fit: Fit | undefined;
  /** As it stands after the last return. */
  readonly filter: OnlineFilter;
  readonly steps: FilterStep[];
  readonly warnings: string[];
}

export interface Habits {
  /** Fit even when a, sigma and psi are all given. */
  readonly alwaysFits?: boolean;
  /** Let BIC decide on leverage, if the flags do not. */
  readonly choosesLeverage?: boolean;
}

function searchWithProgress(returns: readonly number[], options: FitOptions): Search {
  return withStatus((show) => {
    let stage = "";
    const work = estimate(returns, options, (name) => {
      stage = name;
    });
    for (let passes = 1; ; passes++) {
      const state = work.next();
      if (state.done) return state.value;
      show(() => `Fitting: ${stage}, pass ${passes}`);
    }
  });
}

export async function analyze(file: string, flags: AnalysisFlags, habits: Habits = {}): Promise<Analysis> {
  const given = await fitOptionsFrom(flags);
  methodOf(given);
  const { tolerance, maxOrder, exact, engine, backend, band } = flags;
  const filterOptions: FilterOptions = { tolerance, maxOrder, exact, engine, backend, band };
  // A bad option of the filter should not wait for the fit.
  new VolatilityFilter(svModel({ a: 0, sigma: 1, psi: 1, dofW: given.dofW }), filterOptions, String);
  const series = readSeries(await readInput(file), flags);

  const { method: _method, lags: _lags, ...parameters } = given;
  const options = { ...given, backend, leverage: given.leverage ?? (habits.choosesLeverage ? "auto" : 0) };
  const search = isComplete(parameters) && !habits.alwaysFits ? undefined : searchWithProgress(series.returns, options);
  const model = search?.estimate.model ?? svModel(parameters as SvModel);
  const filter = new VolatilityFilter(
    model,
    filterOptions,
    (step) => series.dates?.[step] ?? `line ${series.lines[step]}`,
  );
  const steps = mapWithProgress("Filtering", series.returns, (y) => filter.update(y));
  const fit = search && conclude(search, filter);
  return {
    series,
    model,
    fit,
    filter,
    steps,
    warnings: [...series.warnings, ...(fit ?? filter).warnings].map(withFlagNames),
  };
}

/** The keys that begin every JSON result about a file. */
export function commonKeys({ series, model, fit, filter, warnings }: Analysis): object {
  return {
    series: {
      column: series.column,
      from: series.dates?.[0] ?? null,
      to: series.dates?.at(-1) ?? null,
      length: series.returns.length,
      missing: series.missing,
      skippedRows: series.skippedRows,
      periodsPerYear: series.periodsPerYear ?? null,
    },
    model,
    method: fit?.method ?? null,
    lags: fit?.lags ?? null,
    converged: fit?.converged ?? true,
    logLikelihood: filter.logLikelihood,
    backend: filter.backend,
    engine: filter.engine,
    warnings,
  };
}
