// Simulated futures, for the figures that have no closed form.
import { MASSES, MAX_SPACING, MEAN_SCALE, ORIGIN, SPACING } from "../../assembly/grid/layout.ts";
import type { Backend } from "../backend/backend.ts";
import type { Belief } from "../filter/belief.ts";
import { designOf, listOf, POINT } from "../filter/grid-design.ts";
import type { SvModel } from "../model/model.ts";
import type { VolatilityProcess } from "../model/rational-model.ts";
import { partsOf } from "../rational/distribution.ts";
import { drawerOf, type Uniform } from "../rational/draw.ts";
import { StudentT } from "../rational/student.ts";

export interface Origin {
  readonly backend: Backend;
  readonly process: VolatilityProcess;
  /** The step of the first return ahead, and the belief about its state. */
  readonly step: number;
  readonly predicted: Belief;
  /** The model, if it has leverage. */
  readonly leveraged: SvModel | undefined;
}

export interface Futures {
  /** The summed return of each path. */
  readonly sums: Float64Array;
  /** With leverage: for each step ahead, the volatility of each path. */
  readonly volatilities: Float64Array[];
}

/** A path's filter only scales its returns, for which three digits will do. */
const ROUGH = { aliasing: 1e-2, negligible: 1e-6 };
const MAX_START_POINTS = 2000;

/** Filters one path after another in the heap, and gives what each return adds to the next state. */
function pathFilter({ backend, predicted }: Origin, model: SvModel): (step: number, y: number) => number {
  const { kernels } = backend;
  const design = designOf(model, ROUGH);
  const { density } = predicted;
  const [first, last] = [ROUGH.negligible, 1 - ROUGH.negligible].map((p) => density.quantile(p));
  const spacing = Math.max(design[MAX_SPACING], (last - first) / MAX_START_POINTS);
  const masses = Array.from(
    { length: Math.ceil((last - first) / spacing) + 1 },
    (_, i) => spacing * density.pdf(first + i * spacing),
  );
  const start = POINT.slice(0, MASSES).with(ORIGIN, first).with(SPACING, spacing).concat(masses);
  const [designList, startList, noise] = [design, start, listOf(StudentT.standardized(model.dofW))].map((list) =>
    backend.put(list),
  );
  let [current, spare, shift] = [kernels.allocateLattice(), kernels.allocateLattice(), 0];
  return (step, y) => {
    const scaled = (y - model.mean) / model.psi;
    if (step === 0) kernels.gridWeigh(designList, startList, scaled, spare);
    else kernels.gridUpdate(designList, current, model.a, shift, noise, scaled, spare);
    [current, spare] = [spare, current];
    shift = (model.leverage * scaled) / backend.heap()[current + MEAN_SCALE];
    return shift;
  };
}

export function simulateFutures(origin: Origin, horizon: number, paths: number, uniform: Uniform): Futures {
  const { backend, process, step, predicted, leveraged } = origin;
  const stages = Array.from({ length: horizon }, (_, h) => {
    const { volatility, noise } = process.observationAt(step + h);
    const transition = h + 1 < horizon ? process.transitionAt(step + h) : undefined;
    return {
      volatility,
      drawU: drawerOf(partsOf(noise).form),
      a: transition?.a ?? 0,
      drawW: transition && drawerOf(partsOf(transition.noise).form),
    };
  });
  const { nodes, masses } = predicted.quadrature(stages[0].volatility);
  const sums = new Float64Array(paths);
  const volatilities = leveraged ? stages.map(() => new Float64Array(paths)) : [];
  backend.scoped(() => {
    const feedback = leveraged && pathFilter(origin, leveraged);
    for (let path = 0, node = 0, passed = masses[0]; path < paths; path++) {
      // One start from each of as many equally likely slices as there are paths.
      for (const slice = (path + uniform()) / paths; passed < slice && node + 1 < nodes.length; )
        passed += masses[++node];
      let state = nodes[node];
      for (let h = 0; h < horizon; h++) {
        const { volatility, drawU, a, drawW } = stages[h];
        const scale = volatility.at(state);
        const y = process.mean + scale * drawU(uniform);
        sums[path] += y;
        if (leveraged) volatilities[h][path] = scale;
        if (drawW) state = a * state + (feedback ? feedback(h, y) : 0) + drawW(uniform);
      }
      if (!Number.isFinite(sums[path]))
        throw new RangeError("a simulated path overflows; the model's tails are too heavy for this horizon");
    }
  });
  return { sums, volatilities };
}
