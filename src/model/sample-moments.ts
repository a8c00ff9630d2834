import { checkReturns } from "../checks.ts";
import { type AbsReturnMoments, checkMomentOptions, describeAutocovariances, type MomentOptions } from "./moments.ts";

/**
 * The sample mean, variance and autocovariances of |Y|^power. Sums of products are divided by the length of the series
 * at every lag. Where returns are missing, the pairs that are present stand for all.
 *
 * @param returns The returns, oldest first, in any unit. NaN is a missing return.
 * @param options The last lag and the power.
 * @returns The moments, as {@link absReturnMoments} gives them for a model.
 * @throws {RangeError} If there are no more observed returns than lags, some lag has no pair, or the sums overflow.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 * @example
 * ```js
 * import { sampleAbsReturnMoments } from "ratvol";
 *
 * console.log(sampleAbsReturnMoments([0.4, -1.9, 0, 2.6], { lags: 2, power: 2 }));
 * ```
 */
export function sampleAbsReturnMoments(returns: ArrayLike<number>, options: MomentOptions = {}): AbsReturnMoments {
  checkReturns(returns);
  const { lags, power } = checkMomentOptions(options);
  const sizes = Float64Array.from(returns, (y) => Math.abs(y) ** power);
  const observed = sizes.filter((size) => !Number.isNaN(size));
  if (observed.length <= lags) {
    throw new RangeError(`lags must be below the number of observed returns, ${observed.length}, but it is ${lags}`);
  }
  const mean = observed.reduce((total, size) => total + size, 0) / observed.length;
  const length = sizes.length;
  const autocovariances = Array.from({ length: lags + 1 }, (_, lag) => {
    let total = 0;
    let pairs = 0;
    for (let t = lag; t < length; t++) {
      if (Number.isNaN(sizes[t]) || Number.isNaN(sizes[t - lag])) continue;
      total += (sizes[t] - mean) * (sizes[t - lag] - mean);
      pairs++;
    }
    if (pairs === 0) throw new RangeError(`too many returns are missing: no two observed ones are ${lag} apart`);
    if (!Number.isFinite(total)) throw new RangeError(`the returns are too large: |Y|^${2 * power} overflows`);
    return ((total / pairs) * (length - lag)) / length;
  });
  return describeAutocovariances(mean, autocovariances);
}
