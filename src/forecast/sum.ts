// The return summed over the horizon.
import { meanOf, quantileOf } from "./sample-statistics.ts";
import type { ForecastStep, SummedReturn } from "./types.ts";

/** With fewer paths beyond the value at risk, neither it nor its error means much. */
export const FEWEST_IN_TAIL = 10;

/** `areUncorrelated` holds if U has mean zero. */
export function summedReturn(
  rows: readonly ForecastStep[],
  sums: Float64Array,
  level: number,
  areUncorrelated: boolean,
): SummedReturn {
  const ofRows = Math.hypot(...rows.map((row) => row.standardDeviation));
  const standardDeviation =
    areUncorrelated || ofRows === Infinity ? ofRows : meanOf(sums).error * Math.sqrt(sums.length);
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
    standardErrors: { valueAtRisk: quantile.error, expectedShortfall: excess.error },
  };
}
