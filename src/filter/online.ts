import { isLinearModel, type LinearModel, linearModel } from "../model/linear-model.ts";
import type { SvModel, SvParameters } from "../model/model.ts";
import { checkVolatilityModel, type RationalModel, type VolatilityModel } from "../model/rational-model.ts";
import type { RationalDensity } from "../rational/rational-density.ts";
import { LinearFilter } from "./linear-filter.ts";
import type { FilterOptions, OnlineFilter, OnlineLinearFilter, RationalOptions } from "./types.ts";
import { VolatilityFilter } from "./volatility-filter.ts";
import { indexLabel, type StepLabel } from "./warnings.ts";

export function createAnyFilter(
  model: VolatilityModel | LinearModel,
  options: FilterOptions,
  label: StepLabel = indexLabel,
): OnlineFilter<SvModel | RationalModel> | OnlineLinearFilter {
  if (isLinearModel(model)) return new LinearFilter(linearModel(model), options, label);
  return new VolatilityFilter(checkVolatilityModel(model), options, label);
}

/**
 * Makes a filter for a linear model, which takes one observation at a time.
 *
 * @param model A model from {@link linearModel}.
 * @param options How to filter, and what to add to each step.
 * @returns A filter that has seen nothing yet.
 * @throws {RangeError} If a parameter or an option is out of range, or the options do not go together.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 */
export function createFilter(model: LinearModel, options?: RationalOptions): OnlineLinearFilter<RationalDensity>;
/**
 * Makes a filter for a general volatility model, which takes one return at a time.
 *
 * @param model A model from {@link rationalModel}.
 * @param options How to filter, and what to add to each step.
 * @returns A filter that has seen nothing yet.
 * @throws {RangeError} If a parameter or an option is out of range, or the options do not go together.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 */
export function createFilter(
  model: RationalModel,
  options?: RationalOptions,
): OnlineFilter<RationalModel, RationalDensity>;
/**
 * Makes a filter that takes one return at a time, in constant memory. It gives the same numbers as {@link filter}.
 *
 * @param model The model's parameters, which are checked and completed as by {@link svModel}.
 * @param options How to filter, and what to add to each step.
 * @returns A filter that has seen nothing yet.
 * @throws {RangeError} If a parameter or an option is out of range, or the options do not go together.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 * @example
 * ```js
 * import { createFilter } from "ratvol";
 *
 * const online = createFilter({ a: 0.957, sigma: 0.309, psi: 0.921, dofU: 5 }, { tolerance: 1e-3 });
 * for (const y of [0.4, -1.9, 0, NaN, 2.6]) console.log(online.update(y).volatility);
 * console.log(online.volatilityBand(0.9), online.predicted.pdf(0), online.nextStep);
 * ```
 */
export function createFilter(model: SvParameters, options?: RationalOptions): OnlineFilter<SvModel, RationalDensity>;
/**
 * Makes a filter that takes one return at a time, on any engine. The grid's densities are not rational.
 *
 * @param model The model's parameters, which are checked and completed as by {@link svModel}.
 * @param options How to filter, and what to add to each step.
 * @returns A filter that has seen nothing yet.
 * @throws {RangeError} If a parameter or an option is out of range, or the options do not go together.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 */
export function createFilter(model: SvParameters, options?: FilterOptions): OnlineFilter;
/**
 * Makes a filter that takes one return at a time, for either kind of volatility model.
 *
 * @param model The parameters of an {@link SvModel}, or a model from `rationalModel`.
 * @param options How to filter, and what to add to each step.
 * @returns A filter that has seen nothing yet.
 * @throws {RangeError} If a parameter or an option is out of range, or the options do not go together.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 */
export function createFilter(model: VolatilityModel, options?: FilterOptions): OnlineFilter<SvModel | RationalModel>;
export function createFilter(
  model: VolatilityModel | LinearModel,
  options: FilterOptions = {},
): OnlineFilter<SvModel | RationalModel> | OnlineLinearFilter {
  return createAnyFilter(model, options);
}
