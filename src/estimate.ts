/**
 * Estimates of the model's parameters, by maximum likelihood or by the method of moments.
 *
 * @module ratvol/estimate
 */
export { fit, fitAsync } from "./analysis/fit.ts";
export { formatFit } from "./estimate/format-fit.ts";
export { fitMoments, type MomentsFit, type MomentsFitOptions } from "./estimate/method-of-moments.ts";
export { readFit } from "./estimate/saved-fit.ts";
export type { Fit, FitOptions, FitProgress, Posterior } from "./estimate/types.ts";
