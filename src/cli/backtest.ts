import { labelOf } from "../analysis/analysis.ts";
import { backtesting } from "../backtest/backtest.ts";
import type { Scores } from "../backtest/scores.ts";
import type { Backtest, BacktestRow } from "../backtest/types.ts";
import { counted, percentOf, pValue, rounded } from "../format.ts";
import { describeSeries } from "../io/describe.ts";
import type { Series } from "../io/types.ts";
import { table } from "./describe.ts";
import { withFlagNames } from "./flag-names.ts";
import type { BacktestFlags } from "./flags.ts";
import { loadSeries } from "./input.ts";
import { seriesKeys } from "./keys.ts";
import { printCsv, printJson, printLines, printWarnings } from "./output.ts";
import { loadSavedFit, optionsFrom } from "./parameters.ts";
import { runWithProgress } from "./progress.ts";
import { dated } from "./rows.ts";

const MODELS = ["ratvol", "ewma", "garch"] as const;
const SAVED_FIT =
  "The parameters come from --model, so the test is out of sample only for returns that this fit has not seen.";

function describeBacktest(
  { level, window, scheme, refitEvery, scores, refits, rows }: Backtest,
  series: Series,
): string[] {
  const label = labelOf(series);
  const figures = (name: string, show: (score: Scores) => string): string[] => [
    name,
    ...MODELS.map((model) => show(scores[model])),
  ];
  return [
    `Out of sample: ${counted(rows.length, "return")}, ${label(window)} to ${label(series.returns.length - 1)}`,
    `${counted(refits.length, "fit")}, one every ${counted(refitEvery, "return")}, on ${scheme === "rolling" ? "a rolling window of" : "a window that expands from"} ${counted(window, "return")}`,
    "",
    ...table([
      [`${percentOf(level)} value at risk`, "ratvol", "EWMA", "GARCH-t"],
      figures(`violations (${scores.ratvol.expectedViolations.toFixed(1)} expected)`, (score) =>
        String(score.violations),
      ),
      figures("Kupiec p, for their number", (score) => pValue(score.kupiec)),
      figures("independence p, for runs", (score) => pValue(score.independence)),
      figures("Christoffersen p, for both", (score) => pValue(score.christoffersen)),
      figures("mean log score (higher wins)", (score) => score.meanLogScore.toFixed(4)),
      figures("quantile loss (lower wins)", (score) => rounded(score.quantileLoss)),
    ]),
  ];
}

/** The columns are named like `garchValueAtRisk`. */
function flatten(row: BacktestRow): object {
  return Object.fromEntries(
    MODELS.flatMap((model) =>
      Object.entries(row[model]).map(([key, value]) => [model + key[0].toUpperCase() + key.slice(1), value]),
    ),
  );
}

export async function runBacktest(file: string, flags: BacktestFlags): Promise<void> {
  const options = optionsFrom(flags, await loadSavedFit(flags));
  const series = await loadSeries(file, flags);
  const result = await runWithProgress(backtesting(series, options));
  const { rows, ...figures } = result;
  const warnings = [...series.warnings, ...(flags.model === undefined ? [] : [SAVED_FIT]), ...result.warnings].map(
    withFlagNames,
  );
  if (flags.json)
    await printJson({ series: seriesKeys(series), ...figures, warnings }, dated(series, rows, result.window));
  else if (flags.csv) await printCsv(dated(series, rows.map(flatten), result.window));
  else await printLines([describeSeries(series), "", ...describeBacktest(result, series)]);
  printWarnings(warnings);
}
