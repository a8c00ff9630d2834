// The rows of a forecast: from the state's density where that is known, and otherwise from simulated paths.
import type { Belief } from "../filter/belief.ts";
import { momentsOfReturn, returnDistribution } from "../filter/volatility-filter.ts";
import { highestMomentWithFeedback } from "../model/feedback.ts";
import type { SvModel } from "../model/model.ts";
import type { Observation } from "../model/observation.ts";
import { ScaleMixture } from "../model/return-distribution.ts";
import { meanOf, quantileOf } from "./sample-statistics.ts";
import type { ForecastStep } from "./types.ts";

export interface StepRequest {
  readonly stepsAhead: number;
  readonly observation: Observation;
  readonly level: number;
  readonly band: number;
}

export function exactStep({ stepsAhead, observation, level, band }: StepRequest, belief: Belief): ForecastStep {
  const { volatility, ...moments } = momentsOfReturn(belief, observation);
  const { lower, upper } = observation.band(belief.density, band);
  const distribution = returnDistribution(belief, observation);
  return {
    stepsAhead,
    volatility,
    volatilityLower: lower,
    volatilityUpper: upper,
    ...moments,
    ...distribution.risk(level),
    standardErrors: null,
    distribution,
  };
}

/** `volatilities` has one for each path. The return's own noise is integrated, not drawn. */
export function simulatedStep(
  { stepsAhead, observation, level, band }: StepRequest,
  volatilities: Float64Array,
  model: SvModel,
): ForecastStep {
  const { noise, centre, unit } = observation;
  const exists = (power: number): boolean => power * model.degree <= highestMomentWithFeedback(model);
  const missing = { value: Infinity, error: Infinity };
  const [first, second] = [1, 2].map((power) =>
    exists(power) ? meanOf(volatilities, (value) => (value / unit) ** power) : missing,
  );
  const { volatility, ...moments } = observation.moments(first.value, second.value);
  const distribution = new ScaleMixture({ values: volatilities.sort(), hasMean: exists(1) }, noise, centre);
  const risk = distribution.risk(level);
  const errorOf = (value: number, share: number): number => (value < Infinity ? value * share : Infinity);
  return {
    stepsAhead,
    volatility,
    volatilityLower: quantileOf(volatilities, (1 - band) / 2).value,
    volatilityUpper: quantileOf(volatilities, (1 + band) / 2).value,
    ...moments,
    ...risk,
    standardErrors: {
      volatility: errorOf(volatility, first.error / first.value),
      expectedAbsReturn: errorOf(moments.expectedAbsReturn, first.error / first.value),
      standardDeviation: errorOf(moments.standardDeviation, second.error / second.value / 2),
      ...distribution.riskErrors(level, risk.valueAtRisk),
    },
    distribution,
  };
}
