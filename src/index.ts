/**
 * Models, the filter and the smoother. It imports no other package, and nothing from Node.
 *
 * Every call in the package is synchronous and needs no set-up, unless its name ends in `Async` or `Batch`. Returns
 * are an array or a typed array of numbers, in which NaN is a missing return. Any other bad value, and any unknown
 * option, throws an error that names it and says what is allowed.
 *
 * @module ratvol
 */
export type { BackendName } from "./backend/backend.ts";
export type { Preset } from "./filter/calibration.ts";
export { createFilter } from "./filter/online.ts";
export { type RestoreOptions, restoreFilter, saveFilter } from "./filter/saved-state.ts";
export { type SmoothedStep, type SmoothOptions, type SmoothResult, smooth } from "./filter/smooth.ts";
export type {
  EngineName,
  FilterOptions,
  FilterResult,
  FilterStep,
  LinearForecast,
  LinearStep,
  NextStep,
  OnlineFilter,
  OnlineLinearFilter,
  SeriesOptions,
  UpdateOptions,
  VolatilityBand,
} from "./filter/types.ts";
export { filter } from "./filter/whole-series.ts";
export { type LinearModel, type LinearParameters, linearModel } from "./model/linear-model.ts";
export { type SvModel, type SvParameters, svModel } from "./model/model.ts";
export { type AbsReturnMoments, absReturnMoments, type MomentOptions, stateMoment } from "./model/moments.ts";
export {
  type RationalModel,
  type RationalParameters,
  rationalModel,
  type VolatilityFunction,
} from "./model/rational-model.ts";
export { sampleAbsReturnMoments } from "./model/sample-moments.ts";
export type { Schedule } from "./model/schedule.ts";
export type { Density } from "./rational/density.ts";
export type { RationalDensity } from "./rational/rational-density.ts";
