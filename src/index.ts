// The entry point "ratvol". It imports no other package, and nothing from Node.
export type { BackendName } from "./backend/backend.ts";
export { filter } from "./filter/batch.ts";
export { createFilter } from "./filter/online.ts";
export type {
  FilterOptions,
  FilterResult,
  FilterStep,
  NextStep,
  OnlineFilter,
  VolatilityBand,
} from "./filter/types.ts";
export { type SvModel, type SvParameters, svModel } from "./model/model.ts";
export { type AbsReturnMoments, absReturnMoments, type MomentOptions, stateMoment } from "./model/moments.ts";
export { sampleAbsReturnMoments } from "./model/sample-moments.ts";
export type { Density } from "./rational/density.ts";
