// The volatility given the whole series: a filter pass that keeps its steps, then a pass back through them.
import type { BackendName } from "../backend/backend.ts";
import { checkKeys, checkProbability } from "../checks.ts";
import type { Evidence, Observation } from "../model/observation.ts";
import { checkVolatilityModel, type VolatilityModel } from "../model/rational-model.ts";
import { type Pausing, runToEnd } from "../pausing.ts";
import type { Density } from "../rational/density.ts";
import type { Belief } from "./belief.ts";
import { DEFAULT_BAND, ENGINE_KEYS } from "./options.ts";
import type { Trace } from "./recursion.ts";
import { checkObservations, runFilter } from "./run.ts";
import type { EngineName, EngineOptions, FilterStep, SeriesOptions } from "./types.ts";
import { type AnyVolatilityFilter, meanVolatility, VolatilityFilter, volatilityBand } from "./volatility-filter.ts";
import { EngineWarnings } from "./warnings.ts";

/** How to filter in both passes of {@link smooth}, and what to add to each row. */
export interface SmoothOptions extends EngineOptions, SeriesOptions {
  /** The probability of the central credible band, or null for none, which is quicker. Default 0.9. */
  readonly band?: number | null | undefined;
  /** Adds the smoothed density to each step. */
  readonly densities?: boolean | undefined;
}

/** The results for one return, given all the returns. */
export interface SmoothedStep {
  /** The mean of the return's scale, in the unit of the returns. */
  volatility: number;
  /** The lower end of the volatility's central credible band, unless `band` is null. */
  volatilityLower?: number;
  /** The upper end of the volatility's central credible band, unless `band` is null. */
  volatilityUpper?: number;
  /** The mean of the state X[t]. */
  stateMean: number;
  /** The variance of the state X[t]. */
  stateVariance: number;
  /** The larger of this step's bounds in the two passes. */
  errorBound: number;
  /** With the option `densities`: the density of the state X[t]. */
  smoothed?: Density;
}

/** What {@link smooth} finds in a whole series. */
export interface SmoothResult {
  /** The log-likelihood of the returns, as from `filter`. */
  readonly logLikelihood: number;
  /** One row for each return, missing ones too. */
  readonly rows: SmoothedStep[];
  /** The filter's warnings, and those of the pass back. */
  readonly warnings: string[];
  /** The backend that ran. */
  readonly backend: BackendName;
  /** The engine that ran. */
  readonly engine: EngineName;
}

/** A step of the filter, kept for the way back. */
export interface ForwardStep extends Omit<Trace<Observation>, "predicted"> {
  readonly errorBound: number;
}

export function keepForSmoothing({ errorBound }: FilterStep, filter: AnyVolatilityFilter): ForwardStep {
  const { predicted: _, ...trace } = filter.trace as Trace<Observation>;
  return { ...trace, errorBound };
}

/** Takes the steps from the last to the first, and empties their list as it goes. */
export function* backwardPass(
  { settings, label }: AnyVolatilityFilter,
  steps: ForwardStep[],
  band: number | null,
): Pausing<Pick<SmoothResult, "rows" | "warnings">> {
  const warnings = new EngineWarnings(settings, (step) => `${label(step)} on the way back`);
  const total = steps.length;
  const rows: SmoothedStep[] = [];
  let next: { belief: Belief; evidence: Evidence | undefined } | undefined;
  for (let step = steps.pop(); step; step = steps.pop()) {
    yield { stage: "smoothing", done: rows.length, total };
    const { filtered, observation, evidence } = step;
    const smoothed = next ? filtered.lookBack(step, next.belief, next.evidence) : { belief: filtered, errorBound: 0 };
    warnings.inspect(steps.length, smoothed);
    const { belief } = smoothed;
    next = { belief, evidence };
    const edges = band === null ? undefined : volatilityBand(belief, observation, band);
    const { mean, variance } = belief.meanAndVariance();
    rows.push({
      volatility: meanVolatility(belief, observation),
      ...(edges && { volatilityLower: edges.lower, volatilityUpper: edges.upper }),
      stateMean: mean,
      stateVariance: variance,
      errorBound: Math.max(step.errorBound, smoothed.errorBound),
      ...(settings.densities && { smoothed: belief.density }),
    });
  }
  return { rows: rows.reverse(), warnings: warnings.messages() };
}

/**
 * The volatility at each return, given all the returns, later ones too. So it is for history, and not for trading.
 * Memory grows with the series, since every filtered density is kept.
 *
 * @param model The parameters of an {@link SvModel}, or a model from `rationalModel`.
 * @param returns The returns, oldest first, in the unit of the model's `psi`. NaN is a missing return.
 * @param options How to filter, the band's probability, and the realized measures if there are any.
 * @returns A row for each return, the log-likelihood, and warnings.
 * @throws {RangeError} If a parameter, an option or a return is out of range.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 * @example
 * ```js
 * import { smooth } from "ratvol";
 *
 * const { rows } = smooth({ a: 0.957, sigma: 0.309, psi: 0.921 }, [0.4, -0.2, NaN, 3.6, -2.9], { band: 0.8 });
 * console.log(rows[1].volatilityLower, rows[1].volatility, rows[1].volatilityUpper);
 * ```
 */
export function smooth(model: VolatilityModel, returns: ArrayLike<number>, options: SmoothOptions = {}): SmoothResult {
  checkKeys("the smoother's options", options, [...ENGINE_KEYS, "band", "densities", "realized"]);
  const { band = DEFAULT_BAND, realized, ...rest } = options;
  if (band !== null) checkProbability("band", band);
  const filter = new VolatilityFilter(checkVolatilityModel(model), rest);
  const steps = runToEnd(runFilter(filter, checkObservations(returns, realized), keepForSmoothing));
  const { rows, warnings } = runToEnd(backwardPass(filter, steps, band));
  const { logLikelihood, backend, engine } = filter;
  return { logLikelihood, rows, warnings: [...filter.warnings, ...warnings], backend, engine };
}
