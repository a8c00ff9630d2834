// The entry point "ratvol/report".

import type { KnownSeries } from "../analysis/analysis.ts";
import { optionsOfFit, planOf } from "../analysis/plan.ts";
import { checkKeys, checkPositive, checkText } from "../checks.ts";
import { readFit } from "../estimate/saved-fit.ts";
import type { Fit } from "../estimate/types.ts";
import { checkObservations } from "../filter/run.ts";
import { FORECAST_KEYS } from "../forecast/forecast.ts";
import type { ForecastOptions } from "../forecast/types.ts";
import type { Series } from "../io/types.ts";
import { type SvParameters, svModel } from "../model/model.ts";
import { runToEnd } from "../pausing.ts";
import { timesOf } from "../plot/options.ts";
import { gatherReport } from "./data.ts";
import { reportOf } from "./page.ts";

/** A series from `readSeries`, or as much of one as is known. */
export type ReportSeries = Pick<Series, "returns"> & Partial<Series>;

/** The horizon's default is 10. */
export interface ReportOptions extends ForecastOptions {
  /** Default "Volatility report". */
  readonly title?: string;
}

function checkSeries(given: ReportSeries | ArrayLike<number>, measures: ArrayLike<number> | undefined): KnownSeries {
  const series = (given as ReportSeries | undefined)?.returns
    ? (given as ReportSeries)
    : { returns: given as number[] };
  const { returns, realized } = checkObservations(series.returns, measures ?? (series as ReportSeries).realized);
  if (returns.every(Number.isNaN)) throw new RangeError("a report needs at least 1 return that is not missing");
  const { dates, unit = "", periodsPerYear = 1 } = series as ReportSeries;
  if (dates) timesOf(dates, returns.length);
  checkText("unit", unit);
  checkPositive("periodsPerYear", periodsPerYear);
  return { ...series, returns, realized };
}

/** One self-contained HTML page about a series, under a fit or a given model. */
export function report(
  fitOrModel: Fit | SvParameters,
  series: ReportSeries | ArrayLike<number>,
  options: ReportOptions = {},
): string {
  checkKeys("the report's options", options, ["title", ...FORECAST_KEYS]);
  const { title = "Volatility report" } = options;
  checkText("title", title);
  const fit = (fitOrModel as Fit | undefined)?.format === undefined ? undefined : readFit(JSON.stringify(fitOrModel));
  const checked = checkSeries(series, options.realized);
  const model = svModel(fit?.model ?? (fitOrModel as SvParameters));
  return reportOf(
    runToEnd(
      gatherReport(
        checked,
        planOf({
          ...options,
          ...optionsOfFit({
            model,
            calibration: options.calibration ?? (options.preset ? undefined : fit?.calibration),
          }),
        }),
        options,
        fit,
      ),
    ),
    title,
  );
}
