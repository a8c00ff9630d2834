import type { Backend } from "../backend/backend.ts";
import { loadBackend } from "../backend/load.ts";
import { checkChoice, checkKeys, checkNumber, checkProbability } from "../checks.ts";
import type { LinearModel } from "../model/linear-model.ts";
import type { SvModel } from "../model/model.ts";
import type { RationalModel } from "../model/rational-model.ts";
import { checkLevel } from "../model/return-distribution.ts";
import type { Limits } from "../rational/convolve.ts";
import { EXACT_LIMITS } from "../rational/convolve-dense.ts";
import { calibrationRate } from "./calibration.ts";
import type { EngineName, FilterOptions } from "./types.ts";

export const DEFAULT_TOLERANCE = 0.02;
export const ENGINES: readonly EngineName[] = ["pole-zero", "state-space", "grid"];
/** The options that say how to filter, which everything that runs a filter takes. */
export const ENGINE_KEYS = ["tolerance", "maxOrder", "exact", "engine", "backend"];
export const FILTER_KEYS = [...ENGINE_KEYS, "band", "densities", "calibration", "level"];
export const DEFAULT_LEVEL = 0.01;
export const DEFAULT_BAND = 0.9;
const MIN_TOLERANCE = 1e-4;

export interface Settings {
  /** The options as they came, but for the backend and a calibration that does nothing. */
  readonly given: FilterOptions;
  readonly backend: Backend;
  readonly engine: EngineName;
  readonly exact: boolean;
  /** The model, if the engine is the grid. */
  readonly gridModel: SvModel | undefined;
  readonly limits: Limits;
  readonly band: number | undefined;
  readonly densities: boolean;
  readonly calibration: number;
  readonly level: number;
}

type Model = SvModel | RationalModel | LinearModel;

function checkMaxOrder(maxOrder: unknown, model: Model): number {
  const [codegree, cause] =
    "dofW" in model
      ? [model.dofW + 1, `when dofW is ${model.dofW}`]
      : [(typeof model.stateNoise === "function" ? model.stateNoise(0) : model.stateNoise).codegree, "of stateNoise"];
  const allowed = `a whole number of at least ${codegree / 2}, the order of the tails ${cause}`;
  return checkNumber("maxOrder", maxOrder, allowed, (order) => Number.isInteger(order) && 2 * order >= codegree);
}

function limitsFrom(options: FilterOptions, model: Model): Limits {
  const { tolerance = DEFAULT_TOLERANCE, maxOrder } = options;
  const allowed = `a number from ${MIN_TOLERANCE} to below 1 (0.02 is 2%)`;
  return {
    tolerance: checkNumber("tolerance", tolerance, allowed, (value) => value >= MIN_TOLERANCE && value < 1),
    maxOrder: maxOrder === undefined ? Infinity : checkMaxOrder(maxOrder, model),
    fillsOrder: maxOrder !== undefined && options.tolerance === undefined,
  };
}

function checkGridModel(model: Model, { maxOrder }: FilterOptions): SvModel {
  if ("kind" in model)
    throw new RangeError(`the engine "grid" takes only an svModel; leave the engine out for a ${model.kind}Model`);
  if (maxOrder !== undefined)
    throw new RangeError('the engine "grid" takes no maxOrder; a looser tolerance gives it fewer points');
  return model;
}

export function settingsFrom(options: FilterOptions, model: Model): Settings {
  checkKeys("the filter's options", options, FILTER_KEYS);
  const { exact = false, engine = exact ? "state-space" : "pole-zero", backend, band, densities = false } = options;
  checkChoice("engine", engine, ENGINES);
  if (checkChoice("exact", exact, [true, false])) {
    if (engine !== "state-space")
      throw new RangeError(`the exact filter needs the engine "state-space", but it is "${engine}"`);
    if (options.tolerance !== undefined || options.maxOrder !== undefined) {
      throw new RangeError("the exact filter truncates nothing, so it takes no tolerance and no maxOrder");
    }
  }
  const { calibration: given, level = DEFAULT_LEVEL, ...others } = options;
  const calibration = calibrationRate({ calibration: given });
  if (calibration > 0 && "kind" in model && model.kind === "linear")
    throw new RangeError("a linear model has no value at risk to calibrate");
  return {
    given: { ...others, backend: undefined, ...(calibration > 0 && { calibration, level }) },
    calibration,
    level: checkLevel(level),
    backend: loadBackend(backend),
    engine,
    exact,
    gridModel: engine === "grid" ? checkGridModel(model, options) : undefined,
    limits: exact ? EXACT_LIMITS : limitsFrom(options, model),
    band: band === undefined ? undefined : checkProbability("band", band),
    densities: checkChoice("densities", densities, [true, false]),
  };
}
