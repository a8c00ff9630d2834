// Forecasts that were made strictly before their returns, by this model and by two baselines.
import { checkChoice, checkInteger, checkKeys, checkReturns } from "../checks.ts";
import { FIT_KEYS, heldParameters, methodOf } from "../estimate/estimate.ts";
import { checkControls, type Pausing, runInSlices, runToEnd, watched } from "../estimate/pausing.ts";
import { FEWEST_RETURNS } from "../estimate/sample.ts";
import { indexLabel } from "../filter/online.ts";
import { checkFilterOptions } from "../filter/options.ts";
import type { FilterOptions } from "../filter/types.ts";
import { VolatilityFilter } from "../filter/volatility-filter.ts";
import type { StepLabel } from "../filter/warnings.ts";
import { DEFAULT_LEVEL } from "../forecast/options.ts";
import { checkLevel, nextReturn } from "../forecast/return-distribution.ts";
import { levelWarnings } from "../forecast/warnings.ts";
import { counted } from "../format.ts";
import { ewma, type Forecaster, garch, meanSquare } from "./baselines.ts";
import { refit } from "./refit.ts";
import { scoresOf, type Verdict } from "./scores.ts";
import type { Backtest, BacktestOptions, BacktestRow, Refit } from "./types.ts";

const KEYS = [...FIT_KEYS, "level", "window", "scheme", "refitEvery"];
const USUAL_WINDOW = 1000;
const USUAL_INTERVAL = 250;
/** With fewer expected violations, the tests' chi-square approximation fails. */
const FEW_VIOLATIONS = 5;
const MAX_FILTER_WARNINGS = 10;
const STEPS_PER_PAUSE = 50;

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

/** A baseline sees the returns without the model's mean. */
function aboutMean(forecaster: Forecaster, mean: number): Forecaster {
  return { quantile: (level) => mean + forecaster.quantile(level), update: (y) => forecaster.update(y - mean) };
}

function ofFilter(filter: VolatilityFilter): Forecaster {
  return { quantile: (level) => nextReturn(filter).quantile(level), update: (y) => filter.update(y).logDensity };
}

function judge(forecaster: Forecaster, y: number, level: number): Verdict {
  const valueAtRisk = -forecaster.quantile(level);
  const logDensity = forecaster.update(y);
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

export function* backtesting(given: ArrayLike<number>, options: BacktestOptions, label: StepLabel): Pausing<Backtest> {
  checkKeys("the backtest's options", options, KEYS);
  const {
    level = DEFAULT_LEVEL,
    scheme = "expanding",
    refitEvery = USUAL_INTERVAL,
    window: givenWindow,
    engine = "grid",
    tolerance,
    onProgress,
    signal,
    ...ofFit
  } = options;
  const filterOptions: FilterOptions = { engine, tolerance, backend: options.backend };
  checkLevel(level);
  checkChoice("scheme", scheme, ["expanding", "rolling"]);
  checkInteger("refitEvery", refitEvery, 1);
  checkControls(options);
  methodOf(ofFit);
  checkFilterOptions(filterOptions, heldParameters(ofFit));
  checkReturns(given);
  const returns = Array.from(given);
  const window = checkWindow(givenWindow, returns.length);
  const tested = returns.slice(window);
  if (tested.every(Number.isNaN))
    throw new RangeError("every return after the first window is missing, so there is nothing to test");

  const [rows, refits]: [BacktestRow[], Refit[]] = [[], []];
  const aboutFilter = new Set<string>();
  let size = 0;
  let missed = 0;
  function* run(): Pausing<void> {
    for (let end = window; end < returns.length; end += refitEvery) {
      const start = scheme === "rolling" ? end - window : 0;
      const fitted = yield* refit(returns, [start, end], ofFit, refits.at(-1), label);
      refits.push(fitted);
      const { mean } = fitted.model;
      // A window without a move leaves the baselines the size that they started from before.
      size = meanSquare(returns.slice(start, end).map((y) => y - mean)) || size;
      const filter = new VolatilityFilter(fitted.model, filterOptions, (step) => label(start + step));
      const forecasters = [ofFilter(filter), aboutMean(ewma(size), mean), aboutMean(garch(fitted.garch, size), mean)];
      for (let index = start; index < Math.min(end + refitEvery, returns.length); index++) {
        if (index % STEPS_PER_PAUSE === 0) yield;
        const y = returns[index];
        if (index < end) {
          for (const forecaster of forecasters) forecaster.update(y);
        } else {
          const [ratvol, ewma, garch] = forecasters.map((forecaster) => judge(forecaster, y, level));
          rows.push({ index, return: y, ratvol, ewma, garch });
        }
      }
      // An expanding window sees all that the ones before it saw.
      if (scheme === "expanding") aboutFilter.clear();
      for (const warning of filter.warnings) aboutFilter.add(warning);
      missed = Math.max(missed, nextReturn(filter).missed);
    }
  }
  yield* watched(run(), signal, () => onProgress?.({ done: rows.length, total: tested.length }));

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

/** NaN is a missing return. */
export function backtest(returns: ArrayLike<number>, options: BacktestOptions = {}): Backtest {
  return runToEnd(backtesting(returns, options, indexLabel));
}

/** The same, in slices between which timers and events run, so that they can abort its signal. */
export function backtestAsync(returns: ArrayLike<number>, options: BacktestOptions = {}): Promise<Backtest> {
  return runInSlices(backtesting(returns, options, indexLabel));
}
