// The entry point "ratvol/estimate".
export { fit, fitAsync } from "./fit.ts";
export { formatFit } from "./format-fit.ts";
export { fitMoments, type MomentsFit, type MomentsFitOptions } from "./method-of-moments.ts";
export { readFit } from "./saved-fit.ts";
export type { Fit, FitOptions, FitProgress } from "./types.ts";
