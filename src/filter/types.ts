import type { BackendName } from "../backend/backend.ts";
import type { LinearModel } from "../model/linear-model.ts";
import type { SvModel } from "../model/model.ts";
import type { NextStep, VolatilityBand } from "../model/observation.ts";
import type { Density } from "../rational/density.ts";

export type { NextStep, VolatilityBand };
/**
 * How a filter holds its densities.
 *
 * - "pole-zero" holds their roots, takes every model, and bounds each step's error.
 * - "state-space" is the paper's method on dense matrices: the same results, far more slowly.
 * - "grid" is a quadrature: the fastest, but without a bound, and only for an {@link SvModel}.
 */
export type EngineName = "pole-zero" | "state-space" | "grid";

/** How to filter, and what to add to each step. An unknown option is an error. */
export interface FilterOptions {
  /** The relative error allowed in each predicted density, from 1e-4 to below 1. Default 0.02. */
  readonly tolerance?: number | undefined;
  /**
   * The largest order to keep, at least (dofW + 1) / 2. Alone, it keeps as much as that order allows, and warns where
   * the bound is above 0.02. With a `tolerance`, it caps the order that the tolerance asks for. A low cap makes
   * densities small, but saves no time. The grid takes none.
   */
  readonly maxOrder?: number | undefined;
  /**
   * No truncation, on the state-space engine, and so no `tolerance` or `maxOrder`. The order grows at every step, and
   * the filter throws when it would pass 500: for the paper's model, at the third return. Default false.
   */
  readonly exact?: boolean | undefined;
  /** Default "pole-zero", which takes every model. */
  readonly engine?: EngineName | undefined;
  /** Default "wasm" where it can load, and "js" elsewhere. */
  readonly backend?: BackendName | undefined;
  /** Adds a central credible band with this probability, such as 0.9, to each step. */
  readonly band?: number | undefined;
  /** Adds the densities `filtered` and `predicted` to each step. Default false. */
  readonly densities?: boolean | undefined;
  /**
   * The rate, from 0 to 1, at which `calibrationFactor` learns from violations of the value at risk: the factor's log
   * moves by rate * (violated - level) after each return. Default 0, which leaves it at 1. Not for a linear model.
   */
  readonly calibration?: number | undefined;
  /** The probability of a loss beyond the value at risk that is calibrated. Default 0.01. */
  readonly level?: number | undefined;
}

/** What comes with a whole series of returns. */
export interface SeriesOptions {
  /** A realized deviation for each return, in its unit; 0 and NaN are missing. Only a model with a `realizedScale` uses it. */
  readonly realized?: ArrayLike<number> | undefined;
}

/** What comes with one return. */
export interface UpdateOptions {
  /**
   * The return's realized deviation, in its unit; 0 and NaN are missing. Only a model with a `realizedScale` uses it.
   */
  readonly realized?: number | undefined;
}

/** The options that say only how to filter. */
export type EngineOptions = Omit<FilterOptions, "band" | "densities" | "calibration" | "level">;

/** Options with an engine whose densities are rational. */
export interface RationalOptions extends FilterOptions {
  /** Default "pole-zero". "state-space" is the paper's method on dense matrices: the same results, far more slowly. */
  readonly engine?: "pole-zero" | "state-space" | undefined;
}

/** The results for one observation Y[t] that every model has. A moment that does not exist is Infinity. */
export interface StateStep<State extends Density = Density> {
  /** log p(Y[t] given Y[1..t-1]); 0 for a missing observation. */
  logDensity: number;
  /** E X[t] given Y[1..t]. */
  stateMean: number;
  /** Var X[t] given Y[1..t]. */
  stateVariance: number;
  /** The number of poles kept for the density of X[t+1]; on the grid, its number of points. */
  order: number;
  /** The bound on this step's relative error in the density of X[t+1]; on the grid, an estimate of the missed mass. */
  errorBound: number;
  /** With the option `densities`: X[t] given Y[1..t]. */
  filtered?: State;
  /** With the option `densities`: X[t+1] given Y[1..t]. */
  predicted?: State;
}

/** The results for one return Y[t]. A moment that does not exist is Infinity. */
export interface FilterStep<State extends Density = Density> extends StateStep<State> {
  /**
   * The mean of Y[t]'s scale, given all up to and including t, in the unit of the returns. The scale is the return's
   * standard deviation given the state, if the noise U has unit variance. For a general model this is E V(X[t]).
   */
  volatility: number;
  /** E |Y[t] - centre[t]| given Y[1..t-1]: a forecast made before Y[t] was seen. */
  expectedAbsReturn: number;
  /** With the option `band`: the lower end of the volatility's central credible band. */
  volatilityLower?: number;
  /** With the option `band`: the upper end of the volatility's central credible band. */
  volatilityUpper?: number;
}

