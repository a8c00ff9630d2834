// The fit as users call it: at once, or in slices that leave the event loop free.
import { checkInstance, checkKeys, checkReturns } from "../checks.ts";
import { createFilter } from "../filter/online.ts";
import { PARAMETER_NAMES } from "../model/model.ts";
import { conclude, estimate } from "./estimate.ts";
import type { Pausing } from "./maximize.ts";
import type { Fit, FitOptions } from "./types.ts";

const KEYS = [...PARAMETER_NAMES, "method", "lags", "engine", "tolerance", "backend", "onProgress", "signal"];
const STEPS_PER_PAUSE = 50;
const SLICE_MILLISECONDS = 30;

function* fitting(returns: ArrayLike<number>, options: FitOptions): Pausing<Fit> {
  checkKeys("the fit's options", options, KEYS);
  const { engine, tolerance, backend, signal, onProgress = () => {} } = options;
  checkInstance("onProgress", onProgress, (value) => typeof value === "function", "a function");
  if (signal !== undefined) checkInstance("signal", signal, (value) => value instanceof AbortSignal, "an AbortSignal");
  // A bad option of the filter should not wait for the search.
  createFilter({ a: 0, sigma: 1, psi: 1 }, { engine, tolerance, backend });
  let [stage, evaluations] = ["", 0];
  function* pause(): Pausing<void> {
    onProgress({ stage, evaluations });
    yield;
    signal?.throwIfAborted();
  }

  signal?.throwIfAborted();
  checkReturns(returns);
  // A copy, since the caller may change the array while the fit pauses.
  const series = Array.from(returns);
  const search = estimate(series, options, (name) => {
    stage = name;
  });
  let state = search.next();
  for (; !state.done; state = search.next()) {
    evaluations++;
    yield* pause();
  }
  stage = "log-likelihood";
  const online = createFilter(state.value.estimate.model, { engine, tolerance, backend });
  for (let t = 0; t < series.length; t++) {
    if (t % STEPS_PER_PAUSE === 0) yield* pause();
    online.update(series[t]);
  }
  return conclude(state.value, online);
}

/** Estimates the model, by maximum likelihood unless told otherwise. NaN is a missing return. */
export function fit(returns: ArrayLike<number>, options: FitOptions = {}): Fit {
  const work = fitting(returns, options);
  for (;;) {
    const state = work.next();
    if (state.done) return state.value;
  }
}

/** The same fit, in slices between which timers and events run, so that they can abort its signal. */
export async function fitAsync(returns: ArrayLike<number>, options: FitOptions = {}): Promise<Fit> {
  const work = fitting(returns, options);
  for (let resumed = performance.now(); ; ) {
    const state = work.next();
    if (state.done) return state.value;
    if (performance.now() - resumed < SLICE_MILLISECONDS) continue;
    await new Promise((resolve) => setTimeout(resolve));
    resumed = performance.now();
  }
}
