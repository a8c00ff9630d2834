// Paths of a model, drawn one return at a time.
import { SHIFT } from "../../assembly/model/feedback.ts";
import { pathFilter } from "../filter/grid/path-filter.ts";
import { VolatilityFilter } from "../filter/volatility-filter.ts";
import type { Carried } from "../model/feedback.ts";
import { type LinearModel, linearModel, linearProcessOf } from "../model/linear-model.ts";
import { drawMeasure } from "../model/measure.ts";
import type { SvModel } from "../model/model.ts";
import { noiseOf } from "../model/noise.ts";
import { checkVolatilityModel, type VolatilityModel, volatilityProcessOf } from "../model/rational-model.ts";
import type { Process } from "../model/state-equation.ts";
import { randomSource, type SampleOptions } from "../random.ts";
import type { Uniform } from "../rational/draw.ts";
import type { RationalDensity } from "../rational/rational-density.ts";

/** The length of a simulated path, and its seed. */
export type SimulateOptions = SampleOptions;

/** A simulated path of a volatility model. Each list has one value for each step. */
export interface Simulation {
  /** The returns Y[t], in the unit of `psi`. */
  readonly returns: number[];
  /** The standard deviation of Y[t], given the state and the past. */
  readonly volatilities: number[];
  /** The states X[t]. */
  readonly states: number[];
  /** The realized measure of each return, if the model has a `realizedScale`. */
  readonly realized?: number[];
  /** The seed that was given or drawn. It gives this path again. */
  readonly seed: number;
}

/** A simulated path of a linear model. Each list has one value for each step. */
export interface LinearSimulation {
  /** The observations Y[t]. */
  readonly observations: number[];
  /** The states X[t]. */
  readonly states: number[];
  /** The seed that was given or drawn. It gives this path again. */
  readonly seed: number;
}

/** `observe` draws the observation at a state. */
function simulatePath<Law>(
  process: Process<Law>,
  options: SimulateOptions,
  observe: (law: Law, state: number, uniform: Uniform) => number,
  carriedPast?: (y: number) => Carried,
): LinearSimulation {
  const { length, seed, uniform } = randomSource(options);
  const draw = (density: RationalDensity): number => noiseOf(density).draw(uniform);
  const path: LinearSimulation = { observations: [], states: [], seed };
  let carried = process.feedback.start;
  let state = draw(process.initial);
  for (let step = 0; step < length; step++) {
    const y = observe(process.observationAt(step, carried), state, uniform);
    if (!Number.isFinite(y))
      throw new RangeError(`the value at index ${step} overflows; the state or its effect grows too fast`);
    path.observations.push(y);
    path.states.push(state);
    carried = carriedPast?.(y) ?? carried;
    const { a, noise } = process.transitionAt(step);
    state = a * state + carried[SHIFT] + draw(noise);
  }
  return path;
}

export function simulateLinear(model: LinearModel, options: SimulateOptions): LinearSimulation {
  const process = linearProcessOf(linearModel(model));
  return simulatePath(process, options, ({ c, noise }, state, uniform) => c * state + noiseOf(noise).draw(uniform));
}

function suitsGrid({ dofW, sigma }: SvModel): boolean {
  return dofW >= 5 && sigma <= 5;
}

/** Feedback divides each return by its filtered volatility, so a filter runs beside the path. */
function filterBeside(model: SvModel, realized: readonly number[]): (y: number) => Carried {
  const filter = new VolatilityFilter(model, { engine: suitsGrid(model) ? "grid" : "pole-zero" });
  return (y) => {
    filter.update(y, { realized: realized.at(-1) });
    return filter.carried;
  };
}

export function simulateReturns(
  given: VolatilityModel,
  options: SimulateOptions,
  beside: typeof filterBeside = filterBeside,
): Simulation {
  const model = checkVolatilityModel(given);
  const process = volatilityProcessOf(model);
  const volatilities: number[] = [];
  const realized: number[] = [];
  const { observations, states, seed } = simulatePath(
    process,
    options,
    (observation, state, uniform) => {
      const scale = observation.scaleAt(state);
      volatilities.push(scale);
      if (observation.measure) realized.push(scale * drawMeasure(observation.measure, uniform));
      return observation.centre + scale * observation.noise.draw(uniform);
    },
    process.feedback.step && beside(model as SvModel, realized),
  );
  return { returns: observations, volatilities, states, ...(realized.length > 0 && { realized }), seed };
}

/** Returns whose feedback has three digits, which is enough for their sample moments and far quicker. */
export function roughReturns(model: SvModel, options: SimulateOptions): number[] {
  if (!suitsGrid(model)) return simulateReturns(model, options).returns;
  const origin = new VolatilityFilter(model, { engine: "grid" });
  return origin.settings.backend.scoped(() => {
    const filter = pathFilter(origin);
    let step = 0;
    return simulateReturns(model, options, (_, realized) => (y) => filter(step++, y, realized.at(-1) ?? 0)).returns;
  });
}
