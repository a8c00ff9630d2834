// The entry point "ratvol/backtest".
export { backtest, backtestAsync } from "./backtest.ts";
export type { ScoredForecast, Scores, Verdict } from "./scores.ts";
export type { Backtest, BacktestOptions, BacktestProgress, BacktestRow, Refit } from "./types.ts";
