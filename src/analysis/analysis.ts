// From a series to a model, and a filter that has seen it. Every fit, command, report, batch and backtest comes through here.
import { conclude, estimate, type Search } from "../estimate/estimate.ts";
import { sampleOf } from "../estimate/sample.ts";
import type { Fit, Posterior } from "../estimate/types.ts";
import { type Collector, type Observations, runFilter } from "../filter/run.ts";
import { VolatilityFilter } from "../filter/volatility-filter.ts";
import { indexLabel, type StepLabel } from "../filter/warnings.ts";
import { averagedForecast } from "../forecast/averaged.ts";
import { forecasting } from "../forecast/figures.ts";
import type { ForecastFigures, HorizonOptions } from "../forecast/types.ts";
import type { Series } from "../io/types.ts";
import { type SvModel, type SvParameters, svModel } from "../model/model.ts";
import type { Pausing } from "../pausing.ts";
import { notesOn } from "./notes.ts";
import type { Plan } from "./plan.ts";

/** A series from the reader, or as much of one as is known. */
export type KnownSeries = Observations &
  Partial<Omit<Series, keyof Observations>> & { readonly notes?: readonly string[] };

export interface Analysis<Kept = unknown, Known extends KnownSeries = KnownSeries> {
  readonly series: Known;
  readonly model: SvModel;
  /** Undefined if the model was given in full. */
  readonly fit: Fit | undefined;
  /** The fit's, or that of the earlier fit which gave the model. */
  readonly posterior: Posterior | undefined;
  /** It has seen the whole series. */
  readonly filter: VolatilityFilter;
  /** The index of the first return that was filtered now, and what the collector kept from there on. */
  readonly first: number;
  readonly kept: Kept[];
  /** Those of the series, the fit and the filter. */
  readonly warnings: string[];
  /** What the user should know, though it is no trouble. */
  readonly notes: string[];
}

/** Names a return by its date, or else by its place in the file or the series. */
export function labelOf({ dates, lines, lineName }: KnownSeries): StepLabel {
  return (step) => dates?.[step] ?? (lines ? `${lineName} ${lines[step]}` : indexLabel(step));
}

/** The model that the plan gives, or that its search finds. */
export function* chooseModel(observations: Observations, plan: Plan): Pausing<{ model: SvModel; search?: Search }> {
  const { request } = plan;
  if (!plan.fits) {
    const sampled = request.takesSampleMean && { mean: sampleOf(observations, request).mean };
    return { model: svModel({ ...request.held, ...sampled } as SvParameters) };
  }
  const search = yield* estimate(observations, request);
  return { model: search.estimate.model, search };
}

/** Goes on with a filter that has seen the returns before `first`. `search` is the one that found its model. */
export function* carryOn<Kept, Known extends KnownSeries>(
  series: Known,
  { filter, first, search, plan }: { filter: VolatilityFilter; first: number; search?: Search; plan?: Plan },
  collect: Collector<VolatilityFilter, Kept>,
): Pausing<Analysis<Kept, Known>> {
  const kept = yield* runFilter(filter, series, collect, first);
  const fit = search && conclude(search, filter);
  const warnings = [...(series.warnings ?? []), ...(plan?.remarks?.warnings ?? []), ...(fit ?? filter).warnings];
  return {
    series,
    model: filter.model,
    fit,
    posterior: fit?.posterior ?? plan?.posterior,
    filter,
    first,
    kept,
    warnings,
    notes: notesOn(series, filter.model, plan),
  };
}

export function* analyze<Kept, Known extends KnownSeries>(
  series: Known,
  plan: Plan,
  collect: Collector<VolatilityFilter, Kept>,
  label: StepLabel = labelOf(series),
): Pausing<Analysis<Kept, Known>> {
  const { model, search } = yield* chooseModel(series, plan);
  return yield* carryOn(
    series,
    { filter: new VolatilityFilter(model, plan.filterOptions, label), first: 0, search, plan },
    collect,
  );
}

/** The forecast after the series: over the posterior, if there is one. */
export function forecastOf({ filter, posterior, series }: Analysis, options: HorizonOptions): Pausing<ForecastFigures> {
  return posterior ? averagedForecast(filter, posterior, series, options) : forecasting(filter, options);
}
