// Pareto-smoothed importance sampling (Vehtari, Simpson, Gelman, Yao and Gabry): the largest weights give way to the
// quantiles of a generalized Pareto law that is fitted to them. That law's shape says whether the weights can be trusted.
import { sumOf } from "../dot.ts";

export interface SmoothedWeights {
  /** They add up to one. */
  readonly weights: number[];
  /** The weights have fewer than 1 / shape moments. Above 0.7, no practical number of draws is enough. */
  readonly shape: number;
  readonly effectiveSampleSize: number;
}

/** The shape is drawn towards a half, as if by this many more values. */
const PRIOR_VALUES = 10;

/** Zhang and Stephens' estimate from rising excesses: a posterior mean of -shape / scale, over a grid. */
function fitPareto(excesses: readonly number[]): { shape: number; scale: number } {
  const count = excesses.length;
  const size = 30 + Math.floor(Math.sqrt(count));
  const quartile = excesses[Math.floor(count / 4 + 0.5) - 1];
  const shapeAt = (ratio: number): number => sumOf(excesses.map((excess) => Math.log1p(-ratio * excess))) / count;
  const ratios = Array.from(
    { length: size },
    (_, j) => 1 / excesses[count - 1] + (1 - Math.sqrt(size / (j + 0.5))) / (3 * quartile),
  );
  const logLikelihoods = ratios.map((ratio) => count * (Math.log(-ratio / shapeAt(ratio)) - shapeAt(ratio) - 1));
  const top = Math.max(...logLikelihoods);
  const weights = logLikelihoods.map((value) => Math.exp(value - top));
  const ratio = sumOf(ratios.map((own, j) => own * weights[j])) / sumOf(weights);
  const shape = shapeAt(ratio);
  return { shape: (count * shape + PRIOR_VALUES / 2) / (count + PRIOR_VALUES), scale: -shape / ratio };
}

/** At least one log weight must be finite. */
export function smoothWeights(logWeights: readonly number[]): SmoothedWeights {
  const top = logWeights.reduce((largest, value) => Math.max(largest, value));
  const raw = logWeights.map((value) => Math.exp(value - top));
  const tailLength = Math.ceil(Math.min(raw.length / 5, 3 * Math.sqrt(raw.length)));
  const [cut, ...tail] = [...raw.keys()].sort((i, j) => raw[i] - raw[j]).slice(-tailLength - 1);
  const { shape, scale } = fitPareto(tail.map((i) => raw[i] - raw[cut]));
  const isFitted = Number.isFinite(shape + scale);
  for (const [rank, i] of (isFitted ? tail : []).entries())
    raw[i] = Math.min(1, raw[cut] + (scale * Math.expm1(-shape * Math.log1p(-(rank + 0.5) / tailLength))) / shape);
  const total = sumOf(raw);
  const weights = raw.map((weight) => weight / total);
  // No law fits a tail whose weights are equal: all of them, or all but a few that dwarf the rest.
  const unfitted = raw[cut] > 0.5 ? 0 : 10;
  return {
    weights,
    shape: isFitted ? shape : unfitted,
    effectiveSampleSize: 1 / sumOf(weights.map((weight) => weight * weight)),
  };
}
