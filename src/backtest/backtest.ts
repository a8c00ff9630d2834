// Forecasts that were made strictly before their returns, by this model and by two baselines.
import { analyze, type KnownSeries, labelOf } from "../analysis/analysis.ts";
import { FIT_KEYS, type Plan, planOf } from "../analysis/plan.ts";
import { checkChoice, checkInteger, checkKeys } from "../checks.ts";
import { FEWEST_RETURNS } from "../estimate/sample.ts";
import { checkObservations, sliceOf } from "../filter/run.ts";
import type { StepLabel } from "../filter/warnings.ts";
import { DEFAULT_LEVEL } from "../forecast/options.ts";
import { levelWarnings } from "../forecast/warnings.ts";
import { counted } from "../format.ts";
import { checkLevel } from "../model/return-distribution.ts";
import { checkControls, type Pausing, quietly, runInSlices, runToEnd, watched } from "../pausing.ts";
import { ewma, type Forecaster, garch, meanSquare } from "./baselines.ts";
import { refit } from "./refit.ts";
import { type ScoredForecast, scoresOf } from "./scores.ts";
import type { Backtest, BacktestOptions, BacktestRow, Refit } from "./types.ts";

const KEYS = [...FIT_KEYS, "level", "window", "scheme", "refitEvery"];
const USUAL_WINDOW = 1000;
const USUAL_INTERVAL = 250;
/** With fewer expected violations, the tests' chi-square approximation fails. */
const FEW_VIOLATIONS = 5;
const MAX_FILTER_WARNINGS = 10;

function checkWindow(window: number | undefined, length: number): number {
  if (window === undefined && length < 2 * FEWEST_RETURNS) {
    throw new RangeError(
      `the series is too short: a backtest needs at least ${2 * FEWEST_RETURNS} returns, but it has ${length}`,
    );
  }
  const checked = checkInteger("window", window ?? Math.min(USUAL_WINDOW, length >> 1), FEWEST_RETURNS);
  if (checked < length) return checked;
  throw new RangeError(
    `window must be shorter than the data, so that returns are left to test, but it is ${checked} and there are ${counted(length, "return")}`,
  );
}

function scored(y: number, valueAtRisk: number, logDensity: number): ScoredForecast {
  return Number.isNaN(y)
    ? { valueAtRisk, logDensity: null, isViolation: null }
    : { valueAtRisk, logDensity, isViolation: y < -valueAtRisk };
}

function warningsOf(refits: readonly Refit[], expected: number, label: StepLabel): string[] {
  const troubled = refits.filter(({ warnings }) => warnings.length > 0);
  return [
    ...(troubled.length > 0
      ? [
          `${troubled.length} of ${counted(refits.length, "fit")} had a warning. The first, up to ${label(troubled[0].end - 1)}: ${troubled[0].warnings[0]}`,
        ]
      : []),
    ...(expected < FEW_VIOLATIONS
      ? [
          `Only ${expected.toPrecision(2)} violations are expected, too few for the tests to mean much. Try a higher level, or a longer series.`,
        ]
      : []),
  ];
}

/** The forecasts of one fit, for the returns from the end of its window to before `stop`. `size` starts the baselines. */
function* forecastBlock(
  series: KnownSeries,
  plan: Plan,
  { start, end, model, garch: parameters }: Refit,
  { stop, level, size }: { stop: number; level: number; size: number },
): Pausing<{ rows: BacktestRow[]; warnings: string[]; missed: number }> {
  const label = labelOf(series);
  const given = { ...plan, fits: false, request: { ...plan.request, held: model, takesSampleMean: false } };
  const baselines: Forecaster[] = [ewma(size), garch(parameters, size)];
  const { kept, filter } = yield* analyze(
    sliceOf(series, start, stop),
    given,
    ({ logDensity }, filter, t): BacktestRow | undefined => {
      const index = start + t;
      const y = series.returns[index];
      // A baseline sees the returns without the model's mean.
      const [ewma, garch] = baselines.map((baseline) =>
        scored(y, index < end ? 0 : -model.mean - baseline.quantile(level), baseline.update(y - model.mean)),
      );
      if (index < end) return undefined;
      return { index, return: y, ratvol: scored(y, filter.lastForecast().valueAtRisk(level), logDensity), ewma, garch };
    },
    (step) => label(start + step),
  );
  return { rows: kept, warnings: filter.warnings, missed: filter.lastForecast().missed };
}

export function* backtesting(series: KnownSeries, options: BacktestOptions): Pausing<Backtest> {
  const { level = DEFAULT_LEVEL, scheme = "expanding", refitEvery = USUAL_INTERVAL, engine = "grid" } = options;
  checkLevel(level);
  checkChoice("scheme", scheme, ["expanding", "rolling"]);
  checkInteger("refitEvery", refitEvery, 1);
  const plan = planOf({ ...options, engine });
  const { returns } = series;
  const label = labelOf(series);
  const window = checkWindow(options.window, returns.length);
  const tested = returns.slice(window);
  if (tested.every(Number.isNaN))
    throw new RangeError("every return after the first window is missing, so there is nothing to test");

  const rows: BacktestRow[] = [];
  const refits: Refit[] = [];
  const aboutFilter = new Set<string>();
  let size = 0;
  let missed = 0;
  for (let end = window; end < returns.length; end += refitEvery) {
    yield { stage: "backtesting", done: rows.length, total: tested.length };
    const start = scheme === "rolling" ? end - window : 0;
    const fitted = yield* quietly(refit(series, [start, end], plan, refits.at(-1)));
    refits.push(fitted);
    // A window without a move leaves the baselines the size that they started from before.
    size = meanSquare(returns.slice(start, end).map((y) => y - fitted.model.mean)) || size;
    const block = yield* quietly(forecastBlock(series, plan, fitted, { stop: end + refitEvery, level, size }));
    for (const row of block.rows) rows.push(row);
    // An expanding window sees all that the ones before it saw.
    if (scheme === "expanding") aboutFilter.clear();
    for (const warning of block.warnings) aboutFilter.add(warning);
    missed = Math.max(missed, block.missed);
  }
  yield { stage: "backtesting", done: rows.length, total: tested.length };

  const [ratvol, ofEwma, ofGarch] = (["ratvol", "ewma", "garch"] as const).map((name) =>
    scoresOf(
      tested,
      rows.map((row) => row[name]),
      level,
    ),
  );
  const warnings = [
    ...levelWarnings(level, missed),
    ...warningsOf(refits, ratvol.expectedViolations, label),
    ...[...aboutFilter].slice(0, MAX_FILTER_WARNINGS),
  ];
  return {
    level,
    window,
    scheme,
    refitEvery,
    scores: { ratvol, ewma: ofEwma, garch: ofGarch },
    refits,
    rows,
    warnings,
  };
}

function* checkedBacktest(returns: ArrayLike<number>, options: BacktestOptions): Pausing<Backtest> {
  checkKeys("the backtest's options", options, KEYS);
  checkControls(options);
  const { signal, onProgress } = options;
  return yield* watched(backtesting(checkObservations(returns), options), {
    signal,
    onPause: ({ done = 0, total = 0 }) => onProgress?.({ done, total }),
  });
}

/** Tests the value at risk out of sample. NaN is a missing return. */
export function backtest(returns: ArrayLike<number>, options: BacktestOptions = {}): Backtest {
  return runToEnd(checkedBacktest(returns, options));
}

/** The same backtest, in slices between which timers and events run, so that they can abort its signal. */
export function backtestAsync(returns: ArrayLike<number>, options: BacktestOptions = {}): Promise<Backtest> {
  return runInSlices(checkedBacktest(returns, options));
}
