// A book's risk as users call it: at once, or in slices that leave the event loop free.
import { analyze, forecastOf } from "../analysis/analysis.ts";
import { FIT_KEYS, optionsOfFit, planOf } from "../analysis/plan.ts";
import { checkKeys } from "../checks.ts";
import { readFit } from "../estimate/saved-fit.ts";
import { keepNothing } from "../filter/run.ts";
import { checkHorizon } from "../forecast/options.ts";
import { checkControls, type Pausing, runInSlices, runToEnd, watched } from "../pausing.ts";
import { bookOf } from "./book.ts";
import { bookLossOf } from "./loss.ts";
import { appliedTo, fitOfBook } from "./saved.ts";
import type { BookRisk, Position, RiskOptions } from "./types.ts";

const OWN_KEYS = ["horizon", "level", "paths", "returnUnit", "fit", "posterior"];
const KEYS = [...FIT_KEYS.filter((key) => key !== "realized"), ...OWN_KEYS];

function* measuring(positions: readonly Position[], options: RiskOptions): Pausing<BookRisk> {
  checkHorizon(options, false);
  const book = bookOf(positions, { returnUnit: options.returnUnit });
  const saved = options.fit && appliedTo(readFit(JSON.stringify(options.fit)), book);
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  const plan = planOf({
    preset: "auto",
    ...(saved && { ...optionsOfFit(saved), posterior: saved.posterior, remarks: saved }),
    ...given,
  });
  const analysis = yield* analyze(book, plan, keepNothing);
  const forecast = yield* forecastOf(analysis, options);
  return {
    ...bookLossOf(forecast, book),
    model: analysis.model,
    fit: analysis.fit ? fitOfBook(analysis.fit, book) : null,
    notes: analysis.notes,
    warnings: [...analysis.warnings, ...forecast.warnings],
  };
}

function* controlled(positions: readonly Position[], options: RiskOptions): Pausing<BookRisk> {
  checkKeys("the risk's options", options, KEYS);
  checkControls(options);
  const { signal, onProgress } = options;
  return yield* watched(measuring(positions, options), { signal, onPause: (progress) => onProgress?.(progress) });
}

/**
 * The value at risk and the expected shortfall of a book, in money, with each position's contribution. The positions
 * become one series, as in `bookOf`, which is fitted, filtered and forecast. A horizon sums that many returns.
 *
 * @param positions Amounts of money in one currency, negative for a short, each with its series.
 * @param options The `level` (default 0.01), the `horizon` in returns (default 1), and the fit's options, whose `preset`
 * is "auto" here. With `draws`, the figures are averaged over the posterior.
 * @returns The figures in the amounts' currency, where losses are positive, with the model and the warnings.
 * @throws {RangeError} Where `bookOf` or `fit` does, or if too few simulated paths reach the level.
 * @throws {TypeError} If a position or an option has the wrong type, or a key is unknown.
 * @example
 * ```js
 * import { risk } from "ratvol/risk";
 * import { simulate } from "ratvol/simulate";
 *
 * const dates = Array.from({ length: 300 }, (_, t) => new Date(Date.UTC(2024, 0, t + 1)).toISOString().slice(0, 10));
 * const [first, second] = [1, 2].map((seed) => simulate({ a: 0.95, sigma: 0.2, psi: 1 }, { length: 300, seed }));
 * const { valueAtRisk, positions } = risk([
 *   { name: "long", amount: 600000, series: { returns: first.returns, dates, unit: "%" } },
 *   { name: "short", amount: -400000, series: { returns: second.returns, dates, unit: "%" } },
 * ]);
 * console.log(valueAtRisk, positions[0].contribution);
 * ```
 */
export function risk(positions: readonly Position[], options: RiskOptions = {}): BookRisk {
  return runToEnd(controlled(positions, options));
}

/**
 * `risk` in slices between which timers and events run, so that they can abort its signal.
 *
 * @param positions As for `risk`.
 * @param options As for `risk`.
 * @returns The same figures.
 * @throws The promise is rejected where `risk` throws, and with the reason of an aborted signal.
 */
export function riskAsync(positions: readonly Position[], options: RiskOptions = {}): Promise<BookRisk> {
  return runInSlices(controlled(positions, options));
}
