import type { BackendName } from "../backend/backend.ts";
import type { Posterior } from "../estimate/types.ts";
import type { Preset } from "../filter/calibration.ts";
import type { EngineName, EngineOptions, NextStep, SeriesOptions } from "../filter/types.ts";
import type { ReturnDistribution, Risk } from "../model/return-distribution.ts";

export type { Risk };

export interface HorizonOptions {
  /** The number of returns ahead, up to 10,000. Default 1. */
  readonly horizon?: number;
  /** The probability of a loss beyond the value at risk. Default 0.01. */
  readonly level?: number;
  /** The probability of the volatility's central band. Default 0.9. */
  readonly band?: number;
  /** The number of simulated paths, where a figure needs them. The default depends on the horizon and the level. */
  readonly paths?: number;
  /** Default 0, so that a forecast repeats. */
  readonly seed?: number;
}

/** @deprecated Use `HorizonOptions`. */
export type OutlookOptions = HorizonOptions;

export interface ForecastOptions extends HorizonOptions, EngineOptions, SeriesOptions {
  /** The rate at which a factor on the risk figures learns from violations in the data. Default 0, or 0.015 with the auto preset. */
  readonly calibration?: number;
  /** A forecast takes only its calibration from the preset. */
  readonly preset?: Preset;
  /** A fit's posterior, to average the forecast over. The model itself then gives only the calibration. */
  readonly posterior?: Posterior;
}

/** One return ahead: that step's own return, not a sum. A moment that does not exist is Infinity. */
export interface ForecastStep extends NextStep, Risk {
  /** 1 is the first return after the data. */
  readonly stepsAhead: number;
  readonly volatilityLower: number;
  readonly volatilityUpper: number;
  /** Null unless the figures are simulated. */
  readonly standardErrors: (NextStep & Risk) | null;
  /** The model's own, without calibration. */
  readonly distribution: ReturnDistribution;
}

/** The sum of the returns from 1 to `horizon` steps ahead. */
export interface SummedReturn {
  readonly standardDeviation: number;
  /** Null if too few paths fall beyond it. */
  readonly valueAtRisk: number | null;
  readonly expectedShortfall: number | null;
  /** Null unless the two risk figures are simulated. The standard deviation's error is 0 where it is exact. */
  readonly standardErrors: (Risk & { readonly standardDeviation: number }) | null;
}

export interface ForecastFigures {
  readonly horizon: number;
  readonly level: number;
  readonly band: number;
  readonly rows: ForecastStep[];
  readonly sum: SummedReturn;
  /** Null if nothing was simulated. */
  readonly simulation: { readonly paths: number; readonly seed: number } | null;
  /** Every value at risk and expected shortfall has been multiplied by this. It is 1 without calibration. */
  readonly calibrationFactor: number;
  /** The number of draws of the posterior, if the forecast is averaged over one. */
  readonly draws?: number;
  readonly warnings: string[];
}

export interface Forecast extends ForecastFigures {
  readonly backend: BackendName;
  readonly engine: EngineName;
}
