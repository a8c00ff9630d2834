import type { Backend } from "../backend/backend.ts";
import { loadBackend } from "../backend/load.ts";
import { checkChoice, checkKeys, checkNumber } from "../checks.ts";
import type { SvModel } from "../model/model.ts";
import type { Limits } from "../rational/convolve.ts";
import type { FilterOptions } from "./types.ts";

export const DEFAULT_TOLERANCE = 0.02;
const MIN_TOLERANCE = 1e-4;

export interface Settings {
  readonly backend: Backend;
  readonly limits: Limits;
  readonly band: number | undefined;
  readonly densities: boolean;
}

export function checkProbability(name: string, value: unknown): number {
  return checkNumber(name, value, "a probability strictly between 0 and 1, such as 0.9", (p) => p > 0 && p < 1);
}

function checkMaxOrder(maxOrder: unknown, model: SvModel): number {
  const least = (model.dofW + 1) / 2;
  const allowed = `a whole number of at least ${least}, the order of the tails when dofW is ${model.dofW}`;
  return checkNumber("maxOrder", maxOrder, allowed, (order) => Number.isInteger(order) && order >= least);
}

export function settingsFrom(options: FilterOptions, model: SvModel): Settings {
  checkKeys("the filter's options", options, ["tolerance", "maxOrder", "engine", "backend", "band", "densities"]);
  const { tolerance = DEFAULT_TOLERANCE, maxOrder, engine = "pole-zero", backend, band, densities = false } = options;
  checkChoice("engine", engine, ["pole-zero"]);
  const allowed = `a number from ${MIN_TOLERANCE} to below 1 (0.02 is 2%)`;
  checkNumber("tolerance", tolerance, allowed, (value) => value >= MIN_TOLERANCE && value < 1);

  return {
    backend: loadBackend(backend),
    limits: {
      tolerance,
      maxOrder: maxOrder === undefined ? Infinity : checkMaxOrder(maxOrder, model),
      fillsOrder: maxOrder !== undefined && options.tolerance === undefined,
    },
    band: band === undefined ? undefined : checkProbability("band", band),
    densities: checkChoice("densities", densities, [true, false]),
  };
}
