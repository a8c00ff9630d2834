import { checkReturns } from "../checks.ts";
import { type AbsReturnMoments, checkMomentOptions, describeAutocovariances, type MomentOptions } from "./moments.ts";

/**
 * The sample mean, variance and autocovariances of |Y|^power. Sums of products are divided by the
 * length T at every lag. Where NaN marks missing returns, the pairs that are present stand for all.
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
