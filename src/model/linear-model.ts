// The linear model that the paper's conclusion proposes.
import { checkFinite, checkKeys } from "../checks.ts";
import { checkDensity, type RationalDensity } from "../rational/rational-density.ts";
import { NO_FEEDBACK } from "./feedback.ts";
import { readSchedule, type Schedule } from "./schedule.ts";
import { type Process, type StateParameters, stateEquationOf } from "./state-equation.ts";

export interface LinearParameters extends StateParameters {
  /** Default 1. */
  readonly c?: Schedule<number>;
  /** The density of U. */
  readonly observationNoise: Schedule<RationalDensity>;
}

/**
 *     X[t+1] = a X[t] + W[t]
 *     Y[t]   = c X[t] + U[t]
 */
export interface LinearModel extends LinearParameters {
  readonly c: Schedule<number>;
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

/** Checks the parameters and fills in the defaults. Any of them but `initialState` may be a function of the step. */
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
