// The door of an analysis: its options are checked here, once, before any work.
import { type FitRequest, isGivenInFull, REQUEST_KEYS, requestOf } from "../estimate/request.ts";
import type { Fit, FitOptions, Posterior } from "../estimate/types.ts";
import { settingsFrom } from "../filter/options.ts";
import type { FilterOptions } from "../filter/types.ts";
import { completed, type SvModel, sketchOf } from "../model/model.ts";

/** What came of taking the options from a saved fit. */
interface Remarks {
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

export type AnalysisOptions = Omit<FitOptions, "onProgress" | "signal" | "realized"> &
  Omit<FilterOptions, "densities" | keyof FitOptions> & {
    /** The posterior of an earlier fit, to average the forecast over. */
    readonly posterior?: Posterior | undefined;
    /** @internal */
    readonly remarks?: Remarks | undefined;
  };

/** Plain data, so that it can go to a thread. */
export interface Plan {
  readonly request: FitRequest;
  /** If not, the parameters are those held and the defaults. */
  readonly fits: boolean;
  readonly filterOptions: FilterOptions;
  /** That of an earlier fit, whose model this plan holds. */
  readonly posterior?: Posterior;
  readonly remarks?: Remarks;
  /** Whether the model lacks leverage only because nobody has thought of it. */
  readonly overlooksLeverage: boolean;
}

/** How one caller's defaults differ from another's. */
export interface Habits {
  /** Fit even when a, sigma and psi are all given. */
  readonly alwaysFits?: boolean;
  /** Let BIC decide on leverage, if the options do not. */
  readonly choosesLeverage?: boolean;
  readonly skipsUncertainty?: boolean;
}

export const FIT_KEYS = [...REQUEST_KEYS, "realized", "engine", "tolerance", "backend", "onProgress", "signal"];

/** Other keys of the options are left alone. */
export function planOf(
  options: AnalysisOptions,
  { alwaysFits = false, choosesLeverage, skipsUncertainty }: Habits = {},
): Plan {
  const asked = requestOf(options);
  const fits = alwaysFits || !isGivenInFull(options, asked);
  const triesLeverage =
    fits &&
    choosesLeverage &&
    asked.method === "ml" &&
    !asked.free.includes("leverage") &&
    options.leverage === undefined;
  const { tolerance, maxOrder, exact, engine, backend, band, level } = options;
  const filterOptions = { tolerance, maxOrder, exact, engine, backend, band, level, calibration: asked.calibration };
  settingsFrom(filterOptions, sketchOf(asked.held));
  const request = { ...(triesLeverage ? requestOf({ ...options, leverage: "auto" }) : asked), skipsUncertainty };
  const overlooksLeverage = !triesLeverage && options.preset === undefined && options.leverage === undefined;
  return { request, fits, filterOptions, overlooksLeverage, posterior: options.posterior, remarks: options.remarks };
}

/** The options that hold every parameter of the model, so that no preset adds to it. */
export function optionsOfFit({ model, calibration }: Pick<Fit, "model" | "calibration">): AnalysisOptions {
  return { realizedScale: "none", ...completed(model), calibration };
}

/** The plan that only filters, at this model and without calibration. */
export function givenPlan({ request, filterOptions }: Plan, model: SvModel): Plan {
  return {
    request: { ...request, held: model, takesSampleMean: false },
    fits: false,
    filterOptions: { ...filterOptions, calibration: 0 },
    overlooksLeverage: false,
  };
}
