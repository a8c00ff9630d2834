// Each parameter's marginal: under the posterior's weighted draws, and under the prior.
import jStat from "jstat";
import { dot } from "../dot.ts";
import { measureOf } from "../model/measure.ts";
import { type SvModel, sketchOf } from "../model/model.ts";
import { PARAMETERS, type ParameterName } from "../model/parameters.ts";
import { weightedQuantiles } from "../weighted.ts";
import { coordinateOf, priorOf } from "./problem.ts";
import type { Posterior } from "./types.ts";

const SIGMA_NODES = 50;

export function summarizeDraws(draws: Posterior["draws"]): Pick<Posterior, "mean" | "standardDeviation" | "intervals"> {
  const weights = draws.map(({ weight }) => weight);
  const marginals = Object.keys(draws[0].model).map((name) => {
    const values = draws.map(({ model }) => model[name as ParameterName] as number);
    const [lower, upper] = weightedQuantiles(values, weights, [0.025, 0.975]);
    // About the first value and in units of the range, so that a held one is exact and no square underflows.
    const unit = upper - lower || 1;
    const moved = values.map((value) => (value - values[0]) / unit);
    const mean = dot(weights, moved);
    const variance = dot(
      weights,
      moved.map((value) => (value - mean) ** 2),
    );
    return { name, mean: values[0] + unit * mean, deviation: unit * Math.sqrt(variance), interval: { lower, upper } };
  });
  const keyed = <Keyed>(pick: (marginal: (typeof marginals)[number]) => unknown): Keyed =>
    Object.fromEntries(marginals.map((marginal) => [marginal.name, pick(marginal)])) as Keyed;
  return {
    mean: keyed(({ mean }) => mean),
    standardDeviation: keyed(({ deviation }) => deviation),
    intervals: keyed(({ interval }) => interval),
  };
}

/** The prior's density of one parameter. The leverage's depends on sigma, which follows its own prior unless it is held. */
export function priorDensity(
  { priorUnit, mean, standardDeviation }: Posterior,
  name: ParameterName,
): (value: number) => number {
  const ofSigma = coordinateOf("sigma");
  const models = Array.from({ length: SIGMA_NODES }, (_, j): SvModel => {
    const coordinate = jStat.normal.inv((j + 0.5) / SIGMA_NODES, ofSigma.start, ofSigma.deviation);
    return sketchOf({ sigma: standardDeviation.sigma > 0 ? ofSigma.back(coordinate, mean) : mean.sigma });
  });
  const { of } = coordinateOf(name);
  const { start, deviation } = priorOf(name, !!measureOf(mean));
  const unit = PARAMETERS[name].hasUnit ? priorUnit : 1;
  const step = 1e-6 * (standardDeviation[name] as number);
  return (value) =>
    models.reduce((total, model) => {
      const [here, ahead] = [value, value + step].map((own) => of(own / unit, model));
      return total + ((jStat.normal.pdf(here, start, deviation) * (ahead - here)) / step / SIGMA_NODES || 0);
    }, 0);
}
