// From the text of a file to a series of returns.
import { findCountdown, findDateColumn, findValueColumn } from "./columns.ts";
import { dayOf, parseIsoDate, periodsPerYear, type Timestamp } from "./dates.ts";
import { meansNoValue, parseDecimal } from "./numbers.ts";
import { parseTable, type Table } from "./table.ts";

export interface ReadOptions {
  /** Take the column as returns, as it stands. */
  readonly returns?: boolean;
  readonly column?: string;
  /** The first and the last day to keep, as YYYY-MM-DD. */
  readonly from?: string;
  readonly to?: string;
}

export interface Series {
  /** Oldest first. NaN is a missing return. */
  readonly returns: number[];
  /** The ISO date of each return, if the file has dates. */
  readonly dates: string[] | undefined;
  /** The line of the file that each return ends on. */
  readonly lines: number[];
  readonly column: string;
  /** How many of the returns are NaN. */
  readonly missing: number;
  /** Rows without a price. The next return spans them. */
  readonly skippedRows: number;
  readonly periodsPerYear: number | undefined;
  readonly warnings: string[];
}

interface Entry {
  readonly line: number;
  readonly text: string;
  readonly date?: Timestamp;
}

interface DatedEntry extends Entry {
  readonly date: Timestamp;
}

/** This many returns in a row above zero are not returns. */
const SUSPICIOUS_RUN = 20;

function placeOf(entry: Entry): string {
  return entry.date ? `line ${entry.line} (${entry.date.iso})` : `line ${entry.line}`;
}

function checkPeriod({ from, to }: ReadOptions): void {
  for (const [flag, day] of [
    ["--from", from],
    ["--to", to],
  ]) {
    if (day !== undefined && !(day.length === 10 && parseIsoDate(day))) {
      throw new Error(`${flag} must be a date written YYYY-MM-DD, but it is "${day}"`);
    }
  }
  if (from !== undefined && to !== undefined && from > to) throw new Error(`--from ${from} is after --to ${to}`);
}

/** The entries between `from` and `to`, oldest first. */
function datedEntries(
  table: Table,
  dateColumn: number,
  valueColumn: number,
  { from = "0000", to = "9999-99" }: ReadOptions,
): DatedEntry[] {
  const all = table.rows
    .map(({ line, cells }) => {
      const date = parseIsoDate(cells[dateColumn]);
      if (!date) throw new Error(`line ${line}: a date must be written YYYY-MM-DD, but it is "${cells[dateColumn]}"`);
      return { line, text: cells[valueColumn], date };
    })
    .sort((a, b) => a.date.time - b.date.time);
  const kept = all.filter(({ date }) => dayOf(date) >= from && dayOf(date) <= to);
  if (kept.length === 0) {
    throw new Error(
      `no rows lie within --from and --to; the file runs from ${all[0].date.iso} to ${all[all.length - 1].date.iso}`,
    );
  }
  const repeat = kept.findIndex(({ date }, t) => date.time === kept[t - 1]?.date.time);
  if (repeat >= 0) throw new Error(`${placeOf(kept[repeat])} repeats the date of line ${kept[repeat - 1].line}`);
  return kept;
}

function numberIn(entry: Entry): number {
  const value = meansNoValue(entry.text) ? Number.NaN : parseDecimal(entry.text);
  if (value !== undefined) return value;
  throw new Error(
    `${placeOf(entry)}: a value must be a finite number such as 1234.5, or empty, but it is "${entry.text}"`,
  );
}

function priceIn(entry: Entry): number {
  const price = numberIn(entry);
  if (price > 0) return price;
  throw new Error(
    `${placeOf(entry)}: a price must be positive, but it is ${entry.text}. ` +
      "Empty that cell or leave it out with --from or --to; if the column holds returns, add --returns",
  );
}

function returnsOfPrices(entries: readonly Entry[]): number[] {
  const prices = entries.map(priceIn);
  if (prices.length < 2)
    throw new Error(
      `too few prices: a return needs at least 2, but there ${prices.length === 1 ? "is 1" : "are none"}`,
    );
  return prices.slice(1).map((price, t) => 100 * Math.log(price / prices[t]));
}

function warningsAboutReturns(returns: readonly number[]): string[] {
  const observed = returns.filter((y) => !Number.isNaN(y));
  if (observed.length === 0) throw new Error("there are no returns: every value is missing");
  const looksLikePrices = observed.length >= SUSPICIOUS_RUN && observed.every((y) => y > 0);
  return looksLikePrices ? ["Every return is positive. If the column holds prices, leave out --returns."] : [];
}

function warningsAboutOrder(table: Table, valueColumn: number): string[] {
  const countdown = findCountdown(table, valueColumn);
  if (countdown === undefined) return [];
  return [
    `Column "${countdown}" falls on every row. Without ISO dates, rows are taken as oldest first; reverse them if they are not.`,
  ];
}

/** Prices become returns in percent, 100 ln(p[t] / p[t-1]), dated t. */
export function readSeries(text: string, options: ReadOptions = {}): Series {
  checkPeriod(options);
  const table = parseTable(text);
  const dateColumn = findDateColumn(table);
  const valueColumn = findValueColumn(table, dateColumn, options.column, options.returns ?? false);
  if (dateColumn === undefined && (options.from ?? options.to) !== undefined) {
    throw new Error("--from and --to need a column of dates, but the file has none");
  }
  const entries: Entry[] =
    dateColumn === undefined
      ? table.rows.map(({ line, cells }) => ({ line, text: cells[valueColumn] }))
      : datedEntries(table, dateColumn, valueColumn, options);

  const used = options.returns ? entries : entries.filter((entry) => !meansNoValue(entry.text));
  const returns = options.returns ? used.map(numberIn) : returnsOfPrices(used);
  const ends = used.slice(used.length - returns.length);
  return {
    returns,
    dates: dateColumn === undefined ? undefined : ends.flatMap((entry) => entry.date?.iso ?? []),
    lines: ends.map((entry) => entry.line),
    column: table.names[valueColumn],
    missing: returns.filter(Number.isNaN).length,
    skippedRows: entries.length - used.length,
    periodsPerYear: periodsPerYear(used.flatMap((entry) => entry.date ?? [])),
    warnings: [
      ...(options.returns ? warningsAboutReturns(returns) : []),
      ...(dateColumn === undefined ? warningsAboutOrder(table, valueColumn) : []),
    ],
  };
}
