// The entry point "ratvol/simulate".
import { isLinearModel, type LinearModel, linearModel, linearProcessOf } from "../model/linear-model.ts";
import { checkVolatilityModel, type VolatilityModel, volatilityProcessOf } from "../model/rational-model.ts";
import type { StateEquation } from "../model/state-equation.ts";
import { randomSource, type SampleOptions } from "../random.ts";
import { partsOf } from "../rational/distribution.ts";
import { draw } from "../rational/draw.ts";
import type { RationalDensity } from "../rational/rational-density.ts";

export type SimulateOptions = SampleOptions;

export interface Simulation {
  /** Y[t]. */
  readonly returns: number[];
  /** psi V(sigma X[t]). */
  readonly volatilities: number[];
  /** X[t]. */
  readonly states: number[];
  readonly seed: number;
}

export interface LinearSimulation {
  /** Y[t]. */
  readonly observations: number[];
  /** X[t]. */
  readonly states: number[];
  readonly seed: number;
}

type Observe = (step: number, state: number, drawFrom: (noise: RationalDensity) => number) => number;

function simulatePath(process: StateEquation, options: SimulateOptions, observe: Observe): LinearSimulation {
  const { length, seed, uniform } = randomSource(options);
  const drawFrom = (density: RationalDensity): number => draw(partsOf(density).form, uniform);
  const path: LinearSimulation = { observations: [], states: [], seed };
  let state = drawFrom(process.initial);
  for (let step = 0; step < length; step++) {
    const y = observe(step, state, drawFrom);
    if (!Number.isFinite(y))
      throw new RangeError(`the value at index ${step} overflows; use a smaller a, sigma, psi or degree`);
    path.observations.push(y);
    path.states.push(state);
    const { a, noise } = process.transitionAt(step);
    state = a * state + drawFrom(noise);
  }
  return path;
}

function simulateLinear(model: LinearModel, options: SimulateOptions): LinearSimulation {
  const process = linearProcessOf(linearModel(model));
  return simulatePath(process, options, (step, state, drawFrom) => {
    const { c, noise } = process.observationAt(step);
    return c * state + drawFrom(noise);
  });
}

function simulateReturns(model: VolatilityModel, options: SimulateOptions): Simulation {
  const process = volatilityProcessOf(checkVolatilityModel(model));
  const volatilities: number[] = [];
  const { observations, states, seed } = simulatePath(process, options, (step, state, drawFrom) => {
    const { volatility, noise } = process.observationAt(step);
    volatilities.push(volatility.at(state));
    return volatilities[step] * drawFrom(noise);
  });
  return { returns: observations, volatilities, states, seed };
}

/** A path of the model. The same seed gives the same path, and a longer one begins with the shorter. */
export function simulate(model: LinearModel, options: SimulateOptions): LinearSimulation;
export function simulate(model: VolatilityModel, options: SimulateOptions): Simulation;
export function simulate(
  model: VolatilityModel | LinearModel,
  options: SimulateOptions,
): Simulation | LinearSimulation {
  return isLinearModel(model) ? simulateLinear(model, options) : simulateReturns(model, options);
}
