import type { BackendName } from "../backend/backend.ts";
import type { LinearModel } from "../model/linear-model.ts";
import type { SvModel } from "../model/model.ts";
import type { NextStep, VolatilityBand } from "../model/observation.ts";
import type { Density } from "../rational/density.ts";

export type { NextStep, VolatilityBand };
export type EngineName = "pole-zero" | "state-space" | "grid";

export interface FilterOptions {
  /** The relative error allowed in each predicted density, from 1e-4 to below 1. Default 0.02. */
  readonly tolerance?: number;
  /**
   * The largest order to keep. Alone, it keeps as much as that order allows.
   * With a tolerance, it caps the order that the tolerance asks for.
   */
  readonly maxOrder?: number;
  /** No truncation, on the state-space engine. The order grows at every step, and past 500 the filter stops. */
  readonly exact?: boolean;
  /** Default "pole-zero", which takes every model. */
  readonly engine?: EngineName;
  /** Default "wasm" where it can load, and "js" elsewhere. */
  readonly backend?: BackendName;
  /** Adds a central credible band with this probability, such as 0.9, to each step. */
  readonly band?: number;
  /** Adds the filtered and predicted densities to each step. */
  readonly densities?: boolean;
  /** The rate at which `calibrationFactor` learns from violations of the value at risk. Default 0, which leaves it at 1. */
  readonly calibration?: number;
  /** The level of the value at risk that is calibrated. Default 0.01. */
  readonly level?: number;
}

/** What comes with a whole series of returns. */
export interface SeriesOptions {
  /** A realized deviation for each return, in its unit; 0 and NaN are missing. Only a model with a `realizedScale` uses it. */
  readonly realized?: ArrayLike<number>;
}

/** What comes with one return. */
export interface UpdateOptions {
  /** Its realized deviation, in its unit; 0 and NaN are missing. Only a model with a `realizedScale` uses it. */
  readonly realized?: number;
}

/** The options that say only how to filter. */
export type EngineOptions = Omit<FilterOptions, "band" | "densities" | "calibration" | "level">;

/** Options with an engine whose densities are rational. */
export interface RationalOptions extends FilterOptions {
  readonly engine?: "pole-zero" | "state-space";
}

/** The results for one observation Y[t] that every model has. A moment that does not exist is Infinity. */
export interface StateStep<State extends Density = Density> {
  /** log p(Y[t] given Y[1..t-1]); 0 for a missing observation. */
  logDensity: number;
  /** E X[t] given Y[1..t]. */
  stateMean: number;
  /** Var X[t] given Y[1..t]. */
  stateVariance: number;
  /** The order kept for the density of X[t+1]; on the grid, its number of points. */
  order: number;
  /** The bound on this step's relative error in that density; on the grid, an estimate of the mass that it misses. */
  errorBound: number;
  /** With the option `densities`: X[t] given Y[1..t]. */
  filtered?: State;
  /** With the option `densities`: X[t+1] given Y[1..t]. */
  predicted?: State;
}

/** The results for one return. */
export interface FilterStep<State extends Density = Density> extends StateStep<State> {
  /** The mean of Y[t]'s standard deviation, given all up to and including t. */
  volatility: number;
  /** E |Y[t] - centre[t]| given Y[1..t-1]: a forecast made before Y[t] was seen. */
  expectedAbsReturn: number;
  /** With the option `band`. */
  volatilityLower?: number;
  /** With the option `band`. */
  volatilityUpper?: number;
}

/** The results for one observation of a linear model. */
export interface LinearStep<State extends Density = Density> extends StateStep<State> {
  /** E Y[t] given Y[1..t-1]. */
  expectedObservation: number;
  /** With the option `band`. */
  stateLower?: number;
  /** With the option `band`. */
  stateUpper?: number;
}

/** The forecast for the observation after the last one seen. A moment that does not exist is Infinity. */
export interface LinearForecast {
  readonly mean: number;
  readonly standardDeviation: number;
}

export interface FilterResult<Row = FilterStep, Forecast = NextStep> {
  /** The sum of the rows' `logDensity`. */
  readonly logLikelihood: number;
  /** One for each return. */
  readonly rows: Row[];
  readonly nextStep: Forecast;
  readonly warnings: string[];
  /** The backend that ran. */
  readonly backend: BackendName;
  readonly engine: EngineName;
  /** With the option `calibration`: the factor on the next value at risk and expected shortfall. */
  readonly calibrationFactor?: number;
}

/** A filter that takes one observation at a time, in constant memory. */
export interface OnlineStateFilter<Model, Row, Forecast, State extends Density> {
  /** Takes the next observation; NaN is a missing one. A refused value changes nothing. */
  update(y: number): Row;
  readonly model: Model;
  /** The backend in use. */
  readonly backend: BackendName;
  readonly engine: EngineName;
  /** How many observations it has taken, missing ones too. */
  readonly steps: number;
  readonly logLikelihood: number;
  /** The density of the next state. */
  readonly predicted: State;
  /** The density of the state at the last observation; undefined before the first. */
  readonly filtered: State | undefined;
  readonly nextStep: Forecast;
  /** At most one message for each kind of trouble so far. */
  readonly warnings: string[];
}

export interface OnlineFilter<Model = SvModel, State extends Density = Density>
  extends OnlineStateFilter<Model, FilterStep<State>, NextStep, State> {
  /** Takes the next return; NaN is a missing one. A refused value changes nothing. */
  update(y: number): FilterStep<State>;
  /** Takes the next return with its realized measure. */
  update(y: number, options: UpdateOptions): FilterStep<State>;
  /** With the option `calibration`: the factor on the value at risk and the expected shortfall. */
  readonly calibrationFactor?: number;
  /** The central credible band, with this probability, for the volatility at the last return. */
  volatilityBand(probability: number): VolatilityBand;
}

export type OnlineLinearFilter<State extends Density = Density> = OnlineStateFilter<
  LinearModel,
  LinearStep<State>,
  LinearForecast,
  State
>;
