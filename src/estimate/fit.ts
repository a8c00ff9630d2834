// The fit as users call it: at once, or in slices that leave the event loop free.
import { checkKeys, checkReturns } from "../checks.ts";
import { createFilter } from "../filter/online.ts";
import { checkFilterOptions } from "../filter/options.ts";
import type { OnlineFilter } from "../filter/types.ts";
import { conclude, estimate, FIT_KEYS } from "./estimate.ts";
import { checkControls, type Pausing, runInSlices, runToEnd, watched } from "./pausing.ts";
import type { Fit, FitOptions } from "./types.ts";

const STEPS_PER_PAUSE = 50;

function* filtering(online: OnlineFilter, returns: readonly number[]): Pausing<OnlineFilter> {
  for (const [t, y] of returns.entries()) {
    if (t % STEPS_PER_PAUSE === 0) yield;
    online.update(y);
  }
  return online;
}

function* fitting(returns: ArrayLike<number>, options: FitOptions): Pausing<Fit> {
  checkKeys("the fit's options", options, FIT_KEYS);
  checkControls(options);
  const { engine, tolerance, backend, signal, onProgress } = options;
  checkFilterOptions({ engine, tolerance, backend });
  checkReturns(returns);
  // A copy, since the caller may change the array while the fit pauses.
  const series = Array.from(returns);

  let [stage, evaluations] = ["", 0];
  const searching = estimate(series, options, (name) => {
    stage = name;
  });
  const search = yield* watched(searching, signal, () => {
    evaluations++;
    onProgress?.({ stage, evaluations });
  });
  const online = createFilter(search.estimate.model, { engine, tolerance, backend });
  return conclude(
    search,
    yield* watched(filtering(online, series), signal, () => onProgress?.({ stage: "log-likelihood", evaluations })),
  );
}

/** Estimates the model, by maximum likelihood unless told otherwise. NaN is a missing return. */
export function fit(returns: ArrayLike<number>, options: FitOptions = {}): Fit {
  return runToEnd(fitting(returns, options));
}

/** The same fit, in slices between which timers and events run, so that they can abort its signal. */
export function fitAsync(returns: ArrayLike<number>, options: FitOptions = {}): Promise<Fit> {
  return runInSlices(fitting(returns, options));
}
