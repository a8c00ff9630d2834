// A whole series on the grid in one call of the kernels. A step takes less time than the recursion's objects
// do until the compiler has warmed to them. The numbers are those of the online filter, to the last digit.
import {
  STEP_ERROR,
  STEP_FIELDS,
  STEP_MEAN,
  STEP_NEXT_SCALE,
  STEP_POINTS,
  STEP_SCALE,
} from "../../assembly/grid/layout.ts";
import type { SvModel } from "../model/model.ts";
import { DOF_INITIAL } from "../model/state-equation.ts";
import { resolutionFor, runOnGrid } from "./grid-design.ts";
import { ReturnWarnings } from "./return-warnings.ts";
import { scalePolynomials } from "./scale-moments.ts";
import type { FilterResult, FilterStep } from "./types.ts";
import { LARGEST_RETURN, momentsOfReturn, type VolatilityFilter } from "./volatility-filter.ts";
import { EngineWarnings } from "./warnings.ts";

/** The kernels' heap never shrinks, and a longer series gives the compiler time enough. */
const LONGEST = 100_000;

/** Whether no return is missing or refused, and every moment exists, so that the recursion has nothing to decide. */
function isPlain({ psi, mean, dofW, degree }: SvModel, returns: readonly number[]): boolean {
  const hasMoments = 2 * degree < Math.min(dofW, DOF_INITIAL);
  return (
    hasMoments &&
    returns.length > 0 &&
    returns.length <= LONGEST &&
    returns.every((y) => Math.abs(y - mean) / psi <= LARGEST_RETURN)
  );
}

/** What a new filter would make of the returns. Undefined if it must take them itself. */
export function filterOnGrid(filter: VolatilityFilter, returns: readonly number[]): FilterResult | undefined {
  const { settings, label, process, backend, engine } = filter;
  const model = settings.gridModel;
  if (!model || settings.band !== undefined || settings.densities || !isPlain(model, returns)) return undefined;
  const polynomials = scalePolynomials(model, process.transitionAt(0).noise);
  const resolution = resolutionFor(settings.limits.tolerance);
  const { logDensities, steps } = runOnGrid(settings.backend, model, returns, resolution, polynomials);

  const { psi, mean } = model;
  const observation = process.observationAt(0);
  const meanSize = observation.noise.absMoment(1);
  const [ofEngine, ofReturns] = [new EngineWarnings(settings, label), new ReturnWarnings(psi, label)];
  const rows: FilterStep[] = [];
  let logLikelihood = 0;
  for (let t = 0, at = 0, { expectedAbsReturn } = filter.nextStep; t < returns.length; t++, at += STEP_FIELDS) {
    const row = {
      logDensity: logDensities[t],
      volatility: psi * steps[at + STEP_SCALE],
      expectedAbsReturn,
      stateMean: steps[at + STEP_MEAN],
      stateVariance: steps[at + STEP_MEAN + 1],
      order: steps[at + STEP_POINTS],
      errorBound: steps[at + STEP_ERROR],
    };
    // The filter itself names the step that is out of the grid's reach.
    if (!Number.isFinite(row.logDensity + row.volatility)) return undefined;
    rows.push(row);
    logLikelihood += row.logDensity;
    ofEngine.inspect(t, { belief: row, errorBound: row.errorBound });
    ofReturns.inspect(t, returns[t] - mean, row, psi);
    expectedAbsReturn = psi * steps[at + STEP_NEXT_SCALE] * meanSize;
  }
  const nextStep = Object.freeze(momentsOfReturn(observation, steps.slice(STEP_NEXT_SCALE - STEP_FIELDS)));
  return {
    logLikelihood,
    rows,
    nextStep,
    warnings: [...ofEngine.messages(), ...ofReturns.messages()],
    backend,
    engine,
  };
}
