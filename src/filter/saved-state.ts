// A filter's state as JSON. It holds the last filtered density, from which the prediction is made again.
import type { BackendName } from "../backend/backend.ts";
import { checkFinite, checkInstance, checkInteger, checkKeys } from "../checks.ts";
import type { LinearModel } from "../model/linear-model.ts";
import { type SvModel, type SvParameters, versionOf } from "../model/model.ts";
import type { RationalModel } from "../model/rational-model.ts";
import { checkFields, digestOf, type Fields, openSaved } from "../saved.ts";
import { createAnyFilter } from "./online.ts";
import { Recursion, type Snapshot } from "./recursion.ts";
import type { FilterOptions, OnlineFilter, OnlineLinearFilter } from "./types.ts";
import { indexLabel, type StepLabel } from "./warnings.ts";

type AnyFilter = OnlineFilter<SvModel | RationalModel> | OnlineLinearFilter;

/** What {@link restoreFilter} needs beside the saved text. */
export interface RestoreOptions<Model = undefined> {
  /** A general model cannot be saved, so it is given again. */
  readonly model?: Model | undefined;
  /** Default: the backend that ran, where it can load. */
  readonly backend?: BackendName | undefined;
}

export interface SavedState {
  /** A general model's functions are lost, and its densities are their roots. */
  readonly model: Fields;
  readonly options: FilterOptions;
  readonly backend: BackendName;
  readonly snapshot: Snapshot;
  /** What the command knows of the file. */
  readonly series?: unknown;
}

const FORMAT = { format: "ratvol-filter", version: 2, noun: "filter state" };

export function stateText(online: AnyFilter, series?: object): string {
  const filter = checkInstance("the filter", online, (value) => value instanceof Recursion, "one from createFilter");
  const state = {
    format: FORMAT.format,
    // The oldest version that holds it, so that an older release refuses only what it would misread.
    version: filter.settings.calibration > 0 ? 2 : versionOf(online.model as Partial<SvModel>),
    model: online.model,
    options: filter.settings.given,
    backend: online.backend,
    series,
    snapshot: filter.snapshot(),
  };
  return JSON.stringify({ ...state, checksum: digestOf(state) });
}

export function openState(json: string): SavedState {
  return openSaved(json, FORMAT, ({ checksum, ...state }) => {
    if (checksum !== digestOf(state)) throw new Error("its contents do not match its checksum");
    const snapshot = checkFields("snapshot", state.snapshot);
    checkInteger("snapshot.steps", snapshot.steps, 0);
    checkFinite("snapshot.logLikelihood", snapshot.logLikelihood);
    for (const name of ["model", "options"]) checkFields(name, state[name]);
    return state as unknown as SavedState;
  });
}

/** `changes` are options that may differ from the saved ones. */
export function filterFrom(
  state: SavedState,
  model: RationalModel | LinearModel | undefined,
  changes: FilterOptions,
  label: StepLabel,
): AnyFilter {
  if (model === undefined && "kind" in state.model)
    throw new TypeError(
      `the state is that of a ${state.model.kind}Model, which is not saved; give it again as the option model`,
    );
  const backend = changes.backend ?? (state.backend === "js" ? "js" : undefined);
  const online = createAnyFilter(
    model ?? (state.model as SvParameters),
    { ...state.options, ...changes, backend },
    label,
  );
  if (model !== undefined && digestOf(online.model) !== digestOf(state.model))
    throw new RangeError("the state was saved with another model");
  (online as unknown as Recursion<unknown, never, unknown>).restore(state.snapshot);
  return online;
}

/**
 * Saves an online filter, so that another process can go on from it. The filter does not change.
 *
 * @param online A filter from {@link createFilter} or {@link restoreFilter}.
 * @returns Versioned JSON with a checksum. It holds the options and an {@link SvModel}, but a general model must be
 * given again.
 * @throws {TypeError} If `online` is no such filter.
 * @example
 * ```js
 * import { createFilter, restoreFilter, saveFilter } from "ratvol";
 *
 * const online = createFilter({ a: 0.957, sigma: 0.309, psi: 0.921 });
 * online.update(-1.9);
 * const resumed = restoreFilter(saveFilter(online));
 * console.log(resumed.update(0.4).volatility, online.update(0.4).volatility); // the same
 * ```
 */
export function saveFilter(online: AnyFilter): string {
  return stateText(online);
}

/**
 * Opens the saved filter of an {@link SvModel}, from this release or an earlier one.
 *
 * @param json The text from {@link saveFilter}.
 * @param options The backend, if it should change.
 * @returns A filter that goes on exactly as the saved one would have.
 * @throws {SyntaxError} If the text is not JSON.
 * @throws {TypeError} If it is no filter's state, is damaged, or needs a general model that is not given.
 * @throws {RangeError} If it has a newer version of the format, or was saved with another model.
 */
export function restoreFilter(json: string, options?: RestoreOptions): OnlineFilter;
/**
 * Opens the saved filter of a general volatility model.
 *
 * @param json The text from {@link saveFilter}.
 * @param options The model with which it was saved, and the backend if that should change.
 * @returns A filter that goes on exactly as the saved one would have.
 * @throws {SyntaxError} If the text is not JSON.
 * @throws {TypeError} If it is no filter's state, is damaged, or needs a general model that is not given.
 * @throws {RangeError} If it has a newer version of the format, or was saved with another model.
 */
export function restoreFilter(json: string, options: RestoreOptions<RationalModel>): OnlineFilter<RationalModel>;
/**
 * Opens the saved filter of a linear model.
 *
 * @param json The text from {@link saveFilter}.
 * @param options The model with which it was saved, and the backend if that should change.
 * @returns A filter that goes on exactly as the saved one would have.
 * @throws {SyntaxError} If the text is not JSON.
 * @throws {TypeError} If it is no filter's state, is damaged, or needs a general model that is not given.
 * @throws {RangeError} If it has a newer version of the format, or was saved with another model.
 */
export function restoreFilter(json: string, options: RestoreOptions<LinearModel>): OnlineLinearFilter;
export function restoreFilter(
  json: string,
  options: RestoreOptions<RationalModel | LinearModel | undefined> = {},
): AnyFilter {
  checkKeys("the options", options, ["model", "backend"]);
  return filterFrom(openState(json), options.model, { backend: options.backend }, indexLabel);
}
