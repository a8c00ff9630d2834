/**
 * Seeded paths of any model.
 *
 * @module ratvol/simulate
 */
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

/**
 * Simulates a linear model. The same seed gives the same path, and a longer one begins with the shorter.
 *
 * @param model A model from `linearModel`.
 * @param options The number of observations, and the seed.
 * @returns The observations, the states and the seed.
 * @throws {RangeError} If the length or the seed is out of range, or the path overflows.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 */
export function simulate(model: LinearModel, options: SimulateOptions): LinearSimulation;
/**
 * Simulates a volatility model. The same seed gives the same path, and a longer one begins with the shorter. With
 * `leverage`, `fastLeverage` or `ar`, a filter runs beside the path, which makes it much slower.
 *
 * @param model The parameters of an `SvModel`, or a model from `rationalModel`.
 * @param options The number of returns, and the seed.
 * @returns The returns, their true volatilities, the states and the seed.
 * @throws {RangeError} If a parameter, the length or the seed is out of range, or the path overflows.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 * @example
 * ```js
 * import { simulate } from "ratvol/simulate";
 *
 * const { returns, volatilities, seed } = simulate({ a: 0.9, sigma: 0.5, psi: 1 }, { length: 1000, seed: 7 });
 * console.log(returns[0], volatilities[0], seed);
 * ```
 */
export function simulate(model: VolatilityModel, options: SimulateOptions): Simulation;
export function simulate(
  model: VolatilityModel | LinearModel,
  options: SimulateOptions,
): Simulation | LinearSimulation {
  return isLinearModel(model) ? simulateLinear(model, options) : simulateReturns(model, options);
}
