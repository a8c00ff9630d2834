// The rows of a forecast: from the state's density where that is known, and otherwise from simulated paths.
import type { Belief } from "../filter/belief.ts";
import { momentsOfReturn, returnDistribution, volatilityBand } from "../filter/volatility-filter.ts";
import { hasMomentWithFeedback } from "../model/feedback.ts";
import type { SvModel } from "../model/model.ts";
import type { Noise } from "../model/noise.ts";
import type { Observation } from "../model/observation.ts";
import { type Component, ScaleMixture } from "../model/return-distribution.ts";
import type { SimulatedStep } from "./paths.ts";
import { meanOf, quantileOf } from "./sample-statistics.ts";
import type { ForecastStep } from "./types.ts";

export interface StepRequest {
  readonly stepsAhead: number;
  readonly observation: Observation;
  readonly level: number;
  readonly band: number;
}

/** The size of a cell, in the log of the scale and in the centre over the scale. Pooling within it moves a quantile by about 1e-4. */
const CELL = { scale: 0.02, centre: 0.1 };
/** Cells in a row of equal scale. */
const CELLS_ACROSS = 2 ** 20;

export function exactStep({ stepsAhead, observation, level, band }: StepRequest, belief: Belief): ForecastStep {
  const { volatility, ...moments } = momentsOfReturn(belief, observation);
  const { lower, upper } = volatilityBand(belief, observation, band);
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

/** The paths that are nearly alike become one point at their mean, so a quantile need not visit them all. */
export function pooled(noise: Noise, step: SimulatedStep): Component {
  const count = step.scales.length;
  const cells = new Map<number, { count: number; scale: number; centre: number }>();
  for (let path = 0; path < count; path++) {
    const scale = step.scales[path];
    const centre = step.centres[path];
    const across = Math.round((centre - step.centres[0]) / (CELL.centre * scale));
    const key = Math.round(Math.log(scale / step.scales[0]) / CELL.scale) * CELLS_ACROSS + across;
    let cell = cells.get(key);
    if (!cell) {
      cell = { count: 0, scale: 0, centre: 0 };
      cells.set(key, cell);
    }
    cell.count++;
    cell.scale += scale;
    cell.centre += centre;
  }
  const all = [...cells.values()];
  return {
    noise,
    scales: all.map((cell) => cell.scale / cell.count),
    centres: all.map((cell) => cell.centre / cell.count),
    masses: all.map((cell) => cell.count / count),
  };
}

/** The return's own noise is integrated, not drawn. Its moments are about its own centre. */
export function simulatedStep(
  { stepsAhead, observation, level, band }: StepRequest,
  step: SimulatedStep,
  model: SvModel,
): ForecastStep {
  const { noise, unit } = observation;
  const { scales } = step;
  const missing = { value: Infinity, error: Infinity };
  const first = hasMomentWithFeedback(model, 1) ? meanOf(scales, (scale) => scale / unit) : missing;
  const second = hasMomentWithFeedback(model, 2) ? meanOf(scales, (scale) => (scale / unit) * (scale / unit)) : missing;
  const { volatility, ...moments } = observation.moments(first.value, second.value);
  const distribution = new ScaleMixture([pooled(noise, step)], first !== missing);
  const risk = distribution.risk(level);
  const errorOf = (value: number, share: number): number => (value < Infinity ? value * share : Infinity);
  scales.sort();
  return {
    stepsAhead,
    volatility,
    volatilityLower: quantileOf(scales, (1 - band) / 2).value,
    volatilityUpper: quantileOf(scales, (1 + band) / 2).value,
    ...moments,
    ...risk,
    standardErrors: {
      volatility: errorOf(volatility, first.error / first.value),
      expectedAbsReturn: errorOf(moments.expectedAbsReturn, first.error / first.value),
      standardDeviation: errorOf(moments.standardDeviation, second.error / second.value / 2),
      ...distribution.riskErrors(level, risk.valueAtRisk, scales.length),
    },
    distribution,
  };
}
