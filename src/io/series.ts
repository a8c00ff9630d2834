// From a file to a series of returns. Nothing here needs Node.
import { checkChoice, checkInstance, checkKeys, checkText } from "../checks.ts";
import { findRealizedColumns, findSeriesColumns } from "./columns.ts";
import { findDates } from "./date-columns.ts";
import { DATE_ORDERS, isIsoDay } from "./dates.ts";
import { decode, decoderFor, isZip } from "./decode.ts";
import { parseDelimited } from "./delimited.ts";
import { type Entry, placeOf, readEntries } from "./entries.ts";
import { periodsPerYear } from "./frequency.ts";
import { looksLikeJson, parseJson } from "./json.ts";
import { checkSize } from "./limits.ts";
import { readRealized } from "./realized.ts";
import { aboutFootnotes, aboutOrder, aboutPrices, aboutReturns } from "./suspicions.ts";
import { findTable, type Table } from "./table.ts";
import type { ColumnResult, ReadOptions, Series, Sheet } from "./types.ts";
import { parseWorkbook } from "./workbook.ts";

export type FileContents = string | Uint8Array | ArrayBuffer;

const TEXTS = ["column", "dateColumn", "realizedColumn", "from", "to", "encoding", "sheet"] as const;
export const READ_KEYS = [...TEXTS, "returns", "skipInvalid", "dateOrder", "decimal"] as const;

export function checkReadOptions(options: ReadOptions): void {
  checkKeys("the reader's options", options, READ_KEYS);
  for (const name of TEXTS) checkText(name, options[name] ?? "");
  for (const name of ["returns", "skipInvalid"] as const) checkChoice(name, options[name] ?? false, [true, false]);
  checkChoice("dateOrder", options.dateOrder ?? "dmy", DATE_ORDERS);
  checkChoice("decimal", options.decimal ?? "point", ["point", "comma"]);
  const { from, to, encoding } = options;
  if (encoding !== undefined) decoderFor(encoding);
  for (const [flag, day] of [
    ["--from", from],
    ["--to", to],
  ]) {
    if (day !== undefined && !isIsoDay(day))
      throw new Error(`${flag} must be a date written YYYY-MM-DD, but it is "${day}"`);
  }
  if (from !== undefined && to !== undefined && from > to) throw new Error(`--from ${from} is after --to ${to}`);
}

function checkContents(contents: FileContents): string | Uint8Array {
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

function returnsOfPrices(prices: readonly Entry[]): number[] {
  if (prices.length < 2)
    throw new Error(
      `too few prices: a return needs at least 2, but there ${prices.length === 1 ? "is 1" : "are none"}`,
    );
  return prices.slice(1).map(({ value }, t) => {
    const logRatio = Math.log(value / prices[t].value);
    // The ratio of two finite prices can overflow.
    return 100 * (Number.isFinite(logRatio) ? logRatio : Math.log(value) - Math.log(prices[t].value));
  });
}

/** `given` overrules the options' choice of a column. */
function seriesOf(table: Table, options: ReadOptions, given?: number): Series {
  const read = readEntries(table, options, given);
  const { entries, valueColumn, hasDates, undated, warnings } = read;
  const used = options.returns ? entries : entries.filter(({ value }) => !Number.isNaN(value));
  const returns = options.returns ? used.map(({ value }) => value) : returnsOfPrices(used);
  const missing = returns.filter(Number.isNaN).length;
  if (missing === returns.length) throw new Error("there are no returns: every value is missing");
  const ends = used.slice(used.length - returns.length);
  const { warnings: aboutMeasure = [], ...measure } = readRealized(table, { ...read, entries: used }, returns, options);
  return {
    returns,
    unit: options.returns ? undefined : "%",
    dates: hasDates ? ends.flatMap((entry) => entry.date?.iso ?? []) : undefined,
    lines: ends.map((entry) => entry.line),
    lineName: table.lineName,
    column: table.columns[valueColumn].name,
    missing,
    skippedRows: undated + entries.length - used.length,
    periodsPerYear: periodsPerYear(used.flatMap((entry) => entry.date ?? [])),
    warnings: [
      ...warnings,
      ...aboutFootnotes(table, valueColumn),
      ...(hasDates ? [] : aboutOrder(table, valueColumn)),
      ...(options.returns ? aboutReturns(returns) : aboutPrices(returns, (t) => placeOf(table.lineName, ends[t]))),
      ...aboutMeasure,
    ],
    ...measure,
  };
}

function parseText(given: string | Uint8Array, options: ReadOptions): Sheet {
  if (options.sheet !== undefined) throw new Error("--sheet is for a workbook, but the file is text");
  const text = (typeof given === "string" ? given : decode(given, options.encoding)).replace(/^\uFEFF+/, "");
  return looksLikeJson(text) ? parseJson(text) : parseDelimited(text, options.decimal);
}

async function loadTable(contents: FileContents, options: ReadOptions): Promise<Table> {
  checkReadOptions(options);
  const given = checkContents(contents);
  const isWorkbook = typeof given !== "string" && isZip(given);
  return findTable(isWorkbook ? await parseWorkbook(given, options.sheet) : parseText(given, options));
}

/** Reads delimited text or JSON. Prices become returns in percent, 100 ln(p[t] / p[t-1]), dated t. */
export function readSeries(contents: FileContents, options: ReadOptions = {}): Series {
  checkReadOptions(options);
  const given = checkContents(contents);
  if (typeof given !== "string" && isZip(given))
    throw new Error("the file is a workbook, which only readSeriesAsync reads");
  return seriesOf(findTable(parseText(given, options)), options);
}

/** The same, and .xlsx workbooks too. */
export async function readSeriesAsync(contents: FileContents, options: ReadOptions = {}): Promise<Series> {
  return seriesOf(await loadTable(contents, options), options);
}

/** A series from every column but the dates, in the file's order. A bad column fails alone. */
export async function readColumnsAsync(
  contents: FileContents,
  options: Omit<ReadOptions, "column"> = {},
): Promise<ColumnResult[]> {
  const table = await loadTable(contents, options);
  if ((options as ReadOptions).column !== undefined) throw new TypeError("every column is read, so none can be picked");
  const taken = [...(findDates(table, options.dateColumn)?.columns ?? []), ...findRealizedColumns(table, options)];
  return findSeriesColumns(table, taken).map((k): ColumnResult => {
    const column = table.columns[k].name;
    try {
      return { column, status: "fulfilled", value: seriesOf(table, options, k) };
    } catch (reason) {
      return { column, status: "rejected", reason };
    }
  });
}
