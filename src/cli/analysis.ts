// What the commands about a file all do: read it, fit what was not given, and filter.
import { conclude, estimate, givenInFull, heldParameters, methodOf, type Search } from "../estimate/estimate.ts";
import { runToEnd, watched } from "../estimate/pausing.ts";
import type { Fit, FitOptions } from "../estimate/types.ts";
import { checkFilterOptions } from "../filter/options.ts";
import type { FilterOptions } from "../filter/types.ts";
import { VolatilityFilter } from "../filter/volatility-filter.ts";
import type { StepLabel } from "../filter/warnings.ts";
import type { Series } from "../io/types.ts";
import type { SvModel } from "../model/model.ts";
import { withFlagNames } from "./flag-names.ts";
import type { AnalysisFlags } from "./flags.ts";
import { loadSeries } from "./input.ts";
import { fitOptionsFrom, loadSavedFit } from "./parameters.ts";
import { mapWithProgress, withStatus } from "./progress.ts";
import { type Resumed, resume, saveState } from "./resume.ts";
import { checkWritable } from "./save.ts";

export interface Analysis<Step = unknown> extends Resumed {
  readonly series: Series;
  readonly model: SvModel;
  /** Undefined if the model was given in full. */
  readonly fit: Fit | undefined;
  /** One for each return that was filtered now. */
  readonly steps: Step[];
  readonly warnings: string[];
}

/** How a command differs from the others. */
export interface Plan<Step> {
  /** Gives the filter one return. */
  readonly step: (filter: VolatilityFilter, y: number) => Step;
  /** The probability of a band at every step. */
  readonly band?: number;
  /** Refuses what would otherwise fail only after the fit. */
  readonly check?: (series: Series) => void;
  /** Fit even when a, sigma and psi are all given. */
  readonly alwaysFits?: boolean;
  /** Let BIC decide on leverage, if the flags do not. */
  readonly choosesLeverage?: boolean;
}

export const update: Plan<ReturnType<VolatilityFilter["update"]>>["step"] = (filter, y) => filter.update(y);

export function labelOf({ dates, lines, lineName }: Series): StepLabel {
  return (step) => dates?.[step] ?? `${lineName} ${lines[step]}`;
}

function searchWithProgress(returns: readonly number[], options: FitOptions): Search {
  let [stage, passes] = ["", 0];
  const work = estimate(returns, options, (name) => {
    stage = name;
  });
  return withStatus((show) =>
    runToEnd(
      watched(work, undefined, () => {
        passes++;
        show(() => `Fitting: ${stage}, pass ${passes}`);
      }),
    ),
  );
}

/** What the flags ask of the fit and of the filter, checked before any file is read. */
export interface Setup {
  readonly fitOptions: FitOptions;
  readonly filterOptions: FilterOptions;
  readonly savedFit: Fit | undefined;
}

export async function prepare(flags: AnalysisFlags): Promise<Setup> {
  const savedFit = await loadSavedFit(flags);
  const fitOptions = fitOptionsFrom(flags, savedFit);
  methodOf(fitOptions);
  const { tolerance, maxOrder, exact, engine, backend, band } = flags;
  const filterOptions: FilterOptions = { tolerance, maxOrder, exact, engine, backend };
  checkFilterOptions({ ...filterOptions, band }, heldParameters(fitOptions));
  return { fitOptions: { ...fitOptions, backend }, filterOptions, savedFit };
}

function filterOn<Step>(series: Series, start: Resumed, plan: Plan<Step>, search?: Search): Analysis<Step> {
  const { filter, first } = start;
  const steps = mapWithProgress("Filtering", series.returns.slice(first), (y) => plan.step(filter, y));
  const fit = search && conclude(search, filter);
  const warnings = [...series.warnings, ...(fit ?? filter).warnings].map(withFlagNames);
  return { ...start, series, model: filter.model, fit, steps, warnings };
}

export function analyzeSeries<Step>(
  series: Series,
  { fitOptions, filterOptions }: Setup,
  plan: Plan<Step>,
): Analysis<Step> {
  plan.check?.(series);
  const complete = plan.alwaysFits ? undefined : givenInFull(fitOptions, series.returns);
  const leverage = fitOptions.leverage ?? (plan.choosesLeverage && methodOf(fitOptions) === "ml" ? "auto" : 0);
  const search = complete ? undefined : searchWithProgress(series.returns, { ...fitOptions, leverage });
  const model = complete ?? (search as Search).estimate.model;
  const filter = new VolatilityFilter(model, { ...filterOptions, band: plan.band }, labelOf(series));
  return filterOn(series, { filter, first: 0 }, plan, search);
}

export async function analyze<Step>(file: string, flags: AnalysisFlags, plan: Plan<Step>): Promise<Analysis<Step>> {
  if (flags.save !== undefined) await checkWritable(flags.save, [file, flags.model]);
  if (flags.resume === undefined) {
    const setup = await prepare(flags);
    return analyzeSeries(await loadSeries(file, flags), setup, plan);
  }
  const series = await loadSeries(file, flags);
  return filterOn(series, await resume(flags.resume, series, flags, plan.band, labelOf(series)), plan);
}

/** Last of all, so that a run that is stopped before it has printed its rows can be repeated. */
export async function saveIfAsked(analysis: Analysis, { save }: AnalysisFlags): Promise<void> {
  if (save !== undefined) await saveState(save, analysis, analysis.series);
}

export function withWarnings<Step>(analysis: Analysis<Step>, more: readonly string[]): Analysis<Step> {
  return { ...analysis, warnings: [...analysis.warnings, ...more.map(withFlagNames)] };
}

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
  readonly method: Fit["method"] | null;
}

export function commonKeys({ series, model, fit, filter, warnings }: Analysis): CommonKeys {
  return {
    series: seriesKeys(series),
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
