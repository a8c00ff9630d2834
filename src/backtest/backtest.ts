// Forecasts that were made strictly before their returns, by this model and by its baselines.
import { type KnownSeries, labelOf } from "../analysis/analysis.ts";
import { FIT_KEYS, planOf } from "../analysis/plan.ts";
import { checkChoice, checkInteger, checkKeys } from "../checks.ts";
import { FEWEST_RETURNS } from "../estimate/sample.ts";
import { Calibration } from "../filter/calibration.ts";
import { DEFAULT_LEVEL } from "../filter/options.ts";
import { checkObservations } from "../filter/run.ts";
import type { StepLabel } from "../filter/warnings.ts";
import { levelWarnings } from "../forecast/warnings.ts";
import { counted } from "../format.ts";
import { checkLevel } from "../model/return-distribution.ts";
import { checkControls, type Pausing, quietly, runInSlices, runTasks, runToEnd, watched } from "../pausing.ts";
import { BLOCK_JOB, type Block, type BlockTask, forecastBlock, type PlainForecast } from "./block.ts";
import { dieboldMariano } from "./comparison.ts";
import { type ScoredForecast, scoresOf } from "./scores.ts";
import type { Backtest, BacktestOptions, BacktestRow, ModelName, Refit } from "./types.ts";

const KEYS = [
  ...FIT_KEYS.filter((key) => key !== "draws" && key !== "seed"),
  "level",
  "window",
  "scheme",
  "refitEvery",
];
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

/** A window that cannot be fitted keeps what the fit before it found, if there was one. */
function* runBlocks(tasks: readonly BlockTask[], label: StepLabel): Pausing<Block[]> {
  const blocks: Block[] = [];
  for (const [k, outcome] of (yield* runTasks(BLOCK_JOB, tasks)).entries()) {
    const { start, end } = tasks[k];
    if (typeof outcome !== "string") blocks.push(outcome);
    else if (k === 0) throw new RangeError(`the first window, up to ${label(end - 1)}, cannot be fitted: ${outcome}`);
    else {
      const warnings = [`The window cannot be fitted, so the last parameters stay: ${outcome}.`];
      const before = blocks[k - 1];
      blocks.push(
        yield* quietly(forecastBlock(tasks[k], { ...before, refit: { ...before.refit, start, end, warnings } })),
      );
    }
  }
  return blocks;
}

function calibrate(
  returns: readonly number[],
  forecasts: readonly PlainForecast[],
  calibration: Calibration,
): ScoredForecast[] {
  return forecasts.map((plain, t) => {
    const { factor } = calibration;
    const valueAtRisk = calibration.scaled(plain.valueAtRisk);
    const expectedShortfall = calibration.scaled(plain.expectedShortfall);
    const isViolation = Number.isNaN(returns[t]) ? null : returns[t] < -valueAtRisk;
    if (isViolation !== null) calibration.update(isViolation);
    const logDensity = isViolation === null ? null : plain.logDensity;
    return {
      valueAtRisk,
      logDensity,
      isViolation,
      expectedShortfall,
      calibrationFactor: factor,
    };
  });
}

function warningsOf(refits: readonly Refit[], expected: number, label: StepLabel): string[] {
  const troubled = refits.filter(({ warnings }) => warnings.length > 0);
  const warnings: string[] = [];
  if (troubled.length > 0) {
    warnings.push(
      `${troubled.length} of ${counted(refits.length, "fit")} had a warning. The first, up to ${label(troubled[0].end - 1)}: ${troubled[0].warnings[0]}`,
    );
  }
  if (expected < FEW_VIOLATIONS) {
    warnings.push(
      `Only ${expected.toPrecision(2)} violations are expected, too few for the tests to mean much. Try a higher level, or a longer series.`,
    );
  }
  return warnings;
}

