// The entry point "ratvol/simulate".
import { createFilter } from "../filter/online.ts";
import { isLinearModel, type LinearModel, linearModel, linearProcessOf } from "../model/linear-model.ts";
import type { SvModel } from "../model/model.ts";
import { checkVolatilityModel, type VolatilityModel, volatilityProcessOf } from "../model/rational-model.ts";
import type { StateEquation } from "../model/state-equation.ts";
import { randomSource, type SampleOptions } from "../random.ts";
import { partsOf } from "../rational/distribution.ts";
import { drawerOf } from "../rational/draw.ts";
import type { RationalDensity } from "../rational/rational-density.ts";
import { remembered } from "../remembered.ts";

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

/** Gives the observation, and what it adds to the next state. */
type Observe = (
  step: number,
  state: number,
  drawFrom: (noise: RationalDensity) => number,
) => { y: number; shift: number };

function simulatePath(process: StateEquation, options: SimulateOptions, observe: Observe): LinearSimulation {
  const { length, seed, uniform } = randomSource(options);
  const drawerFor = remembered((density: RationalDensity) => drawerOf(partsOf(density).form));
  const drawFrom = (density: RationalDensity): number => drawerFor(density)(uniform);
  const path: LinearSimulation = { observations: [], states: [], seed };
  let state = drawFrom(process.initial);
  for (let step = 0; step < length; step++) {
    const { y, shift } = observe(step, state, drawFrom);
    if (!Number.isFinite(y))
      throw new RangeError(`the value at index ${step} overflows; the state or its effect grows too fast`);
    path.observations.push(y);
    path.states.push(state);
    const { a, noise } = process.transitionAt(step);
    state = a * state + shift + drawFrom(noise);
  }
  return path;
}

function simulateLinear(model: LinearModel, options: SimulateOptions): LinearSimulation {
  const process = linearProcessOf(linearModel(model));
  return simulatePath(process, options, (step, state, drawFrom) => {
    const { c, noise } = process.observationAt(step);
    return { y: c * state + drawFrom(noise), shift: 0 };
  });
}

/** Leverage divides each return by its filtered volatility, so a filter runs beside the path. */
function feedbackOf(model: SvModel): (y: number) => number {
  const suitsGrid = model.dofW >= 5 && model.sigma <= 5;
  const online = createFilter(model, { engine: suitsGrid ? "grid" : "pole-zero" });
  return (y) => (model.leverage * (y - model.mean)) / online.update(y).volatility;
}

function simulateReturns(model: VolatilityModel, options: SimulateOptions): Simulation {
  const checked = checkVolatilityModel(model);
  const process = volatilityProcessOf(checked);
  const feedback = "kind" in checked || checked.leverage === 0 ? undefined : feedbackOf(checked);
  const volatilities: number[] = [];
  const { observations, states, seed } = simulatePath(process, options, (step, state, drawFrom) => {
    const { volatility, noise } = process.observationAt(step);
    volatilities.push(volatility.at(state));
    const y = process.mean + volatilities[step] * drawFrom(noise);
    return { y, shift: feedback && Number.isFinite(y) ? feedback(y) : 0 };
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
