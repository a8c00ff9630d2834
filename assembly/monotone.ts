/**
 * A rational quadratic that rises from 0 to 1 as t does, with the given positive slopes at its ends.
 * It is exact for a function like 1 / t, as in a tail.
 */
// @inline
export function monotoneBetween(t: number, firstSlope: number, lastSlope: number): number {
  return (t * (t + firstSlope * (1 - t))) / (1 + (firstSlope + lastSlope - 2) * t * (1 - t));
}