export function* backtesting(series: KnownSeries, options: BacktestOptions): Pausing<Backtest> {
  const { level = DEFAULT_LEVEL, scheme = "expanding", refitEvery = USUAL_INTERVAL, engine = "grid" } = options;
  checkLevel(level);
  checkChoice("scheme", scheme, ["expanding", "rolling"]);
  checkInteger("refitEvery", refitEvery, 1);
  const plan = planOf({ ...options, engine }, { skipsUncertainty: true });
  const { calibration } = plan.request;
  const { returns } = series;
  const label = labelOf(series);
  const window = checkWindow(options.window, returns.length);
  const tested = returns.slice(window);
  if (tested.every(Number.isNaN))
    throw new RangeError("every return after the first window is missing, so there is nothing to test");

  const tasks: BlockTask[] = [];
  for (let end = window; end < returns.length; end += refitEvery) {
    const stop = Math.min(end + refitEvery, returns.length);
    tasks.push({ series, plan, start: scheme === "rolling" ? end - window : 0, end, stop, level });
  }
  const blocks = yield* runBlocks(tasks, label);

  const names = Object.keys(blocks[0].forecasts) as ModelName[];
  const forecasts = names.map((name) => {
    const plain = blocks.flatMap((block) => block.forecasts[name] ?? []);
    return calibrate(tested, plain, new Calibration(calibration, level));
  });
  const perModel = <Value>(pick: (own: ScoredForecast[], k: number) => Value): Record<ModelName, Value> =>
    Object.fromEntries(names.map((name, k) => [name, pick(forecasts[k], k)])) as Record<ModelName, Value>;
  const scores = perModel((own, k) => ({
    ...scoresOf(tested, own, level),
    dieboldMariano: k === 0 ? null : dieboldMariano(tested, forecasts[0], own, level),
  }));
  const refits = blocks.map((block) => block.refit);
  // An expanding window sees all that the ones before it saw.
  const aboutFilter = new Set((scheme === "expanding" ? blocks.slice(-1) : blocks).flatMap((block) => block.warnings));
  const missed = blocks.reduce((most, block) => Math.max(most, block.missed), 0);
  return {
    level,
    window,
    scheme,
    refitEvery,
    calibration,
    scores,
    refits,
    rows: tested.map((y, t): BacktestRow => ({ index: window + t, return: y, ...perModel((own) => own[t]) })),
    warnings: [
      ...levelWarnings(level, missed),
      ...warningsOf(refits, scores.ratvol.expectedViolations, label),
      ...[...aboutFilter].slice(0, MAX_FILTER_WARNINGS),
    ],
  };
}

function* checkedBacktest(returns: ArrayLike<number>, options: BacktestOptions): Pausing<Backtest> {
  checkKeys("the backtest's options", options, KEYS);
  checkControls(options);
  const { signal, onProgress, realized } = options;
  return yield* watched(backtesting(checkObservations(returns, realized), options), {
    signal,
    onPause: ({ done = 0, total = 0 }) => onProgress?.({ done, total }),
  });
}

/**
 * Tests the value at risk out of sample, beside EWMA, GARCH, GJR and EGARCH on the same windows. Every forecast uses
 * only the returns before it, for the parameters too. A later window that cannot be fitted keeps the last parameters,
 * with a warning. With `calibration`, every model has a factor of its own, which is carried across refits.
 *
 * @param returns The returns, oldest first, in any unit: at least 60, or more than `window`. NaN is a missing return.
 * @param options The level, the windows, what each fit estimates, and the realized measures if there are any.
 * @returns Each model's scores, its forecast for each tested return, and each fit.
 * @throws {RangeError} If the series is too short, the first window cannot be fitted, every return after it is missing,
 * or an option is out of range.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 * @throws The signal's reason, once that is aborted.
 * @example
 * ```js
 * import { backtest } from "ratvol/backtest";
 * import { simulate } from "ratvol/simulate";
 *
 * const { returns } = simulate({ a: 0.95, sigma: 0.3, psi: 1, dofU: 7 }, { length: 500, seed: 1 });
 * const { scores } = backtest(returns, { level: 0.05, window: 300 });
 * console.log(scores.ratvol.violations, scores.ratvol.expectedViolations);
 * console.log(scores.ratvol.meanLogScore, scores.egarch.meanLogScore); // higher is better
 * ```
 */
export function backtest(returns: ArrayLike<number>, options: BacktestOptions = {}): Backtest {
  return runToEnd(checkedBacktest(returns, options));
}

/**
 * The same as {@link backtest}, in slices of about 30 ms between which timers and events run, so that they can abort
 * it.
 *
 * @param returns The returns, oldest first, in any unit. NaN is a missing return.
 * @param options As for `backtest`.
 * @returns The backtest.
 * @throws The promise is rejected where `backtest` throws.
 */
export function backtestAsync(returns: ArrayLike<number>, options: BacktestOptions = {}): Promise<Backtest> {
  return runInSlices(checkedBacktest(returns, options));
}
