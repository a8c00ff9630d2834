// The series that a table holds, and the one that the options pick.
import { listed, quoted } from "../format.ts";
import { remembered } from "../remembered.ts";
import { findGiven, findRealizedColumns, findSeriesColumns, findValueColumn } from "./columns.ts";
import { datesBeside, findDates } from "./date-columns.ts";
import { plain } from "./names.ts";
import { aboutRivals } from "./rivals.ts";
import type { Table } from "./table.ts";
import { findTickers, type Tickers } from "./tickers.ts";
import type { DateSource, ReadOptions } from "./types.ts";

export interface Selection {
  readonly name: string;
  readonly valueColumn: number;
  readonly source: DateSource | undefined;
  /** The places of a ticker's rows. Otherwise the series has all the rows. */
  readonly rows?: readonly number[];
  readonly warnings: readonly string[];
}

interface Layout {
  readonly source: DateSource | undefined;
  readonly tickers: Tickers | undefined;
  /** The columns that hold no series. */
  readonly taken: readonly number[];
}

function layoutOf(table: Table, options: ReadOptions): Layout {
  const source = findDates(table, options.dateColumn);
  const tickers = source && findTickers(table, source);
  const taken = [
    ...(source?.columns ?? []),
    ...(tickers ? [tickers.column] : []),
    ...findRealizedColumns(table, options),
  ];
  return { source, tickers, taken };
}

function ofColumn(table: Table, { source, tickers }: Layout, valueColumn: number, options: ReadOptions): Selection {
  const names = [...(tickers?.rows.keys() ?? [])].filter((name) => name !== "");
  return {
    name: table.columns[valueColumn].name,
    valueColumn,
    source: source && options.dateColumn === undefined ? datesBeside(table, source, valueColumn) : source,
    warnings:
      names.length > 1
        ? [
            `The rows of ${listed(names)} share no date, and are read as one series. Pick one with --column if they are not.`,
          ]
        : [],
  };
}

/** The ticker that `wanted` names, and the column that may follow it, as in "AAPL Open". */
function findTicker({ rows }: Tickers, wanted: string): [ticker: string, column?: string] | undefined {
  const names = [...rows.keys()].sort((a, b) => b.length - a.length);
  const lower = wanted.toLowerCase();
  const whole = rows.has(wanted) ? wanted : names.find((name) => name.toLowerCase() === lower);
  if (whole !== undefined) return [whole];
  const first = names.find((name) => lower.startsWith(`${name.toLowerCase()} `));
  return first === undefined ? undefined : [first, wanted.slice(first.length + 1)];
}

/** The tickers that differ only in case or punctuation. */
const spellingsOf = remembered(({ rows }: Tickers) => {
  const spellings = new Map<string, string[]>();
  for (const name of rows.keys()) spellings.set(plain(name), [...(spellings.get(plain(name)) ?? []).slice(0, 9), name]);
  return spellings;
});

/** `isNamed` says that the series' name needs the column's too. */
function ofTicker(
  table: Table,
  { source }: Layout,
  tickers: Tickers,
  ticker: string,
  valueColumn: number,
  isNamed: boolean,
): Selection {
  const spellings = spellingsOf(tickers);
  const alike = [...new Set([plain(ticker), ""])]
    .flatMap((key) => spellings.get(key) ?? [])
    .filter((other) => other !== ticker);
  return {
    name: isNamed ? `${ticker} ${table.columns[valueColumn].name}` : ticker,
    valueColumn,
    source,
    rows: tickers.rows.get(ticker),
    warnings:
      alike.length > 0
        ? [`The rows whose ticker is ${listed(alike)} are not counted as those of ${quoted(ticker)}.`]
        : [],
  };
}

/** Adds the warnings about rival columns, for a column that the reader picked. */
function withRivals(table: Table, { taken }: Layout, selection: Selection): Selection {
  const rows = selection.rows?.map((t) => table.rows[t]) ?? table.rows;
  return {
    ...selection,
    warnings: [...selection.warnings, ...aboutRivals({ ...table, rows }, selection.valueColumn, taken)],
  };
}

function noTicker({ columns }: Table, { rows }: Tickers, wanted: string | undefined): Error {
  const names = [...rows.keys()];
  const problem =
    wanted === undefined ? "the file holds a series for each ticker" : `there is no ticker ${quoted(wanted)}`;
  const example = quoted(`${names[0]} ${columns.at(-1)?.name}`);
  return new Error(
    `${problem}; pick one of ${listed(names)} with --column, or a ticker and a column, as in ${example}`,
  );
}

export function selectOne(table: Table, options: ReadOptions): Selection {
  const layout = layoutOf(table, options);
  const { tickers, taken } = layout;
  const isColumn = !tickers?.overlap && table.columns.some(({ name }) => name === options.column);
  const picked = tickers && options.column !== undefined && !isColumn ? findTicker(tickers, options.column) : undefined;
  if (tickers?.overlap && !picked) throw noTicker(table, tickers, options.column);
  const wanted = picked ? picked[1] : options.column;
  const isGiven = wanted !== undefined;
  const column = isGiven ? findGiven(table, wanted, "--column") : findValueColumn(table, taken, options);
  const selection =
    tickers && picked
      ? ofTicker(table, layout, tickers, picked[0], column, isGiven)
      : ofColumn(table, layout, column, options);
  return isGiven ? selection : withRivals(table, layout, selection);
}

function ofTickers(table: Table, layout: Layout, tickers: Tickers, options: ReadOptions): Selection[] {
  const names = [...tickers.rows.keys()];
  let column: number;
  try {
    column = findValueColumn(table, layout.taken, options);
  } catch {
    // No column stands out, so each ticker has several series.
    const columns = findSeriesColumns(table, layout.taken);
    return names.flatMap((name) => columns.map((k) => ofTicker(table, layout, tickers, name, k, true)));
  }
  return names.map((name) => withRivals(table, layout, ofTicker(table, layout, tickers, name, column, false)));
}

/** `notes` are about the table as a whole. */
export function selectAll(table: Table, options: ReadOptions): { selections: Selection[]; notes: string[] } {
  const layout = layoutOf(table, options);
  const { tickers, taken } = layout;
  if (tickers?.overlap) return { selections: ofTickers(table, layout, tickers, options), notes: [] };
  const columns = findSeriesColumns(table, taken);
  const used = new Set([...taken, ...columns]);
  const leftOut = table.columns
    .filter(({ kind, labels }, k) => !used.has(k) && kind !== "date" && (labels.length > 0 || !table.hasHeader))
    .map(({ name }) => name);
  const sharesMeasure = columns.length > 1 && findRealizedColumns(table, options).length === 1;
  return {
    selections: columns.map((k) => ofColumn(table, layout, k, options)),
    notes: [
      ...(leftOut.length > 0
        ? [`Left out as volumes, row numbers or text: ${listed(leftOut)}. Pick one with --column if it is a series.`]
        : []),
      ...(sharesMeasure ? ["Every series gets the same --realized-column, which can be the measure of only one."] : []),
    ],
  };
}
