// The filter that runs beside each simulated path of a forecast, to give its feedback.
import { GRID_SPACING } from "../../../assembly/grid/layout.ts";
import { type Carried, feedbackList } from "../../model/feedback.ts";
import type { SvModel } from "../../model/model.ts";
import { initialSpread } from "../../model/state-equation.ts";
import type { Density } from "../../rational/density.ts";
import { StudentT } from "../../rational/student.ts";
import type { VolatilityFilter } from "../volatility-filter.ts";
import { designOf, latticeOf, listOf, POINT } from "./design.ts";

/** A path's filter only scales its returns, for which three digits will do. */
const ROUGH = { aliasing: 1e-2, negligible: 1e-5 };
const MAX_START_POINTS = 2000;

/** Takes the return `step` periods into a path, where 0 begins a new path. The list that it gives is reused. */
export type PathFilter = (step: number, y: number, realized: number) => Carried;

function onLattice(density: Density, finest: number): number[] {
  const [first, last] = [ROUGH.negligible, 1 - ROUGH.negligible].map((p) => density.quantile(p));
  const spacing = Math.max(finest, (last - first) / MAX_START_POINTS);
  const length = Math.ceil((last - first) / spacing) + 1;
  return latticeOf(
    first,
    spacing,
    Array.from({ length }, (_, i) => spacing * density.pdf(first + i * spacing)),
  );
}

/** Every path starts where the filter stands. Its own filter lives in the heap, so call this within a scope. */
export function pathFilter({
  model,
  filtered,
  carried: start,
  settings: { backend },
}: VolatilityFilter<SvModel>): PathFilter {
  const { kernels } = backend;
  const designList = designOf(model, ROUGH);
  const source = backend.put(filtered ? onLattice(filtered, designList[GRID_SPACING]) : POINT);
  const design = backend.put(designList);
  const parameters = backend.put(feedbackList(model));
  const noise = backend.put(listOf(StudentT.standardized(model.dofW)));
  const firstNoise = filtered ? noise : backend.put(listOf(initialSpread(model.a)));
  const carried = backend.put(start);
  const lattices = [kernels.allocateLattice(), kernels.allocateLattice()];
  const result = [...start];
  return (step, y, realized) => {
    if (step === 0) backend.heap().set(start, carried);
    const from = step === 0 ? source : lattices[1 - (step & 1)];
    kernels.gridStep(
      design,
      parameters,
      from,
      model.a,
      step === 0 ? firstNoise : noise,
      carried,
      y,
      realized,
      lattices[step & 1],
    );
    const heap = backend.heap();
    for (let k = 0; k < result.length; k++) result[k] = heap[carried + k];
    return result;
  };
}
