// From a file to a series of returns. Nothing here needs Node.
import { checkInstance } from "../checks.ts";
import { type Entry, placeOf, readEntries } from "./entries.ts";
import { parseContents } from "./formats/index.ts";
import { periodsPerYear } from "./frequency.ts";
import { aboutJumps, repaired, returnsOf } from "./jumps.ts";
import { checkSize } from "./limits.ts";
import { checkReadOptions } from "./options.ts";
import { readRealized } from "./realized.ts";
import { findMainTable } from "./sections.ts";
import { type Selection, selectAll, selectOne } from "./selection.ts";
import { aboutFootnotes, aboutOrder, aboutPrices, aboutReturns } from "./suspicions.ts";
import type { Table } from "./table.ts";
import type { ColumnResult, ReadOptions, Series } from "./types.ts";

export { checkReadOptions };

/** A file's text, or its bytes. */
export type FileContents = string | Uint8Array | ArrayBuffer;

/** What the reader has noticed so far may be the cause of a refusal. */
function withHints<Result>(hints: readonly string[], work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (hints.length > 0) (error as Error).message += `. ${hints.join(" ").replace(/\.$/, "")}`;
    throw error;
  }
}

function returnsIn(used: readonly Entry[], areReturns: boolean): number[] {
  if (!areReturns && used.length < 2)
    throw new Error(`too few prices: a return needs at least 2, but there ${used.length === 1 ? "is 1" : "are none"}`);
  const returns = areReturns ? used.map(({ value }) => value) : returnsOf(used);
  if (returns.every(Number.isNaN)) throw new Error("there are no returns: every value is missing");
  return returns;
}

function seriesOf(table: Table, selection: Selection, options: ReadOptions): Series {
  const { lineName } = table;
  const { entries, mark, undated, warnings } = readEntries(table, selection, options);
  const valued = options.returns ? entries : entries.filter(({ value }) => !Number.isNaN(value));
  const { prices: used, warnings: repairs } = options.repair
    ? repaired(valued, lineName)
    : { prices: valued, warnings: [] };
  const returns = withHints(warnings, () => returnsIn(used, options.returns ?? false));
  const ends = used.slice(used.length - returns.length);
  const dates = used.map((entry) => entry.date).filter((date) => date !== undefined);
  const { warnings: aboutMeasure = [], ...measure } = readRealized(
    table,
    { ...selection, entries: used, mark, returns },
    options,
  );
  return {
    returns,
    unit: options.returns ? undefined : "%",
    dates: selection.source && dates.slice(-returns.length).map((date) => date.iso),
    lines: ends.map((entry) => entry.line),
    lineName,
    column: selection.name,
    missing: returns.filter(Number.isNaN).length,
    skippedRows: undated + entries.length - used.length,
    periodsPerYear: periodsPerYear(dates),
    warnings: [
      ...table.warnings,
      ...selection.warnings,
      ...warnings,
      ...repairs,
      ...aboutFootnotes(table, selection.valueColumn),
      ...(selection.source ? [] : aboutOrder(table, selection.valueColumn)),
      ...(options.returns
        ? aboutReturns(returns)
        : [
            ...aboutJumps(returns, (t) => placeOf(lineName, ends[t]), options.repair ?? false),
            ...aboutPrices(returns),
          ]),
      ...aboutMeasure,
    ],
    ...measure,
  };
}

function loadTable(contents: FileContents, options: ReadOptions): Table {
  checkReadOptions(options);
  const given = contents instanceof ArrayBuffer ? new Uint8Array(contents) : contents;
  checkInstance(
    "the file's contents",
    given,
    (value) => typeof value === "string" || value instanceof Uint8Array,
    "text or bytes",
  );
  checkSize(given.length);
  const sheet = parseContents(given, options);
  return withHints(sheet.warnings, () => findMainTable(sheet));
}

/**
 * Reads one series from delimited text, JSON or an .xlsx workbook, which may be packed with gzip or zip.
 * Prices p become returns in percent, 100 ln(p[t] / p[t−1]), dated t and oldest first. If the prices come with their
 * open, high and low, each return also gets a realized measure.
 *
 * @param contents The file's text or bytes.
 * @param options What the file leaves open, and what to keep of it.
 * @returns The returns, with their dates, their places in the file, and warnings that are worth showing.
 * @throws {Error} If the file cannot be read safely. The message names the line, the cause, and the flag that settles it.
 * @throws {RangeError} If the file is past a limit on its size, or an option has no allowed value.
 * @throws {TypeError} If the contents or an option have the wrong type, or an option is unknown.
 * @example
 * ```js
 * import { readSeries } from "ratvol/read";
 *
 * const text = "Date,Open,High,Low,Close\n2020-01-02,99,101,98,100\n2020-01-03,100,104,99,103\n";
 * const { returns, dates, realized } = readSeries(text);
 * console.log(returns, dates, realized);
 * ```
 */
export function readSeries(contents: FileContents, options: ReadOptions = {}): Series {
  const table = loadTable(contents, options);
  return withHints(table.warnings, () => seriesOf(table, selectOne(table, options), options));
}

/**
 * {@link readSeries} as a promise. The work is done on the calling thread.
 *
 * @param contents The file's text or bytes.
 * @param options What the file leaves open, and what to keep of it.
 * @returns The series.
 * @throws The promise is rejected where `readSeries` throws.
 */
export async function readSeriesAsync(contents: FileContents, options: ReadOptions = {}): Promise<Series> {
  return readSeries(contents, options);
}

/**
 * Reads every series of a file: one from each column but dates, volumes, row numbers and text, or one for each ticker
 * in a column of tickers. A bad series fails alone. The first result's `notes` name the columns that were left out.
 *
 * @param contents The file's text or bytes.
 * @param options As for {@link readSeries}, without `column`.
 * @returns In the file's order, each name with its series or with the reason why it has none.
 * @throws The promise is rejected, as `readSeries` throws, if the file as a whole cannot be read or holds no series.
 */
export async function readColumnsAsync(
  contents: FileContents,
  options: Omit<ReadOptions, "column"> = {},
): Promise<ColumnResult[]> {
  const table = loadTable(contents, options);
  if ((options as ReadOptions).column !== undefined) throw new TypeError("every column is read, so none can be picked");
  const { selections, notes } = withHints(table.warnings, () => selectAll(table, options));
  const results = selections.map((selection): ColumnResult => {
    try {
      return { column: selection.name, status: "fulfilled", value: seriesOf(table, selection, options) };
    } catch (reason) {
      return { column: selection.name, status: "rejected", reason };
    }
  });
  return notes.length > 0 ? results.with(0, { ...results[0], notes }) : results;
}
