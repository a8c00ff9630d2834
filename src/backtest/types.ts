import type { FitOptions } from "../estimate/types.ts";
import type { EngineName } from "../filter/types.ts";
import type { SvModel } from "../model/model.ts";
import type { AsymmetricParameters, EgarchParameters, GarchParameters } from "./baselines.ts";
import type { Comparison } from "./comparison.ts";
import type { ScoredForecast, Scores } from "./scores.ts";

/**
 * How to backtest. The fit's options apply to every refit. If `a`, `sigma` and `psi` are all given, and neither a
 * preset nor a "fit" asks for more, the model is not fitted.
 */
export interface BacktestOptions extends Omit<FitOptions, "engine" | "onProgress" | "draws" | "seed"> {
  /** The probability of a loss beyond the value at risk. Default 0.01. */
  readonly level?: number | undefined;
  /**
   * The returns of the first fit, at least 30, which are not tested. Default 1,000, or half of a shorter series than
   * 2,000.
   */
  readonly window?: number | undefined;
  /** Whether each fit takes all the returns before it (the default), or only the last `window`. */
  readonly scheme?: "expanding" | "rolling" | undefined;
  /** The returns from one fit to the next. Default 250. */
  readonly refitEvery?: number | undefined;
  /** Default "grid", because each refit filters its window again. */
  readonly engine?: EngineName | undefined;
  /**
   * Called often while the backtest runs.
   * @param progress The number of returns that have been tested, and of all that will be.
   */
  readonly onProgress?: ((progress: BacktestProgress) => void) | undefined;
}

/** How far a backtest has come. */
export interface BacktestProgress {
  /** The returns that have been tested. */
  readonly done: number;
  /** The returns that will have been tested at the end. */
  readonly total: number;
}

/** One value for each model. */
export interface PerModel<Value> {
  /** The stochastic volatility model. */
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

/** One tested return, with each model's forecast for it. */
export interface BacktestRow extends PerModel<ScoredForecast> {
  /** The return's index in the series, from 0. */
  readonly index: number;
  /** The return; NaN if it is missing. */
  readonly return: number;
}

/** Every model's parameters, from one window. */
export interface Refit {
  /** The index of the window's first return. */
  readonly start: number;
  /** The index after the window's last return, which is that of the first return that these parameters forecast. */
  readonly end: number;
  /** The stochastic volatility model. */
  readonly model: SvModel;
  /** GARCH(1,1) with Student t noise, about the mean of `model`. */
  readonly garch: GarchParameters;
  /** GJR-GARCH with Hansen's skewed t. */
  readonly gjr: AsymmetricParameters;
  /** EGARCH with Hansen's skewed t. */
  readonly egarch: EgarchParameters;
  /** EGARCH with a term in the realized measure, if the series has one. */
  readonly egarchRange?: EgarchParameters;
  /** What went wrong in this window's fits. */
  readonly warnings: string[];
}

/** The out-of-sample record of the model and its baselines. */
export interface Backtest {
  /** The probability of a loss beyond the value at risk. */
  readonly level: number;
  /** The number of returns in the first fit. */
  readonly window: number;
  /** Whether each fit took all the returns before it, or only the last `window`. */
  readonly scheme: "expanding" | "rolling";
  /** The number of returns from one fit to the next. */
  readonly refitEvery: number;
  /** The rate at which each model's own factor was calibrated. */
  readonly calibration: number;
  /** Each model's scores over all the tested returns. */
  readonly scores: PerModel<
    Scores & {
      /** Diebold and Mariano's tests of this baseline against ratvol; null for ratvol itself. */
      readonly dieboldMariano: Comparison | null;
    }
  >;
  /** Each window's fits, in order. */
  readonly refits: Refit[];
  /** One row for each return after the first window. */
  readonly rows: BacktestRow[];
  /** Trouble in the fits or the filter, and a note if too few violations are expected for the tests to mean much. */
  readonly warnings: string[];
}
