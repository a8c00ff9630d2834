// The entry point "ratvol/backtest".
export { backtest, backtestAsync } from "./backtest.ts";
export type { Scores, Verdict } from "./scores.ts";
export type { Backtest, BacktestOptions, BacktestProgress, BacktestRow, Refit } from "./types.ts";
