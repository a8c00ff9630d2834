// The return summed over the horizon, and the spread of any weighted sum of the returns' surprises.
import { type Measured, meanOf, quantileOf } from "./sample-statistics.ts";
import type { ForecastStep, SummedReturn } from "./types.ts";

/** With fewer paths beyond the value at risk, neither it nor its error means much. */
export const FEWEST_IN_TAIL = 10;

/**
 * The standard deviation of a weighted sum of surprises: each return less its own centre. They are uncorrelated if U has
 * mean zero. The rows share their paths, so their errors add up.
 */
export function spreadOfSurprises(rows: readonly ForecastStep[], weights: readonly number[]): Measured {
  const used = rows.flatMap((row, h) => (weights[h] ? [{ row, weight: Math.abs(weights[h]) }] : []));
  const value = Math.hypot(...used.map(({ row, weight }) => weight * row.standardDeviation));
  const errorOf = ({ row, weight }: (typeof used)[number]): number =>
    weight * weight * (row.standardDeviation / value) * (row.standardErrors?.standardDeviation ?? 0);
  return { value, error: value === Infinity ? Infinity : used.reduce((total, term) => total + errorOf(term), 0) };
}

export function spreadOfSample(sums: Float64Array): Measured {
  const mean = meanOf(sums).value;
  const variance = meanOf(sums, (sum) => (sum - mean) ** 2);
  return { value: Math.sqrt(variance.value), error: variance.error / (2 * Math.sqrt(variance.value)) };
}

export function sumOfOne({ standardDeviation, valueAtRisk, expectedShortfall }: ForecastStep): SummedReturn {
  return { standardDeviation, valueAtRisk, expectedShortfall, standardErrors: null };
}

export function summedReturn(
  rows: readonly ForecastStep[],
  sums: Float64Array,
  level: number,
  spread: Measured,
): SummedReturn {
  const standardDeviation = spread.value;
  if (Math.min(level, 1 - level) * sums.length < FEWEST_IN_TAIL)
    return { standardDeviation, valueAtRisk: null, expectedShortfall: null, standardErrors: null };
  const quantile = quantileOf(sums.sort(), level);
  const hasMean = rows.every((row) => row.expectedShortfall < Infinity);
  const excess = hasMean
    ? meanOf(sums, (sum) => Math.max(0, quantile.value - sum) / level)
    : { value: Infinity, error: Infinity };
  return {
    standardDeviation,
    valueAtRisk: -quantile.value,
    expectedShortfall: excess.value - quantile.value,
    standardErrors: { standardDeviation: spread.error, valueAtRisk: quantile.error, expectedShortfall: excess.error },
  };
}
