import { PARAMETER_NAMES, type SvModel } from "./model.ts";

/** The name and the value of each parameter that has an effect. */
export function shownParameters(model: SvModel): [string, string][] {
  const names = PARAMETER_NAMES.filter((name) => model[name] !== 0 || name === "a");
  return names.map((name) => [name, String(Number(model[name].toPrecision(6)))]);
}
