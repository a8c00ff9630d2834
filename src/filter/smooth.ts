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

export interface SmoothOptions extends EngineOptions, SeriesOptions {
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

/** The volatility at each return, given all of them. NaN is a missing return. */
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
