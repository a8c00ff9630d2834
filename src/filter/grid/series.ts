// The likelihood of a whole series on the grid, in one call of the kernels.
import type { Backend } from "../../backend/backend.ts";
import { feedbackFor, feedbackList } from "../../model/feedback.ts";
import { measureOf } from "../../model/measure.ts";
import type { SvModel } from "../../model/model.ts";
import { initialSpread } from "../../model/state-equation.ts";
import { StudentT } from "../../rational/student.ts";
import type { Observations } from "../run.ts";
import { designOf, listOf, POINT, type Resolution } from "./design.ts";

/** Each return's log density. If one is out of the grid's reach, their sum is not finite. */
export function logDensitiesOnGrid(
  backend: Backend,
  model: SvModel,
  { returns, realized = [] }: Observations,
  resolution: Resolution,
): number[] {
  return backend.scoped(() => {
    const logDensities = backend.kernels.allocate(returns.length);
    backend.kernels.gridSeries(
      backend.put(designOf(model, resolution)),
      backend.put(feedbackList(model)),
      backend.put(POINT),
      backend.put(listOf(initialSpread(model.a))),
      model.a,
      backend.put(listOf(StudentT.standardized(model.dofW))),
      backend.put(feedbackFor(backend, model).start),
      backend.put(returns),
      backend.put(measureOf(model) ? realized : []),
      logDensities,
    );
    return backend.take(logDensities);
  });
}
