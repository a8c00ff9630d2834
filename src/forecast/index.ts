// The entry point "ratvol/forecast".
export { type DiagnoseOptions, type Diagnostics, diagnose, type Residual } from "./diagnose.ts";
export { forecast, forecastFrom } from "./forecast.ts";
export type { ReturnDistribution } from "./return-distribution.ts";
export type { Test } from "./statistics.ts";
export type { Forecast, ForecastOptions, ForecastStep, OutlookOptions, SummedReturn } from "./types.ts";
