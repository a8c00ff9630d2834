// Simulated futures, for the figures that have no closed form.
import { CENTRE, FACTOR, SHIFT } from "../../assembly/model/feedback.ts";
import type { Belief } from "../filter/belief.ts";
import { pathFilter } from "../filter/grid/path-filter.ts";
import type { AnyVolatilityFilter, VolatilityFilter } from "../filter/volatility-filter.ts";
import { drawMeasure } from "../model/measure.ts";
import { noiseOf } from "../model/noise.ts";
import type { Uniform } from "../rational/draw.ts";

/** One return ahead, on each path. */
export interface SimulatedStep {
  readonly scales: Float64Array;
  readonly centres: Float64Array;
}

export interface Futures {
  /** The summed return of each path. */
  readonly sums: Float64Array;
  /** Empty unless they were asked for. */
  readonly steps: SimulatedStep[];
}

/** `predicted` is the belief about the first state ahead. */
export function simulateFutures(
  origin: AnyVolatilityFilter,
  predicted: Belief,
  { horizon, paths, keepsSteps }: { horizon: number; paths: number; keepsSteps: boolean },
  uniform: Uniform,
): Futures {
  const { process, steps, carried: start, settings } = origin;
  // Future days have a realized measure if past ones had.
  const measure = origin.usesMeasure ? process.observationAt(steps, start).measure : undefined;
  const stages = Array.from({ length: horizon }, (_, h) => {
    const { volatility, noise } = process.observationAt(steps + h, start);
    const transition = h + 1 < horizon ? process.transitionAt(steps + h) : undefined;
    return {
      volatility,
      drawU: noise.draw,
      a: transition?.a ?? 0,
      drawW: transition && noiseOf(transition.noise).draw,
    };
  });
  const { nodes, masses } = predicted.quadrature(stages[0].volatility);
  const sums = new Float64Array(paths);
  const kept = (keepsSteps ? stages : []).map(() => ({
    scales: new Float64Array(paths),
    centres: new Float64Array(paths),
  }));
  settings.backend.scoped(() => {
    const filter = process.feedback.step && pathFilter(origin as VolatilityFilter);
    for (let path = 0, node = 0, passed = masses[0]; path < paths; path++) {
      // One start from each of as many equally likely slices as there are paths.
      for (const slice = (path + uniform()) / paths; passed < slice && node + 1 < nodes.length; )
        passed += masses[++node];
      let state = nodes[node];
      let carried = start;
      for (let h = 0; h < horizon; h++) {
        const { volatility, drawU, a, drawW } = stages[h];
        const scale = carried[FACTOR] * volatility.at(state);
        const y = carried[CENTRE] + scale * drawU(uniform);
        sums[path] += y;
        if (keepsSteps) {
          kept[h].scales[path] = scale;
          kept[h].centres[path] = carried[CENTRE];
        }
        if (!drawW) break;
        if (filter) carried = filter(h, y, measure ? scale * drawMeasure(measure, uniform) : 0);
        state = a * state + carried[SHIFT] + drawW(uniform);
      }
      if (!Number.isFinite(sums[path]))
        throw new RangeError("a simulated path overflows; the model's tails are too heavy for this horizon");
    }
  });
  return { sums, steps: kept };
}
