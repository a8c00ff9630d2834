// From a file to a series of returns. Nothing here needs Node.
import { checkInstance } from "../checks.ts";
import { type Entry, placeOf, readEntries } from "./entries.ts";
import { isPacked, parseText } from "./formats/text.ts";
import { periodsPerYear } from "./frequency.ts";
import { aboutJumps, repaired, returnsOf } from "./jumps.ts";
import { checkSize } from "./limits.ts";
import { findMainTable } from "./main-table.ts";
import { checkReadOptions } from "./options.ts";
import { readRealized } from "./realized.ts";
import { type Selection, selectAll, selectOne } from "./selection.ts";
import { aboutFootnotes, aboutOrder, aboutPrices, aboutReturns } from "./suspicions.ts";
import type { Table } from "./table.ts";
import type { ColumnResult, ReadOptions, Series, Sheet } from "./types.ts";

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
    ...(dates.length > returns.length && { startDate: dates[0].iso }),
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

export function checkContents(contents: FileContents, options: ReadOptions): string | Uint8Array {
  checkReadOptions(options);
  const given = contents instanceof ArrayBuffer ? new Uint8Array(contents) : contents;
  checkInstance(
    "the file's contents",
    given,
    (value) => typeof value === "string" || value instanceof Uint8Array,
    "text or bytes",
  );
  checkSize(given.length);
  return given;
}

async function loadSheet(contents: FileContents, options: ReadOptions): Promise<Sheet> {
  const given = checkContents(contents, options);
  return isPacked(given) ? (await import("./formats/packed.ts")).parseAny(given, options) : parseText(given, options);
}

function tableIn(sheet: Sheet): Table {
  return withHints(sheet.warnings, () => findMainTable(sheet));
}

export function seriesIn(sheet: Sheet, options: ReadOptions): Series {
  const table = tableIn(sheet);
  return withHints(table.warnings, () => seriesOf(table, selectOne(table, options), options));
}

/**
 * `readSeries` as a promise. The work is done on the calling thread.
 *
 * @param contents The file's text or bytes.
 * @param options What the file leaves open, and what to keep of it.
 * @returns The series.
 * @throws The promise is rejected where `readSeries` throws.
 */
export async function readSeriesAsync(contents: FileContents, options: ReadOptions = {}): Promise<Series> {
  return seriesIn(await loadSheet(contents, options), options);
}

/**
 * Reads every series of a file: one from each column but dates, volumes, row numbers and text, or one for each ticker
 * in a column of tickers. A bad series fails alone. The first result's `notes` name the columns that were left out.
 *
 * @param contents The file's text or bytes.
 * @param options As for `readSeries`, without `column`.
 * @returns In the file's order, each name with its series or with the reason why it has none.
 * @throws The promise is rejected, as `readSeries` throws, if the file as a whole cannot be read or holds no series.
 */
export async function readColumnsAsync(
  contents: FileContents,
  options: Omit<ReadOptions, "column"> = {},
): Promise<ColumnResult[]> {
  const table = tableIn(await loadSheet(contents, options));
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
