// What the summary, `fit` and `filter` all do: read the file, fit what was not given, and filter.
import { checkInteger } from "../checks.ts";
import { fitMoments, type MomentsFit } from "../estimate/index.ts";
import type { FilterStep, OnlineFilter } from "../filter/types.ts";
import { VolatilityFilter } from "../filter/volatility-filter.ts";
import { readSeries, type Series } from "../io/series.ts";
import { type SvModel, svModel } from "../model/model.ts";
import { type AnalysisFlags, givenParameters, withFlagNames } from "./flags.ts";
import { readInput } from "./input.ts";
import { mapWithProgress } from "./progress.ts";

export interface Analysis {
  readonly series: Series;
  readonly model: SvModel;
  /** The parameters that the user gave. */
  readonly given: Partial<SvModel>;
  /** Undefined if there was nothing left to fit. */
  readonly fit: MomentsFit | undefined;
  /** As it stands after the last return. */
  readonly filter: OnlineFilter;
  readonly steps: FilterStep[];
  readonly warnings: string[];
}

function chooseModel(
  series: Series,
  given: Partial<SvModel>,
  lags: number | undefined,
): Pick<Analysis, "model" | "fit"> {
  const { a, sigma, psi } = given;
  if (lags !== undefined) checkInteger("lags", lags, 1);
  if (a !== undefined && sigma !== undefined && psi !== undefined)
    return { model: svModel({ ...given, a, sigma, psi }), fit: undefined };
  const [fit] = mapWithProgress("Fitting", [series.returns], (returns) => fitMoments(returns, { ...given, lags }));
  return { model: fit.model, fit };
}

export async function analyze(file: string, flags: AnalysisFlags): Promise<Analysis> {
  const series = readSeries(await readInput(file), flags);
  const given = givenParameters(flags);
  const { model, fit } = chooseModel(series, given, flags.lags);
  const { tolerance, maxOrder, exact, engine, backend, band } = flags;
  const label = (step: number): string => series.dates?.[step] ?? `line ${series.lines[step]}`;
  const filter = new VolatilityFilter(model, { tolerance, maxOrder, exact, engine, backend, band }, label);
  const steps = mapWithProgress("Filtering", series.returns, (y) => filter.update(y));
  return {
    series,
    model,
    given,
    fit,
    filter,
    steps,
    warnings: [...series.warnings, ...(fit?.warnings ?? []), ...filter.warnings].map(withFlagNames),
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
    method: fit ? "moments" : null,
    lags: fit?.lags ?? null,
    converged: fit?.converged ?? true,
    logLikelihood: filter.logLikelihood,
    backend: filter.backend,
    engine: filter.engine,
    warnings,
  };
}
