// The linear model that the paper's conclusion proposes.
import { checkFinite, checkKeys } from "../checks.ts";
import { checkDensity, type RationalDensity } from "../rational/rational-density.ts";
import { NO_FEEDBACK } from "./feedback.ts";
import { readSchedule, type Schedule } from "./schedule.ts";
import { type Process, type StateParameters, stateEquationOf } from "./state-equation.ts";

/** What {@link linearModel} takes. */
export interface LinearParameters extends StateParameters {
  /** The factor on the state in the observation. Default 1. */
  readonly c?: Schedule<number> | undefined;
  /** The density of U. */
  readonly observationNoise: Schedule<RationalDensity>;
}

/**
 * A linear model with rational noises, from {@link linearModel}.
 *
 *     X[t+1] = a X[t] + W[t]
 *     Y[t]   = c X[t] + U[t]
 */
export interface LinearModel extends LinearParameters {
  /** The factor on the state in the observation. */
  readonly c: Schedule<number>;
  /** Tells this model from the other kinds. */
  readonly kind: "linear";
}

export interface LinearObservation {
  readonly c: number;
  readonly noise: RationalDensity;
}

export function linearProcessOf(parameters: LinearModel): Process<LinearObservation> {
  const c = readSchedule("c", parameters.c, checkFinite);
  const noise = readSchedule("observationNoise", parameters.observationNoise, checkDensity);
  return {
    ...stateEquationOf(parameters),
    feedback: NO_FEEDBACK,
    observationAt: (step) => ({ c: c(step), noise: noise(step) }),
  };
}

/**
 * Makes a linear model, whose filter is a Kalman filter that outliers do not throw. With heavy-tailed U, a wild
 * observation leaves a faint second mode at its position, and the main one where it was. If later observations confirm
 * it, that mode takes over. The model goes to `filter`, `createFilter` and `simulate`, but not to the grid engine.
 *
 * @param parameters Any of them but `initialState` may be a function of the step.
 * @returns The model, frozen.
 * @throws {TypeError} If a parameter is unknown or has the wrong type, or `initialState` is needed and missing.
 * @throws {RangeError} If `a` or `c` is not finite.
 * @example
 * ```js
 * import { filter, linearModel } from "ratvol";
 * import { cauchy, studentT } from "ratvol/rational";
 *
 * const model = linearModel({
 *   a: 1,
 *   stateNoise: studentT(5, { scale: 0.1 }),
 *   observationNoise: cauchy({ scale: 0.5 }),
 *   initialState: studentT(5, { location: 20, scale: 3 }),
 * });
 * console.log(filter(model, [20.1, 19.8, 950, 20.4]).rows.map((row) => row.stateMean));
 * ```
 */
export function linearModel(parameters: LinearParameters): LinearModel {
  checkKeys("the model's parameters", parameters, ["a", "c", "stateNoise", "observationNoise", "initialState", "kind"]);
  const { c = 1 } = parameters;
  const model: LinearModel = Object.freeze({ ...parameters, kind: "linear", c });
  linearProcessOf(model);
  return model;
}

export function isLinearModel(model: unknown): model is LinearModel {
  return (model as LinearModel | undefined)?.kind === "linear";
}
