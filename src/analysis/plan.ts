// The door of an analysis: its options are checked here, once, before any work.
import { type FitRequest, isGivenInFull, REQUEST_KEYS, requestOf } from "../estimate/request.ts";
import type { FitOptions } from "../estimate/types.ts";
import { settingsFrom } from "../filter/options.ts";
import type { FilterOptions } from "../filter/types.ts";
import { sketchOf } from "../model/model.ts";

export type AnalysisOptions = Omit<FitOptions, "onProgress" | "signal"> & Omit<FilterOptions, "densities">;

/** Plain data, so that it can go to a thread. */
export interface Plan {
  readonly request: FitRequest;
  /** If not, the parameters are those held and the defaults. */
  readonly fits: boolean;
  readonly filterOptions: FilterOptions;
}

/** How one caller's defaults differ from another's. */
export interface Habits {
  /** Fit even when a, sigma and psi are all given. */
  readonly alwaysFits?: boolean;
  /** Let BIC decide on leverage, if the options do not. */
  readonly choosesLeverage?: boolean;
}

export const FIT_KEYS = [...REQUEST_KEYS, "engine", "tolerance", "backend", "onProgress", "signal"];

/** Other keys of the options are left alone. */
export function planOf(options: AnalysisOptions, { alwaysFits = false, choosesLeverage }: Habits = {}): Plan {
  const asked = requestOf(options);
  const fits = alwaysFits || !isGivenInFull(options, asked);
  const triesLeverage = fits && choosesLeverage && asked.method === "ml" && options.leverage === undefined;
  const { tolerance, maxOrder, exact, engine, backend, band } = options;
  const filterOptions = { tolerance, maxOrder, exact, engine, backend, band };
  settingsFrom(filterOptions, sketchOf(asked.held));
  return { request: triesLeverage ? requestOf({ ...options, leverage: "auto" }) : asked, fits, filterOptions };
}
