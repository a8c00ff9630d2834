// The textbook distributions and tests behind the diagnostics and the backtest.
import jStat from "jstat";

/** The outcome of a statistical test. */
export interface TestResult {
  /** The test's statistic. */
  readonly statistic: number;
  /** The chance of a larger statistic if the model is right. Below 1e-15 it is 0. */
  readonly pValue: number;
}

/**
 * The earlier name of {@link TestResult}.
 *
 * @deprecated Use `TestResult`.
 */
export type Test = TestResult;

/** Below this jStat's quantile loses its digits. */
const FAR_TAIL = 1e-9;

/** The normal quantile of p, which is at most a half. */
export function lowerNormalQuantile(p: number): number {
  if (p > FAR_TAIL) return jStat.normal.inv(p, 0, 1);
  // Solves p = density(z) / z times the series 1 - 1/z^2 + 3/z^4 - ..., which gives z to 1e-6 out here.
  let z = Math.sqrt(-2 * Math.log(Math.max(p, Number.MIN_VALUE)));
  for (let round = 0; round < 8; round++) {
    const q = 1 / (z * z);
    const series = 1 - q * (1 - 3 * q * (1 - 5 * q * (1 - 7 * q * (1 - 9 * q))));
    z = Math.sqrt(-2 * (Math.log(Math.max(p, Number.MIN_VALUE)) + Math.log((z * Math.sqrt(2 * Math.PI)) / series)));
  }
  return -z;
}

export function chiSquareTest(statistic: number, dof: number): TestResult {
  return { statistic, pValue: statistic > 0 ? Math.max(0, 1 - jStat.chisquare.cdf(statistic, dof)) : 1 };
}

/** Autocorrelations by lag, from 0. Those of a constant are 0. */
export function autocorrelationsOf(values: readonly number[], lags: number): number[] {
  const mean = values.reduce((a, b) => a + b) / values.length;
  const covariance = (lag: number): number =>
    values.reduce((total, value, t) => (t < lag ? 0 : total + (value - mean) * (values[t - lag] - mean)), 0);
  const variance = covariance(0);
  return Array.from({ length: lags + 1 }, (_, lag) => (variance > 0 ? covariance(lag) / variance : 0));
}

/** Ljung and Box's test that the first `lags` autocorrelations are zero. */
export function ljungBox(values: readonly number[], lags: number): TestResult {
  const count = values.length;
  const terms = autocorrelationsOf(values, lags).map(
    (value, lag) => (count * (count + 2) * value ** 2) / (count - lag),
  );
  return chiSquareTest(
    terms.slice(1).reduce((a, b) => a + b),
    lags,
  );
}
