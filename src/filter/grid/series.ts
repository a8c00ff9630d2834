// A whole series on the grid, in one call of the kernels.

import { SHIFT } from "../../../assembly/model/feedback.ts";
import type { Backend } from "../../backend/backend.ts";
import { sumOf } from "../../dot.ts";
import { type Carried, feedbackFor, feedbackList } from "../../model/feedback.ts";
import { measureOf } from "../../model/measure.ts";
import type { SvModel } from "../../model/model.ts";
import { DOF_INITIAL, initialSpread } from "../../model/state-equation.ts";
import { runToEnd } from "../../pausing.ts";
import { StudentT } from "../../rational/student.ts";
import { keepNothing, type Observations, runFilter, sliceOf } from "../run.ts";
import type { VolatilityFilter } from "../volatility-filter.ts";
import { snapshotOf } from "./belief.ts";
import { designOf, listOf, POINT, type Resolution } from "./design.ts";

/** All but the last return only lead up to a forecast, for which this is within about 1e-5 of the default. */
const LEAD_UP: Resolution = { aliasing: 2e-3, negligible: 1e-10 };

function runOnGrid(
  backend: Backend,
  model: SvModel,
  { returns, realized = [] }: Observations,
  resolution: Resolution,
): { logDensities: number[]; lattice: number[]; carried: Carried } {
  return backend.scoped(() => {
    const logDensities = backend.kernels.allocate(returns.length);
    const carried = backend.put(feedbackFor(backend, model).start);
    const lattice = backend.kernels.gridSeries(
      backend.put(designOf(model, resolution)),
      backend.put(feedbackList(model)),
      backend.put(POINT),
      backend.put(listOf(initialSpread(model.a))),
      model.a,
      backend.put(listOf(StudentT.standardized(model.dofW))),
      carried,
      backend.put(returns),
      backend.put(measureOf(model) ? realized : []),
      logDensities,
    );
    return { logDensities: backend.take(logDensities), lattice: backend.take(lattice), carried: backend.take(carried) };
  });
}

/** Each return's log density. If one is out of the grid's reach, their sum is not finite. */
export function logDensitiesOnGrid(
  backend: Backend,
  model: SvModel,
  observations: Observations,
  resolution: Resolution,
): number[] {
  return runOnGrid(backend, model, observations, resolution).logDensities;
}

/** What a new filter on the grid would hold after the series. It takes only the last return itself, and has no warnings of the others. */
export function snapshotOnGrid(
  filter: VolatilityFilter,
  observations: Observations,
): ReturnType<VolatilityFilter["snapshot"]> {
  const steps = observations.returns.length - 1;
  const before = sliceOf(observations, 0, steps);
  const { logDensities, lattice, carried } = runOnGrid(filter.settings.backend, filter.model, before, LEAD_UP);
  const logLikelihood = sumOf(logDensities);
  // Where the pass has failed, the filter starts afresh, and names the step.
  if (steps > 0 && Number.isFinite(logLikelihood)) {
    const filtered = snapshotOf(lattice, Math.min(filter.model.dofW, DOF_INITIAL) - 1);
    const last = { filtered, shift: carried[SHIFT], carried: [carried, carried] as const };
    const empty = filter.snapshot();
    const returnWarnings = { ...empty.returnWarnings, measured: before.realized?.filter((r) => r > 0).length };
    filter.restore({ ...empty, steps, logLikelihood, last, returnWarnings });
  }
  runToEnd(runFilter(filter, observations, keepNothing, filter.steps));
  return filter.snapshot();
}
