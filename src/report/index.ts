// The entry point "ratvol/report".
import { checkKeys, checkPositive, checkReturns, checkText } from "../checks.ts";
import { readFit } from "../estimate/saved-fit.ts";
import type { Fit } from "../estimate/types.ts";
import { indexLabel } from "../filter/online.ts";
import { ENGINE_KEYS } from "../filter/options.ts";
import { VolatilityFilter } from "../filter/volatility-filter.ts";
import { OUTLOOK_KEYS } from "../forecast/options.ts";
import type { ForecastOptions } from "../forecast/types.ts";
import { type SvParameters, svModel } from "../model/model.ts";
import { timesOf } from "../plot/options.ts";
import { reportOf } from "./page.ts";
import { type ReportSeries, Surveyor } from "./survey.ts";

export type { ReportSeries };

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
  checkKeys("the report's options", options, ["title", ...OUTLOOK_KEYS, ...ENGINE_KEYS]);
  const { title = "Volatility report", horizon, level, band, paths, seed, ...ofFilter } = options;
  checkText("title", title);
  const fit = (fitOrModel as Fit | undefined)?.format === undefined ? undefined : readFit(JSON.stringify(fitOrModel));
  const checked = checkSeries(series);
  const model = svModel(fit?.model ?? (fitOrModel as SvParameters));
  const filter = new VolatilityFilter(model, ofFilter, (step) => checked.dates?.[step] ?? indexLabel(step));
  const surveyor = new Surveyor(checked, options);
  for (const y of checked.returns) surveyor.step(filter, y);
  return reportOf(surveyor.conclude(filter, fit), title);
}
