// Models from parameters, and what the table of parameters says about one model.
import { checkKeys, checkNumber } from "../checks.ts";
import { PARAMETER_NAMES, PARAMETERS, type Parameter, type ParameterName, type SvModel } from "./parameters.ts";

export type { SvModel };
/** Any of the model's parameters. One that is undefined counts as left out. */
export type SomeParameters = { readonly [Name in keyof SvModel]?: SvModel[Name] | undefined };
/**
 * An {@link SvModel} that may leave out all but `a`, `sigma` and `psi`. Any function that takes it fills in the rest.
 */
export type SvParameters = Pick<SvModel, "a" | "sigma" | "psi"> & SomeParameters;
export type CompleteModel = Required<Omit<SvModel, "realizedScale">> & Pick<SvModel, "realizedScale">;

/** The paper's estimates for the weekly yen. */
export const PAPER_YEN = { a: 0.957, sigma: 0.309, psi: 0.921 } as const;

/** The most poles that one return may add to a filter. A step's time grows with their square. */
export const MAX_ADDED_POLES = 1000;

/** The value, or the default if there is none. `label` stands for the parameter in an error. */
export function checkParameter(name: ParameterName, value: unknown, label: string = name): number {
  const { allowed, accepts, default: fallback } = PARAMETERS[name];
  return checkNumber(label, value === undefined ? fallback : value, allowed, accepts);
}

/** The model with every default written out. */
export function completed(model: Partial<SvModel>): CompleteModel {
  const entries = PARAMETER_NAMES.map((name) => [name, model[name] ?? PARAMETERS[name].default]);
  return Object.fromEntries(entries.filter(([, value]) => typeof value === "number"));
}

/** The oldest version of the saved formats that can hold the model. */
export function versionOf(model: Partial<SvModel>): 1 | 2 {
  const isUsed = (name: ParameterName): boolean =>
    model[name] !== undefined && model[name] !== PARAMETERS[name].default;
  return PARAMETER_NAMES.some((name) => PARAMETERS[name].since === 2 && isUsed(name)) ? 2 : 1;
}

function checkTogether({ dofU, skew, realizedDof, realizedTailDof }: CompleteModel): void {
  if (skew !== 0 && dofU === 1)
    throw new RangeError("skew needs a dofU of at least 3, since Cauchy noise has no mean or variance to keep");
  if ((realizedDof + realizedTailDof) % 2 !== 0) {
    throw new RangeError(
      `realizedDof and realizedTailDof must add up to an even number, but they are ${realizedDof} and ${realizedTailDof}`,
    );
  }
}

/**
 * Checks the parameters, and fills in the paper's defaults: dofU 3, dofW 9, degree 4, no leverage and no mean. Any
 * function that takes this model does the same for a plain object.
 *
 * @param parameters At least `a`, `sigma` and `psi`. `psi` and `mean` are in the unit of the returns.
 * @returns The model, frozen.
 * @throws {RangeError} If a parameter is out of range, or two do not go together.
 * @throws {TypeError} If a parameter is missing, unknown or not a number.
 * @example
 * ```js
 * import { svModel } from "ratvol";
 *
 * console.log(svModel({ a: 0.985, sigma: 0.12, psi: 0.8, dofU: 9, leverage: -0.7 }));
 * ```
 */
export function svModel(parameters: SvParameters): SvModel {
  checkKeys("the model's parameters", parameters, PARAMETER_NAMES);
  const names = PARAMETER_NAMES.filter((name) => parameters[name] !== undefined || PARAMETERS[name].default !== null);
  const model = Object.fromEntries(
    names.map((name) => [name, checkParameter(name, parameters[name])]),
  ) as CompleteModel;
  checkTogether(model);
  const version = versionOf(model);
  const listed = names.filter((name) => (PARAMETERS[name].since ?? 1) <= version);
  return Object.freeze(Object.fromEntries(listed.map((name) => [name, model[name]]))) as unknown as SvModel;
}

/** A model with the parameters that are known before a fit, to check them and what depends on them. */
export function sketchOf(held: Partial<SvModel>): SvModel {
  return svModel({ a: 0, sigma: 1, psi: 1, ...held });
}

/** Whether the parameter has an effect in this model. */
export function matters(model: SvModel, name: ParameterName): boolean {
  const { needs, default: fallback } = PARAMETERS[name];
  return needs ? matters(model, needs) : fallback === undefined || Boolean(model[name]);
}

/** The parameters through which a return moves later ones; with `target`, only those that move the target. */
export function feedbackOf(model: SvModel, target?: Parameter["feeds"]): ParameterName[] {
  const feeds = ({ feeds }: Parameter): boolean => feeds !== undefined && feeds === (target ?? feeds);
  return PARAMETER_NAMES.filter((name) => feeds(PARAMETERS[name]) && matters(model, name));
}

export function withoutFeedback(model: SvModel): SvModel {
  return { ...model, ...Object.fromEntries(feedbackOf(model).map((name) => [name, 0])) };
}

/** The parameters for returns that are `factor` times as large. */
export function rescaled<Model extends Partial<SvModel>>(model: Model, factor: number): Model {
  const entries = Object.entries(model) as [ParameterName, number][];
  return Object.fromEntries(
    entries.map(([name, value]) => [name, PARAMETERS[name].hasUnit ? value * factor : value]),
  ) as Model;
}

/** The model of the same returns with the opposite sign. */
export function mirrored(model: SvModel): SvModel {
  const signed = PARAMETER_NAMES.filter((name) => PARAMETERS[name].isSigned && model[name]);
  return svModel({ ...model, ...Object.fromEntries(signed.map((name) => [name, -(model[name] as number)])) });
}

/** The name and the value of each parameter that has an effect. */
export function shownParameters(model: SvModel): [string, string][] {
  const names = PARAMETER_NAMES.filter((name) => matters(model, name));
  return names.map((name) => [name, String(Number(model[name]?.toPrecision(6)))]);
}

/** The half-life of a shock to the state, in periods. */
export function halfLifeOf({ a }: SvModel): number {
  return Math.log(0.5) / Math.log(Math.abs(a));
}

export function addedPoles(model: SvModel): number {
  const { degree, dofU, skew, realizedScale, realizedDof, realizedTailDof } = completed(model);
  return (degree * (dofU + 1 + (skew ? 4 : 0) + (realizedScale ? realizedDof + realizedTailDof : 0))) / 2;
}
