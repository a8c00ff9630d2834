// The auto preset's forecasts out of sample, beside the baselines', with and without the day's range.
import { type Backtest, backtest } from "ratvol/backtest";
import { MODEL_LABELS, type ModelName } from "../src/backtest/types.ts";
import { printTable, type Row } from "./measure.ts";
import { sp500 } from "./series.ts";

function rowOf({ scores }: Backtest, name: ModelName, sees: string): Row {
  const own = scores[name];
  if (!own) throw new Error(`the backtest has no ${name}`);
  const { dieboldMariano: tests } = own;
  const leads = tests && [tests.logScore, tests.quantileLoss, tests.jointLoss];
  return {
    Sees: sees,
    Model: MODEL_LABELS[name],
    "Log score": own.meanLogScore.toFixed(4),
    "Quantile loss": own.quantileLoss.toFixed(5),
    "Joint loss": own.jointLoss?.toFixed(3) ?? "none",
    Violations: own.violations,
    Uncalibrated: own.uncalibrated.violations,
    "ratvol's leads": leads?.map((test) => test?.statistic.toFixed(1) ?? "none").join(", ") ?? "",
  };
}

export function benchForecasts(): void {
  const { returns, realized } = sp500();
  const withRange = backtest(returns, { preset: "auto", realized });
  const fromCloses = backtest(returns, { preset: "auto" });
  const expected = fromCloses.scores.ratvol.expectedViolations.toFixed(0);
  printTable(`The S&P 500's 1% value at risk on ${fromCloses.rows.length} days, with ${expected} violations due`, [
    ...(["ratvol", "egarchRange"] as const).map((name) => rowOf(withRange, name, "Bars")),
    ...(["ratvol", "gjr", "egarch", "garch", "ewma"] as const).map((name) => rowOf(fromCloses, name, "Closes")),
  ]);
}
