// The entry point "ratvol/report".

import { planOf } from "../analysis/plan.ts";
import { checkKeys, checkPositive, checkReturns, checkText } from "../checks.ts";
import { readFit } from "../estimate/saved-fit.ts";
import type { Fit } from "../estimate/types.ts";
import { ENGINE_KEYS } from "../filter/options.ts";
import { HORIZON_KEYS } from "../forecast/options.ts";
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

function checkSeries(given: ReportSeries | ArrayLike<number>): ReportSeries {
  const series = (given as ReportSeries | undefined)?.returns
    ? (given as ReportSeries)
    : { returns: given as number[] };
  checkReturns(series.returns);
  const returns = Array.from(series.returns);
  if (returns.every(Number.isNaN)) throw new RangeError("a report needs at least 1 return that is not missing");
  const { dates, unit = "", periodsPerYear = 1 } = series as ReportSeries;
  if (dates) timesOf(dates, returns.length);
  checkText("unit", unit);
  checkPositive("periodsPerYear", periodsPerYear);
  return { ...series, returns };
}

/** One self-contained HTML page about a series, under a fit or a given model. */
export function report(
  fitOrModel: Fit | SvParameters,
  series: ReportSeries | ArrayLike<number>,
  options: ReportOptions = {},
): string {
  checkKeys("the report's options", options, ["title", ...HORIZON_KEYS, ...ENGINE_KEYS]);
  const { title = "Volatility report" } = options;
  checkText("title", title);
  const fit = (fitOrModel as Fit | undefined)?.format === undefined ? undefined : readFit(JSON.stringify(fitOrModel));
  const checked = checkSeries(series);
  const model = svModel(fit?.model ?? (fitOrModel as SvParameters));
  return reportOf(runToEnd(gatherReport(checked, planOf({ ...options, ...model }), options, fit)), title);
}
