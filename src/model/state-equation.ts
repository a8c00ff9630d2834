// X[t+1] = a X[t] + W[t], which all models share.
import { loadBackend } from "../backend/load.ts";
import { checkFinite } from "../checks.ts";
import { checkDensity, normalized, type RationalDensity } from "../rational/rational-density.ts";
import { StudentT } from "../rational/student.ts";
import type { Carried, Feedback } from "./feedback.ts";
import { readSchedule, type Schedule } from "./schedule.ts";

/** The parameters of X[t+1] = a X[t] + W[t], which the general models share. */
export interface StateParameters {
  /** The factor on the state, any real number. */
  readonly a: Schedule<number>;
  /** The density of W. */
  readonly stateNoise: Schedule<RationalDensity>;
  /**
   * The density of X[1]. Default: Student t with 9 degrees of freedom and the stationary mean and variance. It is
   * required unless `a` and W are constant, |a| < 1, and W has a variance.
   */
  readonly initialState?: RationalDensity | undefined;
}

export interface Transition {
  readonly a: number;
  readonly noise: RationalDensity;
}

export interface StateEquation {
  readonly initial: RationalDensity;
  /** The transition from the state at this step to the next. */
  transitionAt(step: number): Transition;
}

/** A model, step by step. */
export interface Process<Observation> extends StateEquation {
  readonly feedback: Feedback;
  observationAt(step: number, carried: Carried): Observation;
}

export const DOF_INITIAL = 9;

/** The paper's X[1], about its mean: Student t with the stationary variance for a noise of this variance. */
export function initialSpread(a: number, variance: number = 1): StudentT {
  return StudentT.standardized(DOF_INITIAL, Math.sqrt(variance / ((1 - a) * (1 + a))));
}

/** Student t with unit variance, or the standard Cauchy. */
export function standardStudent(dof: number): RationalDensity {
  return normalized(loadBackend(), StudentT.standardized(dof).toPoleZero());
}

/** The paper's X[1], for a noise of this mean and variance. */
export function nearlyStationary(a: number, mean: number, variance: number): RationalDensity {
  return normalized(loadBackend(), initialSpread(a, variance).toPoleZero(mean / (1 - a)));
}

function defaultInitialState({ a, stateNoise }: StateParameters): RationalDensity {
  const needs = "the model needs an initialState, because";
  if (typeof a === "function" || typeof stateNoise === "function")
    throw new TypeError(`${needs} a or stateNoise varies with time`);
  if (Math.abs(a) >= 1) throw new TypeError(`${needs} the state is not stationary when a is ${a}`);
  if (stateNoise.variance === Infinity) throw new TypeError(`${needs} stateNoise has no variance`);
  return nearlyStationary(a, stateNoise.mean, stateNoise.variance);
}

export function stateEquationOf(parameters: StateParameters): StateEquation {
  const a = readSchedule("a", parameters.a, checkFinite);
  const noise = readSchedule("stateNoise", parameters.stateNoise, checkDensity);
  const { initialState = defaultInitialState(parameters) } = parameters;
  return {
    initial: checkDensity("initialState", initialState),
    transitionAt: (step) => ({ a: a(step), noise: noise(step) }),
  };
}
