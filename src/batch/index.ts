/**
 * Many series at once, on all cores. It needs Node.
 *
 * @module ratvol/batch
 */

import { FIT_KEYS, planOf } from "../analysis/plan.ts";
import { checkInstance, checkKeys } from "../checks.ts";
import type { Fit, FitOptions } from "../estimate/types.ts";
import { ENGINE_KEYS, settingsFrom } from "../filter/options.ts";
import { checkObservations, type Observations } from "../filter/run.ts";
import type { FilterOptions, FilterResult } from "../filter/types.ts";
import { type SvModel, type SvParameters, sketchOf, svModel } from "../model/model.ts";
import { checkControls } from "../pausing.ts";
import { withPool } from "./pool.ts";
import { checkThreads } from "./threads.ts";
import type { Task } from "./worker.ts";

/** How far a batch has come. */
export interface BatchProgress {
  /** The series that have ended, with a result or an error. */
  readonly done: number;
  /** The number of series. */
  readonly total: number;
}

/** The options of every batch. */
export interface BatchOptions {
  /** For each series, its realized measures, or undefined if it has none. */
  readonly realized?: readonly (ArrayLike<number> | undefined)[] | undefined;
  /** The most threads to use, up to 1,024. Default: one for each core. */
  readonly threads?: number | undefined;
  /**
   * Called as each series ends.
   * @param progress The number of series that have ended, and of all.
   */
  readonly onProgress?: ((progress: BatchProgress) => void) | undefined;
  /** Once the signal is aborted, the threads stop and the promise is rejected with its reason. */
  readonly signal?: AbortSignal | undefined;
}

/** The options of `fit`, which apply to every series, and those of a batch. */
export interface FitBatchOptions extends Omit<FitOptions, keyof BatchOptions>, BatchOptions {}
/** The options of `filter` but `densities`, which cannot cross to a thread, and those of a batch. */
export interface FilterBatchOptions extends Omit<FilterOptions, "densities">, BatchOptions {}

type SeriesList = readonly ArrayLike<number>[];

const BATCH_KEYS = ["realized", "threads", "onProgress", "signal"];

function isSeriesList(value: unknown): value is SeriesList {
  return Array.isArray(value) && typeof value[0] !== "number";
}

function checkSeriesList(series: SeriesList): void {
  checkInstance("the batch's series", series, isSeriesList, "an array with an array of returns for each series");
}

/** Whatever `taskFor` throws fails that series alone. */
async function runBatch<Value>(
  series: SeriesList,
  { realized, threads, onProgress, signal }: BatchOptions,
  taskFor: (observations: Observations, k: number) => Task,
): Promise<PromiseSettledResult<Value>[]> {
  checkControls({ onProgress, signal });
  if (realized !== undefined) {
    const isList = (value: unknown): value is SeriesList => isSeriesList(value) && value.length === series.length;
    checkInstance("realized", realized, isList, `an array with the measures of each of the ${series.length} series`);
  }
  signal?.throwIfAborted();
  const ended = new AbortController();
  return withPool(checkThreads(threads), (run: (task: Task) => Promise<Value>) =>
    new Promise<PromiseSettledResult<Value>[]>((resolve, reject) => {
      signal?.addEventListener("abort", () => reject(signal.reason), { signal: ended.signal });
      let done = 0;
      const count = (): void => {
        if (!ended.signal.aborted) onProgress?.({ done: ++done, total: series.length });
      };
      const results = Array.from(series, async (returns, k) => {
        return run(taskFor(checkObservations(returns, realized?.[k]), k));
      });
      for (const result of results) result.then(count, count).catch(reject);
      Promise.allSettled(results).then(resolve);
    }).finally(() => ended.abort()),
  );
}

/**
 * Fits each series as `fit` does, on all cores. Each call starts its own threads, which is not worth it for less than
 * about a second of work. It needs Node, and a bundler must leave "ratvol/batch" outside its bundle.
 *
 * @param series An array of returns for each series, oldest first. NaN is a missing return.
 * @param options What to estimate, and the batch's threads, progress and signal.
 * @returns The results in the order of the series, as from `Promise.allSettled`. A bad series fails alone.
 * @throws The promise is rejected before any work if an option is bad, and with the signal's reason if that is aborted.
 * @example
 * ```js
 * import { fitBatch } from "ratvol/batch";
 * import { simulate } from "ratvol/simulate";
 *
 * const { returns } = simulate({ a: 0.95, sigma: 0.3, psi: 1 }, { length: 200, seed: 1 });
 * for (const result of await fitBatch([returns, [0.1, 0.2]], { dofU: 3, threads: 1 }))
 *   console.log(result.status === "fulfilled" ? result.value.model : result.reason.message);
 * ```
 */
export async function fitBatch(
  series: SeriesList,
  options: FitBatchOptions = {},
): Promise<PromiseSettledResult<Fit>[]> {
  checkKeys("the batch's options", options, [...new Set([...FIT_KEYS, ...BATCH_KEYS])]);
  const { realized, threads, onProgress, signal, ...ofFit } = options;
  // A bad option would fail every series alike.
  planOf(ofFit);
  checkSeriesList(series);
  return runBatch(series, options, (observations) => ({ kind: "fit", observations, options: ofFit }));
}

function checkModel(model: SvParameters): SvModel {
  if (typeof model === "object" && model !== null && "kind" in model)
    throw new TypeError(`a batch takes only an svModel, because a ${model.kind}Model cannot be sent to a thread`);
  return svModel(model);
}

/**
 * Filters each series as `filter` does, on all cores. It starts its own threads, as {@link fitBatch} does.
 *
 * @param models One model for all the series, or a list with one for each. A general model cannot cross to a thread.
 * @param series An array of returns for each series, oldest first, in the unit of its `psi`. NaN is a missing return.
 * @param options How to filter, and the batch's threads, progress and signal.
 * @returns The results in the order of the series, as from `Promise.allSettled`. A bad series fails alone.
 * @throws The promise is rejected before any work if an option, the shared model or the number of models is bad, and
 * with the signal's reason if that is aborted.
 * @example
 * ```js
 * import { filterBatch } from "ratvol/batch";
 *
 * const series = [[0.4, -1.9, 2.6], [0.1, 0.2, -0.1]];
 * for (const result of await filterBatch({ a: 0.95, sigma: 0.3, psi: 1 }, series, { threads: 1 }))
 *   if (result.status === "fulfilled") console.log(result.value.nextStep.volatility);
 * ```
 */
export async function filterBatch(
  models: SvParameters | readonly SvParameters[],
  series: SeriesList,
  options: FilterBatchOptions = {},
): Promise<PromiseSettledResult<FilterResult>[]> {
  checkKeys("the batch's options", options, [...ENGINE_KEYS, "band", "calibration", "level", ...BATCH_KEYS]);
  const { realized, threads, onProgress, signal, ...ofFilter } = options;
  checkSeriesList(series);
  const list: readonly SvParameters[] | undefined = Array.isArray(models) ? models : undefined;
  if (list && list.length !== series.length)
    throw new RangeError(
      `there must be one model for each of the ${series.length} series, but there are ${list.length}`,
    );
  const shared = list ? undefined : checkModel(models as SvParameters);
  // The lightest demand that any model makes on maxOrder is that of a Cauchy W.
  settingsFrom(ofFilter, shared ?? sketchOf({ dofW: 1 }));
  return runBatch(series, options, (observations, k) => ({
    kind: "filter",
    observations,
    options: ofFilter,
    model: shared ?? checkModel((list as SvParameters[])[k]),
  }));
}
