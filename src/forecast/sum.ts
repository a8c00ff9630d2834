// The return summed over the horizon.
import { type Measured, meanOf, quantileOf } from "./sample-statistics.ts";
import type { ForecastStep, SummedReturn } from "./types.ts";

/** With fewer paths beyond the value at risk, neither it nor its error means much. */
export const FEWEST_IN_TAIL = 10;

function spreadOf(rows: readonly ForecastStep[], sums: Float64Array, areUncorrelated: boolean): Measured {
  const value = Math.hypot(...rows.map((row) => row.standardDeviation));
  if (value === Infinity) return { value, error: Infinity };
  // The rows share their paths, so their errors add up.
  if (areUncorrelated)
    return {
      value,
      error: rows.reduce(
        (total, row) => total + (row.standardDeviation / value) * (row.standardErrors?.standardDeviation ?? 0),
        0,
      ),
    };
  const mean = meanOf(sums).value;
  const variance = meanOf(sums, (sum) => (sum - mean) ** 2);
  return { value: Math.sqrt(variance.value), error: variance.error / (2 * Math.sqrt(variance.value)) };
}

/** `areUncorrelated` holds if U has mean zero. */
export function summedReturn(
  rows: readonly ForecastStep[],
  sums: Float64Array,
  level: number,
  areUncorrelated: boolean,
): SummedReturn {
  const { value: standardDeviation, error } = spreadOf(rows, sums, areUncorrelated);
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
    standardErrors: { standardDeviation: error, valueAtRisk: quantile.error, expectedShortfall: excess.error },
  };
}
