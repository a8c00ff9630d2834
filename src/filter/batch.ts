import { checkReturns } from "../checks.ts";
import type { SvParameters } from "../model/model.ts";
import { createFilter } from "./online.ts";
import type { FilterOptions, FilterResult } from "./types.ts";

/** Filters a whole series. NaN is a missing return. */
export function filter(model: SvParameters, returns: ArrayLike<number>, options: FilterOptions = {}): FilterResult {
  const online = createFilter(model, options);
  checkReturns(returns);
  const rows = Array.from(returns, (y) => online.update(y));
  const { logLikelihood, nextStep, warnings, backend } = online;
  return { logLikelihood, rows, nextStep, warnings, backend };
}
