// Models from parameters, and what follows from the table about one model.
import { checkKeys, checkNumber } from "../checks.ts";
import { PARAMETER_NAMES, PARAMETERS, type Parameter, type ParameterName, type SvModel } from "./parameters.ts";

export type { SvModel };
export type SvParameters = Pick<SvModel, "a" | "sigma" | "psi"> & Partial<SvModel>;

/** The paper's estimates for the weekly yen. */
export const PAPER_YEN = { a: 0.957, sigma: 0.309, psi: 0.921 } as const;

/** The most poles that one return may add to a filter. A step's time grows with their square. */
export const MAX_ADDED_POLES = 1000;

/** The value, or the default if there is none. `label` stands for the parameter in an error. */
export function checkParameter(name: ParameterName, value: unknown, label: string = name): number {
  const { allowed, accepts, default: fallback } = PARAMETERS[name];
  return checkNumber(label, value === undefined ? fallback : value, allowed, accepts);
}

/** Checks the parameters, and fills in the paper's defaults: dofU 3, dofW 9, degree 4, no leverage and no mean. */
export function svModel(parameters: SvParameters): SvModel {
  checkKeys("the model's parameters", parameters, PARAMETER_NAMES);
  const entries = PARAMETER_NAMES.map((name) => [name, checkParameter(name, parameters[name])]);
  return Object.freeze(Object.fromEntries(entries));
}

/** A model with the parameters that are known before a fit, to check them and what depends on them. */
export function sketchOf(held: Partial<SvModel>): SvModel {
  return svModel({ a: 0, sigma: 1, psi: 1, ...held });
}

/** Whether the parameter has an effect in this model. */
export function matters(model: SvModel, name: ParameterName): boolean {
  return model[name] !== 0 || PARAMETERS[name].default === undefined;
}

/** The parameters through which a return moves later ones; with `target`, only those that move that. */
export function feedbackOf(model: SvModel, target?: Parameter["feeds"]): ParameterName[] {
  const feeds = ({ feeds }: Parameter): boolean => feeds !== undefined && feeds === (target ?? feeds);
  return PARAMETER_NAMES.filter((name) => feeds(PARAMETERS[name]) && matters(model, name));
}

/** The parameters for returns that are `factor` times as large. */
export function rescaled<Model extends Partial<SvModel>>(model: Model, factor: number): Model {
  const entries = Object.entries(model) as [ParameterName, number][];
  return Object.fromEntries(
    entries.map(([name, value]) => [name, PARAMETERS[name].hasUnit ? value * factor : value]),
  ) as Model;
}

/** The name and the value of each parameter that has an effect. */
export function shownParameters(model: SvModel): [string, string][] {
  const names = PARAMETER_NAMES.filter((name) => matters(model, name));
  return names.map((name) => [name, String(Number(model[name].toPrecision(6)))]);
}

/** The periods in which a shock to the state halves. */
export function halfLifeOf({ a }: SvModel): number {
  return Math.log(0.5) / Math.log(Math.abs(a));
}

export function addedPoles({ degree, dofU }: SvModel): number {
  return (degree * (dofU + 1)) / 2;
}
