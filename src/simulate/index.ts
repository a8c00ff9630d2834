// The entry point "ratvol/simulate".
import { isLinearModel, type LinearModel } from "../model/linear-model.ts";
import type { VolatilityModel } from "../model/rational-model.ts";
import {
  type LinearSimulation,
  type SimulateOptions,
  type Simulation,
  simulateLinear,
  simulateReturns,
} from "./paths.ts";

export type { LinearSimulation, SimulateOptions, Simulation };

/** A path of the model. The same seed gives the same path, and a longer one begins with the shorter. */
export function simulate(model: LinearModel, options: SimulateOptions): LinearSimulation;
export function simulate(model: VolatilityModel, options: SimulateOptions): Simulation;
export function simulate(
  model: VolatilityModel | LinearModel,
  options: SimulateOptions,
): Simulation | LinearSimulation {
  return isLinearModel(model) ? simulateLinear(model, options) : simulateReturns(model, options);
}
