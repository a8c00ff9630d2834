// Positions as one series, which the analysis takes as it takes any other.
import { checkChoice, checkFinite, checkKeys, checkList, checkText } from "../checks.ts";
import { timeOf } from "../dates.ts";
import { sumOf } from "../dot.ts";
import { checkObservations } from "../filter/run.ts";
import { quoted } from "../format.ts";
import { periodsPerYear } from "../io/frequency.ts";
import { meetingOf } from "./calendar.ts";
import { growthOf, guessUnit, type Holding, percentPer } from "./growth.ts";
import { type Book, type BookOptions, type Position, RETURN_UNITS, type ReturnUnit } from "./types.ts";

/** The decay factor of the exponentially weighted variance, which gives a half-life of 23 periods. */
const DECAY = 0.97;
/** A book whose returns are below this share of its largest position's is rounding error. */
const CANCELLED = 1e-9;

/** Each position's growth over each of the book's periods, and what the book's series says besides its returns. */
interface Periods extends Omit<Book, "returns" | "unit" | "missing" | "gross" | "positions" | "notes"> {
  readonly growths: readonly Float64Array[];
}

function checkPosition(place: string, given: unknown, k: number): Holding {
  checkKeys(`the keys of ${place}`, given, ["name", "amount", "series"]);
  const { name = `position ${k + 1}`, amount, series } = given as Position;
  checkText(`${place}.name`, name);
  checkFinite(`the amount of ${quoted(name)}`, amount);
  if (series?.returns === undefined) throw new TypeError(`${place}.series must be a series, with returns`);
  const { returns, realized } = checkObservations(series.returns, series.realized);
  if (returns.every(Number.isNaN)) throw new RangeError(`${quoted(name)} has no returns`);
  if (series.dates && series.dates.length !== returns.length)
    throw new RangeError(`${quoted(name)} has ${series.dates.length} dates for ${returns.length} returns`);
  return { name, amount, series: { ...series, returns, realized } };
}

/** One series keeps its dates, its places in the file and its realized measure. */
function periodsOfOne({ name, series }: Holding, growth: Float64Array, unit: ReturnUnit): Periods {
  const { dates, realized, startDate, realizedNote } = series;
  const last = dates?.at(-1);
  const shared = growth.length + Number(startDate !== undefined);
  return {
    growths: [growth],
    column: series.column ?? name,
    dates: dates && [...dates],
    lines: series.lines ? [...series.lines] : Array.from(growth, (_, t) => t + 1),
    lineName: series.lineName ?? "item",
    skippedRows: series.skippedRows ?? 0,
    periodsPerYear: series.periodsPerYear,
    ...(realized && { realized: realized.map((r) => r * percentPer(unit)), realizedNote }),
    commonDates: last === undefined ? null : { shared, dropped: 0, last, newest: last },
    warnings: [],
  };
}

/** Each series' returns are compounded from one shared date to the next. */
function periodsOfMany(holdings: readonly Holding[], growths: readonly Float64Array[]): Periods {
  const { ends, dates, commonDates, warnings } = meetingOf(holdings);
  const compounded = (growth: Float64Array, k: number): Float64Array => {
    const products = new Float64Array(dates.length).fill(1);
    for (let t = 0; t < dates.length; t++) for (let s = ends[k][t]; s < ends[k][t + 1]; s++) products[t] *= growth[s];
    return products;
  };
  return {
    growths: growths.map(compounded),
    column: "book",
    dates,
    lines: dates.map((_, t) => t + 1),
    lineName: "item",
    skippedRows: sumOf(holdings.map(({ series }) => series.skippedRows ?? 0)),
    periodsPerYear: periodsPerYear(dates.map((iso) => ({ iso, time: timeOf("a date", iso) }))),
    commonDates,
    warnings,
  };
}

