import type { BackendName } from "../backend/backend.ts";
import type { SvModel } from "../model/model.ts";
import type { Density } from "../rational/density.ts";

export interface FilterOptions {
  /** The relative error allowed in each predicted density, from 1e-4 to below 1. Default 0.02. */
  readonly tolerance?: number;
  /**
   * The largest order to keep. Alone, it keeps as much as that order allows.
   * With a tolerance, it caps the order that the tolerance asks for.
   */
  readonly maxOrder?: number;
  readonly engine?: "pole-zero";
  /** Default "wasm" where it can load, and "js" elsewhere. */
  readonly backend?: BackendName;
  /** Adds a central credible band with this probability, such as 0.9, to each step. */
  readonly band?: number;
  /** Adds the filtered and predicted densities to each step. */
  readonly densities?: boolean;
}

/** The results for one return Y[t]. A moment that does not exist is Infinity. */
export interface FilterStep {
  /** log p(Y[t] given Y[1..t-1]); 0 for a missing return. */
  logDensity: number;
  /** E psi V(sigma X[t]) given Y[1..t]. */
  volatility: number;
  /** E |Y[t]| given Y[1..t-1]: a forecast made before Y[t] was seen. */
  expectedAbsReturn: number;
  /** E X[t] given Y[1..t]. */
  stateMean: number;
  /** Var X[t] given Y[1..t]. */
  stateVariance: number;
  /** The order kept for the density of X[t+1]. */
  order: number;
  /** The bound on this step's relative error in that density. */
  errorBound: number;
  /** With the option `band`. */
  volatilityLower?: number;
  /** With the option `band`. */
  volatilityUpper?: number;
  /** With the option `densities`: X[t] given Y[1..t]. */
  filtered?: Density;
  /** With the option `densities`: X[t+1] given Y[1..t]. */
  predicted?: Density;
}

/** The forecast for the return after the last one seen. A moment that does not exist is Infinity. */
export interface NextStep {
  /** Its expected volatility. */
  readonly volatility: number;
  readonly expectedAbsReturn: number;
  readonly standardDeviation: number;
}

export interface VolatilityBand {
  readonly lower: number;
  readonly upper: number;
}

export interface FilterResult {
  /** The sum of the rows' `logDensity`. */
  readonly logLikelihood: number;
  /** One for each return. */
  readonly rows: FilterStep[];
  readonly nextStep: NextStep;
  readonly warnings: string[];
  /** The backend that ran. */
  readonly backend: BackendName;
}

/** A filter that takes one return at a time, in constant memory. */
export interface OnlineFilter {
  /** Takes the next return; NaN is a missing one. A refused value changes nothing. */
  update(y: number): FilterStep;
  /** The central credible band, with this probability, for the volatility at the last return. */
  volatilityBand(probability: number): VolatilityBand;
  readonly model: SvModel;
  /** The backend in use. */
  readonly backend: BackendName;
  /** How many returns it has taken, missing ones too. */
  readonly steps: number;
  readonly logLikelihood: number;
  /** The density of the next state. */
  readonly predicted: Density;
  /** The density of the state at the last return; undefined before the first. */
  readonly filtered: Density | undefined;
  readonly nextStep: NextStep;
  /** At most one message for each kind of trouble so far. */
  readonly warnings: string[];
}
