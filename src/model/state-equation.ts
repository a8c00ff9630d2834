// X[t+1] = a X[t] + W[t], which all models share.
import { loadBackend } from "../backend/load.ts";
import { checkFinite } from "../checks.ts";
import { checkDensity, normalized, type RationalDensity } from "../rational/rational-density.ts";
import { StudentT } from "../rational/student.ts";
import { readSchedule, type Schedule } from "./schedule.ts";

export interface StateParameters {
  /** Any real number. */
  readonly a: Schedule<number>;
  /** The density of W. */
  readonly stateNoise: Schedule<RationalDensity>;
  /** The density of X[1]. Default, for a constant a between -1 and 1: Student t with 9 degrees of freedom and the stationary mean and variance. */
  readonly initialState?: RationalDensity;
}

export interface Transition {
  readonly a: number;
  readonly noise: RationalDensity;
}

export interface StateEquation {
  readonly initial: RationalDensity;
  /** From the state at this step to the next. */
  transitionAt(step: number): Transition;
}

export const DOF_INITIAL = 9;

/** Student t with this standard deviation, or this scale if it is Cauchy. */
export function standardStudent(dof: number, scale: number = 1, centre: number = 0): RationalDensity {
  return normalized(loadBackend(), StudentT.standardized(dof, scale).toPoleZero(centre));
}

/** The paper's choice, for a noise of this mean and variance. */
export function nearlyStationary(a: number, mean: number, variance: number): RationalDensity {
  return standardStudent(DOF_INITIAL, Math.sqrt(variance / ((1 - a) * (1 + a))), mean / (1 - a));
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
