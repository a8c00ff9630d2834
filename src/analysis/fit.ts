// The fit as users call it: at once, or in slices that leave the event loop free.
import { checkKeys } from "../checks.ts";
import type { Fit, FitOptions } from "../estimate/types.ts";
import { checkObservations, keepNothing } from "../filter/run.ts";
import { checkControls, type Pausing, runInSlices, runToEnd, watched } from "../pausing.ts";
import { analyze } from "./analysis.ts";
import { FIT_KEYS, planOf } from "./plan.ts";

function* fitting(returns: ArrayLike<number>, options: FitOptions): Pausing<Fit> {
  checkKeys("the fit's options", options, FIT_KEYS);
  checkControls(options);
  const { signal, onProgress } = options;
  const plan = planOf(options, { alwaysFits: true });
  const { fit } = yield* watched(analyze(checkObservations(returns, options.realized), plan, keepNothing), {
    signal,
    onPause: ({ stage, ...length }, evaluations) =>
      onProgress?.({ stage: stage === "filtering" ? "log-likelihood" : stage, evaluations, ...length }),
  });
  return fit as Fit;
}

/**
 * Estimates the model, by maximum likelihood unless told otherwise. By default it estimates `a`, `sigma` and `psi`, and
 * chooses `dofU` among 1, 3, ..., 15, 21 and 31. `preset: "auto"` fits every part that the data allow, and forecasts
 * best. The call blocks, so only `onProgress` can abort its signal; {@link fitAsync} does not block.
 *
 * @param returns At least 30 returns that are not all equal, oldest first. NaN is a missing return. Their unit, such as
 * percent, becomes that of `psi` and `mean`.
 * @param options What to estimate and what to hold, and the realized measures if there are any.
 * @returns The model, its uncertainty and its likelihood. A fit that does not converge says so in `converged` and
 * `warnings`.
 * @throws {RangeError} If the series is too short or constant, an option is out of range, or a parameter that is asked
 * for cannot be fitted.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 * @throws The signal's reason, once that is aborted.
 * @example
 * ```js
 * import { fit, formatFit } from "ratvol/estimate";
 * import { simulate } from "ratvol/simulate";
 *
 * const { returns } = simulate({ a: 0.97, sigma: 0.2, psi: 1, dofU: 7, leverage: -0.6 }, { length: 300, seed: 1 });
 * const result = fit(returns, { preset: "auto" });
 * console.log(formatFit(result), result.warnings);
 * ```
 */
export function fit(returns: ArrayLike<number>, options: FitOptions = {}): Fit {
  return runToEnd(fitting(returns, options));
}

/**
 * The same as {@link fit}, in slices of about 30 ms between which timers and events run, so that they can abort it.
 *
 * @param returns At least 30 returns that are not all equal, oldest first. NaN is a missing return.
 * @param options As for `fit`.
 * @returns The fit.
 * @throws The promise is rejected where `fit` throws.
 * @example
 * ```js
 * import { fitAsync } from "ratvol/estimate";
 * import { simulate } from "ratvol/simulate";
 *
 * const { returns } = simulate({ a: 0.95, sigma: 0.3, psi: 1 }, { length: 200, seed: 1 });
 * const { model } = await fitAsync(returns, { dofU: 3, signal: AbortSignal.timeout(60_000) });
 * console.log(model);
 * ```
 */
export function fitAsync(returns: ArrayLike<number>, options: FitOptions = {}): Promise<Fit> {
  return runInSlices(fitting(returns, options));
}
