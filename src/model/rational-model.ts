// The paper's whole model class, of which `svModel` is one family.
import { loadBackend } from "../backend/load.ts";
import { checkInstance, checkKeys } from "../checks.ts";
import type { Polynomials } from "../rational/families.ts";
import { checkPolynomial } from "../rational/polynomial.ts";
import { checkDensity, type RationalDensity } from "../rational/rational-density.ts";
import { checkVolatilityParameters, DEFAULTS, type SvModel, type SvParameters, svModel } from "./model.ts";
import { RationalVolatility } from "./rational-volatility.ts";
import { readSchedule, type Schedule } from "./schedule.ts";
import {
  nearlyStationary,
  type StateEquation,
  type StateParameters,
  standardStudent,
  stateEquationOf,
} from "./state-equation.ts";
import { PaperVolatility, type Volatility } from "./volatility.ts";

/** The coefficients of a polynomial from the constant term up, a ratio of two, or the paper's psi V(sigma x). */
export type VolatilityFunction = ArrayLike<number> | Polynomials | Pick<SvParameters, "sigma" | "psi" | "degree">;

export interface RationalParameters extends Omit<StateParameters, "stateNoise"> {
  /** V, positive on the whole line. */
  readonly volatility: Schedule<VolatilityFunction>;
  /** The density of W. Default: Student t with 9 degrees of freedom and unit variance. */
  readonly stateNoise?: Schedule<RationalDensity>;
  /** The density of U. Default: Student t with 3 degrees of freedom and unit variance. */
  readonly observationNoise?: Schedule<RationalDensity>;
}

/**
 *     X[t+1] = a X[t] + W[t]
 *     Y[t]   = V(X[t]) U[t]
 */
export interface RationalModel
  extends Required<Omit<RationalParameters, "initialState">>,
    Pick<RationalParameters, "initialState"> {
  readonly kind: "rational";
}

export type VolatilityModel = SvParameters | RationalModel;

export interface VolatilityObservation {
  readonly volatility: Volatility;
  readonly noise: RationalDensity;
}

export interface VolatilityProcess extends StateEquation {
  readonly leverage: number;
  readonly mean: number;
  observationAt(step: number): VolatilityObservation;
}

const KEYS = ["a", "volatility", "stateNoise", "observationNoise", "initialState", "kind"];

function checkVolatility(name: string, value: unknown): Volatility {
  if (Array.isArray(value) || ArrayBuffer.isView(value))
    return new RationalVolatility(loadBackend(), name, checkPolynomial(name, value), [1]);
  const allowed = "an array of coefficients, { numerator, denominator } or { sigma, psi }";
  const given = checkInstance(
    name,
    value,
    (item): item is Record<string, unknown> => typeof item === "object" && item !== null,
    allowed,
  );
  if (!("numerator" in given || "denominator" in given)) {
    checkKeys(`the keys of ${name}`, given, ["sigma", "psi", "degree"]);
    return new PaperVolatility(checkVolatilityParameters(given, `${name}.`));
  }
  checkKeys(`the keys of ${name}`, given, ["numerator", "denominator"]);
  const [numerator, denominator] = ["numerator", "denominator"].map((key) =>
    checkPolynomial(`${name}.${key}`, given[key]),
  );
  return new RationalVolatility(loadBackend(), name, numerator, denominator);
}

function withDefaults(
  parameters: RationalParameters,
): RationalParameters & StateParameters & Pick<RationalModel, "observationNoise"> {
  checkKeys("the model's parameters", parameters, KEYS);
  const { stateNoise = standardStudent(DEFAULTS.dofW), observationNoise = standardStudent(DEFAULTS.dofU) } = parameters;
  return { ...parameters, stateNoise, observationNoise };
}

function rationalProcess(given: RationalParameters): VolatilityProcess {
  const parameters = withDefaults(given);
  const volatility = readSchedule("volatility", parameters.volatility, checkVolatility);
  const noise = readSchedule("observationNoise", parameters.observationNoise, checkDensity);
  return {
    ...stateEquationOf(parameters),
    leverage: 0,
    mean: 0,
    observationAt: (step) => ({ volatility: volatility(step), noise: noise(step) }),
  };
}

/** Checks the parameters and fills in the defaults. Any of them but `initialState` may be a function of the step. */
export function rationalModel(parameters: RationalParameters): RationalModel {
  const complete = withDefaults(parameters);
  rationalProcess(complete);
  // A copy, so that the model does not change with the caller's arrays.
  const volatility =
    typeof complete.volatility === "function" ? complete.volatility : structuredClone(complete.volatility);
  return Object.freeze({ ...complete, kind: "rational", volatility });
}

export function isRationalModel(model: unknown): model is RationalModel {
  return (model as RationalModel | undefined)?.kind === "rational";
}

export function checkVolatilityModel(model: VolatilityModel): SvModel | RationalModel {
  return isRationalModel(model) ? rationalModel(model) : svModel(model);
}

export function volatilityProcessOf(model: SvModel | RationalModel): VolatilityProcess {
  if (isRationalModel(model)) return rationalProcess(model);
  const transition = { a: model.a, noise: standardStudent(model.dofW) };
  const observation = { volatility: new PaperVolatility(model), noise: standardStudent(model.dofU) };
  return {
    initial: nearlyStationary(model.a, 0, 1),
    leverage: model.leverage,
    mean: model.mean,
    transitionAt: () => transition,
    observationAt: () => observation,
  };
}
