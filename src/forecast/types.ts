import type { BackendName } from "../backend/backend.ts";
import type { Posterior } from "../estimate/types.ts";
import type { Preset } from "../filter/calibration.ts";
import type { EngineName, EngineOptions, NextStep, SeriesOptions } from "../filter/types.ts";
import type { ReturnDistribution, Risk } from "../model/return-distribution.ts";

export type { Risk };

/** What to forecast. */
export interface HorizonOptions {
  /** The number of returns ahead, up to 10,000. Default 1. */
  readonly horizon?: number | undefined;
  /** The probability of a loss beyond the value at risk. Default 0.01. */
  readonly level?: number | undefined;
  /** The probability of the volatility's central band. Default 0.9. */
  readonly band?: number | undefined;
  /**
   * The number of simulated paths where a figure needs them, from 100 to ten million. Default: 100,000; more at a low
   * level, and fewer at a long horizon. Times the horizon, it is at most 1e9, or 5e7 where returns feed back.
   */
  readonly paths?: number | undefined;
  /** The seed of the paths. Default 0, so that a forecast repeats. */
  readonly seed?: number | undefined;
}

/**
 * The earlier name of {@link HorizonOptions}.
 *
 * @deprecated Use `HorizonOptions`.
 */
export type OutlookOptions = HorizonOptions;

/** What to forecast, and how to filter the returns before it. */
export interface ForecastOptions extends HorizonOptions, EngineOptions, SeriesOptions {
  /** The rate at which a factor on the risk figures learns from violations in the data. Default 0, or 0.015 with the auto preset. */
  readonly calibration?: number | undefined;
  /** A forecast takes only its calibration from the preset. */
  readonly preset?: Preset | undefined;
  /** A fit's posterior, to average the forecast over. The model itself then gives only the calibration. */
  readonly posterior?: Posterior | undefined;
}

/** One return ahead: that step's own return, not a sum. A moment that does not exist is Infinity. */
export interface ForecastStep extends NextStep, Risk {
  /** 1 is the first return after the data. */
  readonly stepsAhead: number;
  /** The lower end of the volatility's central band, in the unit of the returns. */
  readonly volatilityLower: number;
  /** The upper end of the volatility's central band, in the unit of the returns. */
  readonly volatilityUpper: number;
  /** The simulation's error in each figure. Null unless the figures are simulated. */
  readonly standardErrors: (NextStep & Risk) | null;
  /** The return's whole distribution: the model's own, without calibration. */
  readonly distribution: ReturnDistribution;
}

/** The sum of the returns from 1 to `horizon` steps ahead. */
export interface SummedReturn {
  /** The sum's standard deviation, in the unit of the returns. */
  readonly standardDeviation: number;
  /** The summed loss that is exceeded with probability `level`. Null if fewer than ten paths would end beyond it. */
  readonly valueAtRisk: number | null;
  /** The mean summed loss beyond the value at risk. Null where that is null. */
  readonly expectedShortfall: number | null;
  /** Null unless the two risk figures are simulated. The standard deviation's error is 0 where it is exact. */
  readonly standardErrors:
    | (Risk & {
        /** The simulation's error in the standard deviation. */
        readonly standardDeviation: number;
      })
    | null;
}

/** The figures of a forecast. */
export interface ForecastFigures {
  /** The number of returns ahead. */
  readonly horizon: number;
  /** The probability of a loss beyond each value at risk. */
  readonly level: number;
  /** The probability of the volatility's band. */
  readonly band: number;
  /** One row for each return ahead. The first is the first return after the data. */
  readonly rows: ForecastStep[];
  /** The return over the whole horizon. Beyond one step, its value at risk and expected shortfall are simulated. */
  readonly sum: SummedReturn;
  /** What was simulated; null if nothing was. */
  readonly simulation: {
    /** The number of paths. */
    readonly paths: number;
    /** The seed of the paths. */
    readonly seed: number;
  } | null;
  /** Every value at risk and expected shortfall has been multiplied by this. It is 1 without calibration. */
  readonly calibrationFactor: number;
  /** The number of draws of the posterior, if the forecast is averaged over one. */
  readonly draws?: number;
  /**
   * The filter's warnings, and these: a moment that does not exist, a standard error above 5% of its figure, and a grid
   * whose tails are too short for the level.
   */
  readonly warnings: string[];
}

/** A forecast, with the filter that made it. */
export interface Forecast extends ForecastFigures {
  /** The backend that ran. */
  readonly backend: BackendName;
  /** The engine that ran. */
  readonly engine: EngineName;
}
