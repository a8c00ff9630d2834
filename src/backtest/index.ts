/**
 * The value at risk out of sample, beside EWMA and the GARCH family.
 *
 * @module ratvol/backtest
 */
export { backtest, backtestAsync } from "./backtest.ts";
export type { ScoredForecast, Scores, Verdict } from "./scores.ts";
export type { Backtest, BacktestOptions, BacktestProgress, BacktestRow, Refit } from "./types.ts";
