/**
 * One HTML page with the fit, the latest figures and the plots.
 *
 * @module ratvol/report
 */

import type { KnownSeries } from "../analysis/analysis.ts";
import { optionsOfFit, planOf } from "../analysis/plan.ts";
import { checkChoice, checkKeys, checkPositive, checkText } from "../checks.ts";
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
import { NOT_ASKED, obstacleTo, recording } from "./record.ts";

/** A series from `readSeries`, a book from `bookOf`, or as much of a series as is known. */
export type ReportSeries = Pick<Series, "returns"> & { readonly [Key in keyof Series]?: Series[Key] | undefined };

/** The options of a report: its own, and those of a forecast, whose horizon is 10 here unless it is given. */
export interface ReportOptions extends ForecastOptions {
  /** Default "Volatility report". */
  readonly title?: string | undefined;
  /** Whether to show the record out of sample, which fits the model anew up to three times. Default true. */
  readonly backtest?: boolean | undefined;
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

/**
 * One HTML page about a series: the latest risk figures, the forecast, the model, and its checks with their verdicts.
 * The page has no scripts and loads nothing. For a fit and at least 500 returns, it shows the record out of sample.
 *
 * @param fitOrModel A fit, or a model's parameters.
 * @param series A series, a book, or plain returns, oldest first and in the model's unit. NaN is a missing return.
 * @param options The title, and the forecast's options.
 * @returns The text of the page.
 * @throws {RangeError} If every return is missing, or a parameter, a date or an option has no allowed value.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 * @example
 * ```js
 * import { fit } from "ratvol/estimate";
 * import { report } from "ratvol/report";
 * import { simulate } from "ratvol/simulate";
 *
 * const { returns } = simulate({ a: 0.957, sigma: 0.309, psi: 0.921 }, { length: 300, seed: 1 });
 * const page = report(fit(returns), { returns, unit: "%" }, { title: "A simulated series" });
 * console.log(page.length);
 * ```
 */
export function report(
  fitOrModel: Fit | SvParameters,
  series: ReportSeries | ArrayLike<number>,
  options: ReportOptions = {},
): string {
  checkKeys("the report's options", options, ["title", "backtest", ...FORECAST_KEYS]);
  const { title = "Volatility report", backtest = true } = options;
  checkChoice("backtest", backtest, [true, false]);
  checkText("title", title);
  const fit = (fitOrModel as Fit | undefined)?.format === undefined ? undefined : readFit(JSON.stringify(fitOrModel));
  const checked = checkSeries(series, options.realized);
  const model = svModel(fit?.model ?? (fitOrModel as SvParameters));
  const calibration = options.calibration ?? (options.preset ? undefined : fit?.calibration);
  const posterior = options.posterior ?? fit?.posterior;
  const plan = planOf({ ...options, ...optionsOfFit({ model, calibration }), posterior });
  const obstacle = backtest ? obstacleTo(checked, plan, fit) : NOT_ASKED;
  const data = runToEnd(gatherReport(checked, plan, options, { earlierFit: fit, keepsLimits: Boolean(obstacle) }));
  return reportOf({ ...data, record: obstacle ?? runToEnd(recording(checked, plan, fit)) }, title);
}
