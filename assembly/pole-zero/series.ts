// The Taylor series of a density's factor K in h, as convolve.ts defines it, at one point for each lane.
import { type Address, type int, LANES, type Lanes, loadLanes, splat, storeLanes, toReal } from "../primitives.ts";

/** One complex term of a series, for every lane. */
export const TERM: int = 2 * LANES;

/** Completes the Taylor series of K in h from its first term: k K_k = sum_j P_j K_(k-j). Clears the sums P. */
export function seriesFromPowerSums(sums: Address, series: Address, terms: int): void {
  for (let k = 1; k < terms; k++) {
    let re = splat(0);
    let im = splat(0);
    for (let j = 1; j <= k; j++) {
      const sumRe = loadLanes(sums + j * TERM);
      const sumIm = loadLanes(sums + j * TERM + LANES);
      const earlierRe = loadLanes(series + (k - j) * TERM);
      const earlierIm = loadLanes(series + (k - j) * TERM + LANES);
      re += sumRe * earlierRe - sumIm * earlierIm;
      im += sumRe * earlierIm + sumIm * earlierRe;
    }
    const inverse = splat(1 / toReal(k));
    storeLanes(series + k * TERM, re * inverse);
    storeLanes(series + k * TERM + LANES, im * inverse);
  }
  for (let i = 0; i < terms * TERM; i += LANES) storeLanes(sums + i, splat(0));
}

/** The squared norm of series / h^r, from its terms in the orthogonal Laguerre basis. Destroys the series. */
export function principalNorm(series: Address, terms: int, width: number): Lanes {
  for (let k = 1; k < terms; k++) {
    for (let at = series + k * TERM + LANES; at >= series + TERM; at -= LANES) {
      storeLanes(at, loadLanes(at) - loadLanes(at - TERM));
    }
  }
  let total = splat(0);
  for (let at = series; at < series + terms * TERM; at += LANES) total += loadLanes(at) * loadLanes(at);
  return splat(4 * Math.PI * width) * total;
}
