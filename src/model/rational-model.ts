// The paper's whole model class, of which `svModel` is one family.
import type { Backend } from "../backend/backend.ts";
import { loadBackend } from "../backend/load.ts";
import { checkInstance, checkKeys } from "../checks.ts";
import type { Polynomials } from "../rational/families.ts";
import { checkPolynomial } from "../rational/polynomial.ts";
import { checkDensity, type RationalDensity } from "../rational/rational-density.ts";
import { feedbackFor, NO_FEEDBACK } from "./feedback.ts";
import { measureOf } from "./measure.ts";
import { checkParameter, type SvModel, type SvParameters, svModel } from "./model.ts";
import { noiseOf, returnNoiseOf } from "./noise.ts";
import { Observation } from "./observation.ts";
import { RationalVolatility } from "./rational-volatility.ts";
import { readSchedule, type Schedule } from "./schedule.ts";
import {
  nearlyStationary,
  type Process,
  type StateParameters,
  standardStudent,
  stateEquationOf,
} from "./state-equation.ts";
import { PaperVolatility, type Volatility } from "./volatility.ts";

/**
 * The function V: a polynomial's coefficients from the constant term up; `{ numerator, denominator }`, the first of
 * higher degree; or `{ sigma, psi, degree }` for the paper's psi V(sigma x).
 */
export type VolatilityFunction = ArrayLike<number> | Polynomials | Pick<SvParameters, "sigma" | "psi" | "degree">;

/** What {@link rationalModel} takes. */
export interface RationalParameters extends Omit<StateParameters, "stateNoise"> {
  /** V, positive on the whole line, in the unit of the returns. */
  readonly volatility: Schedule<VolatilityFunction>;
  /** The density of W. Default: Student t with 9 degrees of freedom and unit variance. */
  readonly stateNoise?: Schedule<RationalDensity> | undefined;
  /** The density of U. Default: Student t with 3 degrees of freedom and unit variance. */
  readonly observationNoise?: Schedule<RationalDensity> | undefined;
}

/**
 * A volatility model with any rational V and any rational noises, from {@link rationalModel}.
 *
 *     X[t+1] = a X[t] + W[t]
 *     Y[t]   = V(X[t]) U[t]
 */
export interface RationalModel extends RationalParameters {
  /** The density of W. */
  readonly stateNoise: Schedule<RationalDensity>;
  /** The density of U. */
  readonly observationNoise: Schedule<RationalDensity>;
  /** Tells this model from the other kinds. */
  readonly kind: "rational";
}

/** Either kind of volatility model. */
export type VolatilityModel = SvParameters | RationalModel;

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
    const keys = ["sigma", "psi", "degree"] as const;
    checkKeys(`the keys of ${name}`, given, keys);
    const [sigma, psi, degree] = keys.map((key) => checkParameter(key, given[key], `${name}.${key}`));
    return new PaperVolatility({ sigma, psi, degree });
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
  const usual = (name: "dofU" | "dofW"): RationalDensity => standardStudent(checkParameter(name, undefined));
  const { stateNoise = usual("dofW"), observationNoise = usual("dofU") } = parameters;
  return { ...parameters, stateNoise, observationNoise };
}

function rationalProcess(given: RationalParameters): Process<Observation> {
  const parameters = withDefaults(given);
  const volatility = readSchedule("volatility", parameters.volatility, checkVolatility);
  const noise = readSchedule("observationNoise", parameters.observationNoise, checkDensity);
  return {
    ...stateEquationOf(parameters),
    feedback: NO_FEEDBACK,
    observationAt: (step, carried) => new Observation(volatility(step), noiseOf(noise(step)), carried),
  };
}

/**
 * Makes a model of the paper's whole class. It goes to the filter, the smoother, forecasts, diagnostics and `simulate`,
 * but not to the estimators, batches or the grid engine.
 *
 * A filter's `volatility` is then E V(X), which is the return's standard deviation given the state only if U has unit
 * variance. If V grows like |x|^d, then E V^k needs the moment k d of the state, and each observed return adds d to the
 * moments that the state has. The forecasts for a ratio come from the predicted density, so they share its
 * `errorBound`.
 *
 * @param parameters Any of them but `initialState` may be a function of the step.
 * @returns The model, frozen, with the default noises filled in.
 * @throws {RangeError} If V is not positive on the whole line or does not grow, or a number is out of range.
 * @throws {TypeError} If a parameter is unknown or has the wrong type, or `initialState` is needed and missing.
 * @example
 * ```js
 * import { filter, rationalModel } from "ratvol";
 * import { studentT } from "ratvol/rational";
 *
 * const weekdays = [1.2, 1, 1, 1, 0.9];
 * const model = rationalModel({
 *   a: 0.957,
 *   volatility: (t) => ({ sigma: 0.309, psi: weekdays[t % 5] }),
 *   observationNoise: studentT(7, { standardDeviation: 1 }),
 * });
 * console.log(filter(model, [0.4, -1.9, 0, 2.6]).nextStep);
 * ```
 */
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

export function volatilityProcessOf(
  model: SvModel | RationalModel,
  backend: Backend = loadBackend(),
): Process<Observation> {
  if (isRationalModel(model)) return rationalProcess(model);
  const transition = { a: model.a, noise: standardStudent(model.dofW) };
  // The carried state has psi.
  const volatility = new PaperVolatility({ ...model, psi: 1 });
  const noise = returnNoiseOf(model);
  const measure = measureOf(model);
  return {
    initial: nearlyStationary(model.a, 0, 1),
    feedback: feedbackFor(backend, model),
    transitionAt: () => transition,
    observationAt: (_, carried) => new Observation(volatility, noise, carried, measure),
  };
}
