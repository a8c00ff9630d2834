import type { Backend } from "../backend/backend.ts";
import { loadBackend } from "../backend/load.ts";
import { checkChoice, checkKeys, checkNumber, checkProbability } from "../checks.ts";
import type { LinearModel } from "../model/linear-model.ts";
import type { SvModel } from "../model/model.ts";
import type { RationalModel } from "../model/rational-model.ts";
import { convolve, type Limits } from "../rational/convolve.ts";
import { convolveDense, convolveExactly, EXACT_LIMITS } from "../rational/convolve-dense.ts";
import { partsOf } from "../rational/distribution.ts";
import type { RationalDensity } from "../rational/rational-density.ts";
import type { Belief } from "./belief.ts";
import { RationalBelief } from "./rational-belief.ts";
import type { EngineName, FilterOptions } from "./types.ts";

export const DEFAULT_TOLERANCE = 0.02;
export const ENGINES: readonly EngineName[] = ["pole-zero", "state-space"];
const MIN_TOLERANCE = 1e-4;

export interface Settings {
  readonly backend: Backend;
  readonly engine: EngineName;
  readonly exact: boolean;
  readonly limits: Limits;
  readonly band: number | undefined;
  readonly densities: boolean;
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

export function settingsFrom(options: FilterOptions, model: Model): Settings {
  checkKeys("the filter's options", options, [
    "tolerance",
    "maxOrder",
    "exact",
    "engine",
    "backend",
    "band",
    "densities",
  ]);
  const { exact = false, engine = exact ? "state-space" : "pole-zero", backend, band, densities = false } = options;
  checkChoice("engine", engine, ENGINES);
  if (checkChoice("exact", exact, [true, false])) {
    if (engine !== "state-space")
      throw new RangeError(`the exact filter needs the engine "state-space", but it is "${engine}"`);
    if (options.tolerance !== undefined || options.maxOrder !== undefined) {
      throw new RangeError("the exact filter truncates nothing, so it takes no tolerance and no maxOrder");
    }
  }
  return {
    backend: loadBackend(backend),
    engine,
    exact,
    limits: exact ? EXACT_LIMITS : limitsFrom(options, model),
    band: band === undefined ? undefined : checkProbability("band", band),
    densities: checkChoice("densities", densities, [true, false]),
  };
}

export function startingBelief({ backend, engine, exact, limits }: Settings, initial: RationalDensity): Belief {
  const dense = exact
    ? convolveExactly("the exact filter's order grows at every step, so give a tolerance for a longer series")
    : convolveDense;
  const { form, highestMoment } = partsOf(initial);
  return new RationalBelief(
    { backend, limits, convolution: engine === "pole-zero" ? convolve : dense },
    form,
    highestMoment,
  );
}
