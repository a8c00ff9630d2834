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

/** A filter that takes one observation at a time. */
export function createFilter(model: LinearModel, options?: RationalOptions): OnlineLinearFilter<RationalDensity>;
export function createFilter(
  model: RationalModel,
  options?: RationalOptions,
): OnlineFilter<RationalModel, RationalDensity>;
export function createFilter(model: SvParameters, options?: RationalOptions): OnlineFilter<SvModel, RationalDensity>;
export function createFilter(model: SvParameters, options?: FilterOptions): OnlineFilter;
export function createFilter(model: VolatilityModel, options?: FilterOptions): OnlineFilter<SvModel | RationalModel>;
export function createFilter(
  model: VolatilityModel | LinearModel,
  options: FilterOptions = {},
): OnlineFilter<SvModel | RationalModel> | OnlineLinearFilter {
  return createAnyFilter(model, options);
}
