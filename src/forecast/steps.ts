// The rows of a forecast: from the state's density where that is known, and otherwise from simulated paths.
import type { Belief } from "../filter/belief.ts";
import { bandOf, momentsOfReturn } from "../filter/volatility-filter.ts";
import type { SvModel } from "../model/model.ts";
import type { VolatilityObservation } from "../model/rational-model.ts";
import { returnDistribution, ScaleMixture } from "./return-distribution.ts";
import { meanOf, quantileOf } from "./sample-statistics.ts";
import type { ForecastStep } from "./types.ts";

export interface StepRequest {
  readonly stepsAhead: number;
  readonly observation: VolatilityObservation;
  readonly mean: number;
  readonly level: number;
  readonly band: number;
}

export function exactStep({ stepsAhead, observation, mean, level, band }: StepRequest, belief: Belief): ForecastStep {
  const { volatility, ...moments } = momentsOfReturn(observation, belief.volatilityMoments(observation.volatility, 2));
  const { lower, upper } = bandOf(observation.volatility, belief.density, band);
  const distribution = returnDistribution(belief, observation, mean);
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

/**
 * The highest moment of a state that leverage has moved. A huge return is put down to a jump of the state
 * with a chance that falls like its size to the power dofW / degree - dofU, and z grows like that power's inverse.
 */
function highestMomentWithLeverage({ dofU, dofW, degree }: SvModel): number {
  const growth = Math.min(1, dofW / degree - dofU);
  return Math.min(dofW - 1, growth > 0 ? Math.ceil(dofU / growth) - 1 : Infinity);
}

/** `volatilities` has one for each path. The return's own noise is integrated, not drawn. */
export function simulatedStep(
  { stepsAhead, observation, mean, level, band }: StepRequest,
  volatilities: Float64Array,
  model: SvModel,
): ForecastStep {
  const exists = (power: number): boolean => power * model.degree <= highestMomentWithLeverage(model);
  const missing = { value: Infinity, error: Infinity };
  const [first, second] = [1, 2].map((power) =>
    exists(power) ? meanOf(volatilities, (value) => (value / model.psi) ** power) : missing,
  );
  const { volatility, ...moments } = momentsOfReturn(observation, [first.value, second.value]);
  const distribution = new ScaleMixture({ values: volatilities.sort(), hasMean: exists(1) }, observation.noise, mean);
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
