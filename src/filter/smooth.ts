// The volatility given the whole series: a filter pass that keeps its steps, then a pass back through them.
import type { BackendName } from "../backend/backend.ts";
import { checkKeys, checkProbability, checkReturns } from "../checks.ts";
import type { SvModel } from "../model/model.ts";
import {
  checkVolatilityModel,
  type RationalModel,
  type VolatilityModel,
  type VolatilityObservation,
} from "../model/rational-model.ts";
import type { Density } from "../rational/density.ts";
import type { Prediction } from "./belief.ts";
import { indexLabel } from "./online.ts";
import { FILTER_KEYS } from "./options.ts";
import type { Trace } from "./recursion.ts";
import type { EngineName, FilterOptions } from "./types.ts";
import { bandOf, VolatilityFilter } from "./volatility-filter.ts";
import { EngineWarnings } from "./warnings.ts";

export interface SmoothOptions extends Omit<FilterOptions, "band" | "densities"> {
  /** The probability of the central credible band, or null for none, which is quicker. Default 0.9. */
  readonly band?: number | null;
  /** Adds the smoothed density to each step. */
  readonly densities?: boolean;
}

/** The results for one return, given all the returns. */
export interface SmoothedStep {
  volatility: number;
  volatilityLower?: number;
  volatilityUpper?: number;
  stateMean: number;
  stateVariance: number;
  /** The larger of this step's bounds in the two passes. */
  errorBound: number;
  /** With the option `densities`. */
  smoothed?: Density;
}

export interface SmoothResult {
  readonly logLikelihood: number;
  /** One for each return. */
  readonly rows: SmoothedStep[];
  readonly warnings: string[];
  readonly backend: BackendName;
  readonly engine: EngineName;
}

export const DEFAULT_BAND = 0.9;

/** A step of the filter, kept for the way back. */
export interface Visit {
  readonly trace: Trace<VolatilityObservation>;
  readonly errorBound: number;
}

/** Takes the visits from the last to the first, and empties the list as it goes. */
export class BackwardPass {
  readonly #visits: Visit[];
  readonly #band: number | null;
  readonly #densities: boolean;
  readonly #warnings: EngineWarnings;
  #next: (Prediction & Pick<Trace<unknown>, "evidence">) | undefined;

  constructor(filter: VolatilityFilter<SvModel | RationalModel>, visits: Visit[], band: number | null) {
    this.#visits = visits;
    this.#band = band;
    this.#densities = filter.settings.densities;
    this.#warnings = new EngineWarnings(filter.settings, (step) => `${filter.label(step)} on the way back`);
  }

  get warnings(): string[] {
    return this.#warnings.messages();
  }

  step(): SmoothedStep {
    const { trace, errorBound } = this.#visits.pop() as Visit;
    const smoothed = this.#next
      ? trace.filtered.lookBack(trace, this.#next.belief, this.#next.evidence)
      : { belief: trace.filtered, errorBound: 0 };
    this.#warnings.inspect(this.#visits.length, smoothed);
    this.#next = { ...smoothed, evidence: trace.evidence };

    const [{ belief }, { volatility }] = [smoothed, trace.observation];
    const band = this.#band === null ? undefined : bandOf(volatility, belief.density, this.#band);
    const { mean, variance } = belief.meanAndVariance();
    return {
      volatility: volatility.unit * belief.volatilityMoments(volatility, 1)[0],
      ...(band && { volatilityLower: band.lower, volatilityUpper: band.upper }),
      stateMean: mean,
      stateVariance: variance,
      errorBound: Math.max(errorBound, smoothed.errorBound),
      ...(this.#densities && { smoothed: belief.density }),
    };
  }
}

export function visit(filter: VolatilityFilter<SvModel | RationalModel>, y: number): Visit {
  const { errorBound } = filter.update(y);
  return { trace: filter.trace as Trace<VolatilityObservation>, errorBound };
}

/** The volatility at each return, given all of them. NaN is a missing return. */
export function smooth(model: VolatilityModel, returns: ArrayLike<number>, options: SmoothOptions = {}): SmoothResult {
  checkKeys("the smoother's options", options, FILTER_KEYS);
  const { band = DEFAULT_BAND, ...rest } = options;
  if (band !== null) checkProbability("band", band);
  const filter = new VolatilityFilter(checkVolatilityModel(model), rest, indexLabel);
  checkReturns(returns);
  const pass = new BackwardPass(
    filter,
    Array.from(returns, (y) => visit(filter, y)),
    band,
  );
  const rows = Array.from(returns, () => pass.step()).reverse();
  const { logLikelihood, warnings, backend, engine } = filter;
  return { logLikelihood, rows, warnings: [...warnings, ...pass.warnings], backend, engine };
}
