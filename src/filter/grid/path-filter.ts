// The filter that runs beside each simulated path of a forecast, to give its feedback.
import { MASSES, MAX_SPACING, MEAN_SCALE, ORIGIN, SPACING } from "../../../assembly/grid/layout.ts";
import { CENTRE, FACTOR } from "../../../assembly/model/feedback.ts";
import type { Backend } from "../../backend/backend.ts";
import { type Carried, feedbackList } from "../../model/feedback.ts";
import type { SvModel } from "../../model/model.ts";
import type { Density } from "../../rational/density.ts";
import { StudentT } from "../../rational/student.ts";
import { designOf, listOf, POINT } from "./design.ts";

/** A path's filter only scales its returns, for which three digits will do. */
const ROUGH = { aliasing: 1e-2, negligible: 1e-6 };
const MAX_START_POINTS = 2000;

/** Takes the return `step` periods into a path, where 0 begins a new path. The list that it gives is reused. */
export type PathFilter = (step: number, y: number) => Carried;

/** Every path starts from the state's `density` and from `start`. The filter lives in the heap, so call this within a scope. */
export function pathFilter(backend: Backend, model: SvModel, density: Density, start: Carried): PathFilter {
  const { kernels } = backend;
  const design = designOf(model, ROUGH);
  const [first, last] = [ROUGH.negligible, 1 - ROUGH.negligible].map((p) => density.quantile(p));
  const spacing = Math.max(design[MAX_SPACING], (last - first) / MAX_START_POINTS);
  const masses = Array.from(
    { length: Math.ceil((last - first) / spacing) + 1 },
    (_, i) => spacing * density.pdf(first + i * spacing),
  );
  const predicted = backend.put(POINT.slice(0, MASSES).with(ORIGIN, first).with(SPACING, spacing).concat(masses));
  const designList = backend.put(design);
  const parameters = backend.put(feedbackList(model));
  const noise = backend.put(listOf(StudentT.standardized(model.dofW)));
  const carried = backend.put(start);
  const lattices = [kernels.allocateLattice(), kernels.allocateLattice()];
  const result = [...start];
  return (step, y) => {
    const target = lattices[step & 1];
    if (step === 0) {
      backend.heap().set(start, carried);
      kernels.gridWeigh(designList, predicted, (y - start[CENTRE]) / start[FACTOR], target);
      kernels.feedBack(parameters, carried, y, start[FACTOR] * backend.heap()[target + MEAN_SCALE]);
    } else {
      kernels.gridStep(designList, parameters, lattices[1 - (step & 1)], model.a, noise, carried, y, target);
    }
    const heap = backend.heap();
    for (let k = 0; k < result.length; k++) result[k] = heap[carried + k];
    return result;
  };
}