/** The results for one observation of a linear model. */
export interface LinearStep<State extends Density = Density> extends StateStep<State> {
  /** E Y[t] given Y[1..t-1]. */
  expectedObservation: number;
  /** With the option `band`: the lower end of the state's central credible band. */
  stateLower?: number;
  /** With the option `band`: the upper end of the state's central credible band. */
  stateUpper?: number;
}

/** The forecast for the observation after the last one seen. A moment that does not exist is Infinity. */
export interface LinearForecast {
  /** The next observation's mean. */
  readonly mean: number;
  /** The next observation's standard deviation. */
  readonly standardDeviation: number;
}

/** What {@link filter} finds in a whole series. */
export interface FilterResult<Row = FilterStep, Forecast = NextStep> {
  /** The sum of the rows' `logDensity`. */
  readonly logLikelihood: number;
  /** One row for each return, missing ones too. */
  readonly rows: Row[];
  /** The forecast for the return after the last. A schedule is asked for that step only when this is read. */
  readonly nextStep: Forecast;
  /**
   * At most one message for each of these:
   *
   * - An `errorBound` above the tolerance; on the grid, mass at its edge or between its points.
   * - Steps of the state-space engine that the pole-zero engine had to take.
   * - A wildly improbable return: |y| p(y) < 1e-6, for a y larger than the volatility.
   * - Returns far too small for `psi`, as when `psi` is in percent and they are decimals.
   * - A model that expects a realized measure, on a series that has none.
   */
  readonly warnings: string[];
  /** The backend that ran. */
  readonly backend: BackendName;
  /** The engine that ran. */
  readonly engine: EngineName;
  /** With the option `calibration`: the factor on the next value at risk and expected shortfall. */
  readonly calibrationFactor?: number;
}

/** A filter that takes one observation at a time, in constant memory. */
export interface OnlineStateFilter<Model, Row, Forecast, State extends Density> {
  /**
   * Takes the next observation.
   *
   * @param y The observation, or NaN for a missing one.
   * @returns The results of this step.
   * @throws {RangeError} If `y` is infinite, or above 1e11 times the width of the noise. A refused value changes
   * nothing.
   * @throws {TypeError} If `y` is not a number.
   */
  update(y: number): Row;
  /** The model, with its defaults filled in. */
  readonly model: Model;
  /** The backend in use. */
  readonly backend: BackendName;
  /** The engine in use. */
  readonly engine: EngineName;
  /** How many observations it has taken, missing ones too. */
  readonly steps: number;
  /** The sum of `logDensity` over the observations so far. */
  readonly logLikelihood: number;
  /** The density of the next state. */
  readonly predicted: State;
  /** The density of the state at the last observation; undefined before the first. */
  readonly filtered: State | undefined;
  /** The forecast for the next observation. */
  readonly nextStep: Forecast;
  /** At most one message for each kind of trouble so far, as in {@link FilterResult.warnings}. */
  readonly warnings: string[];
}

/**
 * A volatility filter that takes one return at a time, from {@link createFilter}. It keeps only its latest densities.
 */
export interface OnlineFilter<Model = SvModel, State extends Density = Density>
  extends OnlineStateFilter<Model, FilterStep<State>, NextStep, State> {
  /**
   * Takes the next return.
   *
   * @param y The return, in the unit of `psi`, or NaN for a missing one.
   * @returns The results of this step.
   * @throws {RangeError} If `y` is infinite, or above 1e50 times `psi`. A refused value changes nothing.
   * @throws {TypeError} If `y` is not a number.
   */
  update(y: number): FilterStep<State>;
  /**
   * Takes the next return with its realized measure, which enters after the return's `logDensity` is known.
   *
   * @param y The return, in the unit of `psi`, or NaN for a missing one.
   * @param options The realized measure of the same period.
   * @returns The results of this step.
   * @throws {RangeError} If `y` is infinite or above 1e50 times `psi`, or the measure is negative or above 1e8 times
   * `psi`. A refused value changes nothing.
   * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
   */
  update(y: number, options: UpdateOptions): FilterStep<State>;
  /** With the option `calibration`: the factor on the value at risk and the expected shortfall. */
  readonly calibrationFactor?: number;
  /**
   * The central credible band for the volatility at the last return.
   *
   * @param probability The band's probability, strictly between 0 and 1, such as 0.9.
   * @returns The band's ends, in the unit of the returns.
   * @throws {RangeError} If the probability is out of range.
   * @throws {Error} Before the first update.
   */
  volatilityBand(probability: number): VolatilityBand;
}

/** A filter for a {@link LinearModel} that takes one observation at a time, from {@link createFilter}. */
export type OnlineLinearFilter<State extends Density = Density> = OnlineStateFilter<
  LinearModel,
  LinearStep<State>,
  LinearForecast,
  State
>;