/** Euler's allocation: each part's exponentially weighted covariance with the whole, over the whole's variance. */
function sharesOf(parts: readonly Float64Array[], whole: readonly number[]): number[] {
  // The weights start at the last move, so that a long halt does not take them all to zero.
  const end = whole.findLastIndex((y) => Math.abs(y) > 0);
  const covariances = parts.map((part) => {
    let covariance = 0;
    for (let t = 0; t <= end; t++) if (!Number.isNaN(whole[t])) covariance = DECAY * covariance + part[t] * whole[t];
    return covariance;
  });
  const variance = sumOf(covariances);
  return covariances.map((covariance) => covariance / variance);
}

function largestOf(values: Iterable<number>): number {
  let largest = 0;
  for (const value of values) if (Math.abs(value) > largest) largest = Math.abs(value);
  return largest;
}

export function isBook(series: object): series is Book {
  return "gross" in series && "positions" in series;
}

/**
 * Makes one series of several positions: the book's simple return in percent of its gross value, with today's amounts
 * held on every past date. The series meet on their common dates, and each one's returns between those are compounded.
 * A single position keeps its realized measure. `fit`, `backtest` and `report` take the result as any other series.
 *
 * @param positions Amounts of money in one currency, negative for a short, each with its series.
 * @param options The unit of series that were not made from prices.
 * @returns The book's series, with its gross value, each position's share of its recent variance, and how the dates met.
 * @throws {RangeError} If all the amounts are zero or cancel, or if one of several series has no dates, or the series
 * have different frequencies or fewer than 30 returns in common.
 * @throws {TypeError} If a position or an option has the wrong type, or a key is unknown.
 * @example
 * ```js
 * import { bookOf } from "ratvol/risk";
 *
 * const short = { amount: -5000, series: { returns: [1, -2, 0.5] } };
 * console.log(bookOf([short], { returnUnit: "percent" }).returns[1].toFixed(2));
 * ```
 */
export function bookOf(positions: readonly Position[], options: BookOptions = {}): Book {
  checkKeys("the book's options", options, ["returnUnit"]);
  const all = checkList("positions", positions, (place, position) => ({ place, position })).map(
    ({ place, position }, k) => checkPosition(place, position, k),
  );
  // A position of nothing must not cost the others their dates.
  const held = all.filter(({ amount }) => amount !== 0);
  if (held.length === 0) throw new RangeError(all.length === 0 ? "the book has no positions" : "every amount is zero");
  const gross = checkFinite("the gross value", sumOf(held.map(({ amount }) => Math.abs(amount))));
  const guess =
    options.returnUnit === undefined
      ? guessUnit(held)
      : { unit: checkChoice("returnUnit", options.returnUnit, RETURN_UNITS), notes: [], warnings: [] };
  const units = held.map(({ series }): ReturnUnit => (series.unit === "%" ? "log-percent" : guess.unit));
  const own = held.map((holding, k) => growthOf(holding, units[k]));
  const { growths, warnings, ...rest } =
    held.length === 1 ? periodsOfOne(held[0], own[0], units[0]) : periodsOfMany(held, own);

  const parts = growths.map((growth, k) => growth.map((factor) => ((100 * held[k].amount) / gross) * (factor - 1)));
  const returns = new Array<number>(parts[0].length).fill(0);
  for (const part of parts) for (let t = 0; t < returns.length; t++) returns[t] += part[t];
  if (largestOf(returns) <= CANCELLED * largestOf(parts.map(largestOf)))
    throw new RangeError("the book's return is zero or missing on every date: its positions cancel, or never move");
  const shares = new Map(sharesOf(parts, returns).map((share, k) => [held[k], share]));
  const ofSeries = held.flatMap(({ name, series }) =>
    (series.warnings ?? []).map((warning) => (all.length > 1 ? `${quoted(name)}: ${warning}` : warning)),
  );
  return {
    returns,
    unit: "%",
    missing: returns.filter(Number.isNaN).length,
    ...rest,
    gross,
    positions: all.map((holding) => ({ name: holding.name, amount: holding.amount, share: shares.get(holding) ?? 0 })),
    notes: guess.notes,
    warnings: [...warnings, ...guess.warnings, ...ofSeries],
  };
}
