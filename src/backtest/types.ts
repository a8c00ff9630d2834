import type { FitOptions } from "../estimate/types.ts";
import type { EngineName } from "../filter/types.ts";
import type { SvModel } from "../model/model.ts";
import type { AsymmetricParameters, EgarchParameters, GarchParameters } from "./baselines.ts";
import type { Comparison } from "./comparison.ts";
import type { ScoredForecast, Scores } from "./scores.ts";

/** The fit's options apply to every refit. */
export interface BacktestOptions extends Omit<FitOptions, "engine" | "onProgress" | "draws" | "seed"> {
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
  /** GJR-GARCH with Hansen's skewed t. */
  readonly gjr: Value;
  /** EGARCH with Hansen's skewed t. */
  readonly egarch: Value;
  /** The same EGARCH with a term in the realized measure, if the series has one. */
  readonly egarchRange?: Value;
}

export type ModelName = keyof PerModel<unknown>;

export const MODEL_LABELS: Readonly<Record<ModelName, string>> = {
  ratvol: "ratvol",
  ewma: "EWMA",
  garch: "GARCH-t",
  gjr: "GJR",
  egarch: "EGARCH",
  egarchRange: "EGARCH+range",
};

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
  readonly gjr: AsymmetricParameters;
  readonly egarch: EgarchParameters;
  readonly egarchRange?: EgarchParameters;
  readonly warnings: string[];
}

export interface Backtest {
  readonly level: number;
  readonly window: number;
  readonly scheme: "expanding" | "rolling";
  readonly refitEvery: number;
  /** The rate at which each model's own factor was calibrated. */
  readonly calibration: number;
  /** Each baseline has Diebold and Mariano's tests against ratvol. */
  readonly scores: PerModel<Scores & { readonly dieboldMariano: Comparison | null }>;
  readonly refits: Refit[];
  /** One for each return after the first window. */
  readonly rows: BacktestRow[];
  readonly warnings: string[];
}
