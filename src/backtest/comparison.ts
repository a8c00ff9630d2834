// Diebold and Mariano's test that two models forecast equally well.
import { sumOf } from "../dot.ts";
import { autocorrelationsOf, chiSquareTest, type TestResult } from "../forecast/statistics.ts";
import { type Losses, lossesOf, type ScoredForecast } from "./scores.ts";

/** A test for each loss. A positive statistic favours ratvol; the p-value is two-sided. Null where a loss does not exist. */
export type Comparison = { readonly [Name in keyof Losses]: TestResult | null };

/** The mean gap over Newey and West's standard error, with their rule for the number of lags. */
function testGaps(gaps: readonly number[]): TestResult | null {
  const count = gaps.length;
  const mean = sumOf(gaps) / count;
  const lags = Math.min(count - 1, Math.floor(4 * (count / 100) ** (2 / 9)));
  const weighted = autocorrelationsOf(gaps, lags).map(
    (value, lag) => (lag === 0 ? 1 : 2) * (1 - lag / (lags + 1)) * value,
  );
  const variance = (sumOf(gaps.map((gap) => (gap - mean) ** 2)) / count) * sumOf(weighted);
  const statistic = mean / Math.sqrt(variance / count);
  return Number.isFinite(statistic) ? { statistic, pValue: chiSquareTest(statistic * statistic, 1).pValue } : null;
}

export function dieboldMariano(
  returns: readonly number[],
  ours: readonly ScoredForecast[],
  theirs: readonly ScoredForecast[],
  level: number,
): Comparison {
  const [own, other] = [ours, theirs].map((forecasts) => lossesOf(returns, forecasts, level));
  const test = (name: keyof Losses): TestResult | null => testGaps(other[name].map((loss, t) => loss - own[name][t]));
  return { logScore: test("logScore"), quantileLoss: test("quantileLoss"), jointLoss: test("jointLoss") };
}
