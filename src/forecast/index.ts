/**
 * Forecasts of volatility and risk, and tests of whether a model suits a series.
 *
 * @module ratvol/forecast
 */

export type { ReturnDistribution } from "../model/return-distribution.ts";
export { type DiagnoseOptions, type Diagnostics, diagnose, type Residual } from "./diagnose.ts";
export { forecast, forecastFrom } from "./forecast.ts";
export type { Test, TestResult } from "./statistics.ts";
export type { Forecast, ForecastOptions, ForecastStep, HorizonOptions, OutlookOptions, SummedReturn } from "./types.ts";
