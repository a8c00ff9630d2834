import { labelOf } from "../analysis/analysis.ts";
import { notesOn } from "../analysis/notes.ts";
import { backtesting } from "../backtest/backtest.ts";
import { ABOUT_LEADS, scoreCells } from "../backtest/describe.ts";
import type { Backtest, BacktestRow } from "../backtest/types.ts";
import { counted } from "../format.ts";
import type { Series } from "../io/types.ts";
import { describeSeriesOrBook } from "../risk/describe.ts";
import { planFrom } from "./analysis.ts";
import { bookKeys, loadSeriesOrBook } from "./book.ts";
import { printRemarks, table } from "./describe.ts";
import { withFlagNames } from "./flag-names.ts";
import type { BacktestFlags } from "./flags.ts";
import { seriesKeys } from "./keys.ts";
import { printCsv, printJson, printLines } from "./output.ts";
import { optionsFrom } from "./parameters.ts";
import { runWithProgress } from "./progress.ts";
import { dated } from "./rows.ts";

/** Readers of the CSV may count on the places of these columns. */
const LEADING_COLUMNS = /^(ratvol|ewma|garch)(ValueAtRisk|LogDensity|IsViolation)$/;
const SAVED_FIT =
  "The parameters come from --model, so the test is out of sample only for returns that this fit has not seen.";

function describeBacktest(result: Backtest, series: Series): string[] {
  const { window, scheme, refitEvery, calibration, refits, rows } = result;
  const label = labelOf(series);
  return [
    `Out of sample: ${counted(rows.length, "return")}, ${label(window)} to ${label(series.returns.length - 1)}`,
    `${counted(refits.length, "fit")}, one every ${counted(refitEvery, "return")}, on ${scheme === "rolling" ? "a rolling window of" : "a window that expands from"} ${counted(window, "return")}`,
    ...(calibration > 0 ? [`Every model is calibrated at a rate of ${calibration}`] : []),
    "",
    ...table(scoreCells(result)),
    "",
    ABOUT_LEADS,
  ];
}

/** The columns are named like `garchValueAtRisk`. */
function flatten({ index: _, return: __, ...models }: BacktestRow): object {
  const cells = Object.entries(models).flatMap(([model, forecast]) =>
    Object.entries(forecast).map(([key, value]) => [model + key[0].toUpperCase() + key.slice(1), value] as const),
  );
  return { ...Object.fromEntries(cells.filter(([name]) => LEADING_COLUMNS.test(name))), ...Object.fromEntries(cells) };
}

export async function runBacktest(files: readonly string[], flags: BacktestFlags): Promise<void> {
  const { savedFit, planFor } = await planFrom(flags, {});
  const series = await loadSeriesOrBook(files, flags);
  const plan = planFor(series);
  const options = optionsFrom(flags, savedFit, series);
  const result = await runWithProgress(backtesting(series, options), flags);
  const { rows, ...figures } = result;
  const notes = notesOn(series, result.refits[result.refits.length - 1].model, plan);
  const warnings = [
    ...series.warnings,
    ...(plan.remarks?.warnings ?? []),
    ...(flags.model === undefined ? [] : [SAVED_FIT]),
    ...result.warnings,
  ].map(withFlagNames);
  if (flags.json)
    await printJson(
      { series: seriesKeys(series), ...bookKeys(series), ...figures, notes, warnings },
      dated(series, rows, result.window),
    );
  else if (flags.csv) await printCsv(dated(series, rows.map(flatten), result.window));
  else await printLines([...describeSeriesOrBook(series), "", ...describeBacktest(result, series)]);
  printRemarks({ notes, warnings });
}
