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

/** Estimates the model, by maximum likelihood unless told otherwise. NaN is a missing return. */
export function fit(returns: ArrayLike<number>, options: FitOptions = {}): Fit {
  return runToEnd(fitting(returns, options));
}

/** The same fit, in slices between which timers and events run, so that they can abort its signal. */
export function fitAsync(returns: ArrayLike<number>, options: FitOptions = {}): Promise<Fit> {
  return runInSlices(fitting(returns, options));
}
