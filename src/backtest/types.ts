import type { FitOptions } from "../estimate/types.ts";
import type { EngineName } from "../filter/types.ts";
import type { SvModel } from "../model/model.ts";
import type { GarchParameters } from "./baselines.ts";
import type { ScoredForecast, Scores } from "./scores.ts";

/** The fit's options apply to every refit. */
export interface BacktestOptions extends Omit<FitOptions, "engine" | "onProgress"> {
  /** The probability of a loss beyond the value at risk. Default 0.01. */
  readonly level?: number;
  /** The returns of the first fit, which are not tested. Default 1,000, or half of a series shorter than 2,000. */
  readonly window?: number;
  /** Whether each fit takes all the returns before it (the default), or only the last `window`. */
  readonly scheme?: "expanding" | "rolling";
  /** The returns from one fit to the next. Default 250. */
  readonly refitEvery?: number;
  /** Default "grid", because each refit filters its window again. */
  readonly engine?: EngineName;
  readonly onProgress?: (progress: BacktestProgress) => void;
}

export interface BacktestProgress {
  /** The returns that have been tested, and all that will be. */
  readonly done: number;
  readonly total: number;
}

/** One value for each model. */
export interface PerModel<Value> {
  readonly ratvol: Value;
  /** An exponentially weighted variance, with decay 0.94 and normal returns. */
  readonly ewma: Value;
  /** GARCH(1,1) with Student t noise. */
  readonly garch: Value;
}

export interface BacktestRow extends PerModel<ScoredForecast> {
  /** Its place in the returns. */
  readonly index: number;
  readonly return: number;
}

export interface Refit {
  /** It used the returns from `start` to before `end`, and forecasts those from `end` on. */
  readonly start: number;
  readonly end: number;
  readonly model: SvModel;
  readonly garch: GarchParameters;
  readonly warnings: string[];
}

export interface Backtest {
  readonly level: number;
  readonly window: number;
  readonly scheme: "expanding" | "rolling";
  readonly refitEvery: number;
  readonly scores: PerModel<Scores>;
  readonly refits: Refit[];
  /** One for each return after the first window. */
  readonly rows: BacktestRow[];
  readonly warnings: string[];
}
