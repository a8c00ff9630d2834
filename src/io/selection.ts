// The series that a table holds, and the one that the options pick.
import { listed, quoted } from "../format.ts";
import { findGiven, findRealizedColumns, findSeriesColumns, findValueColumn } from "./columns.ts";
import { type DateSource, datesBeside, findDates } from "./date-columns.ts";
import { aboutRivals } from "./rivals.ts";
import type { Table } from "./table.ts";
import { findTickers, type Tickers } from "./tickers.ts";
import type { ReadOptions } from "./types.ts";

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

export function selectOne(table: Table, options: ReadOptions): Selection {
  const layout = layoutOf(table, options);
  const { source, tickers, taken } = layout;
  const isColumn = !tickers?.overlap && table.columns.some(({ name }) => name === options.column);
  const picked = tickers && options.column !== undefined && !isColumn ? findTicker(tickers, options.column) : undefined;
  if (tickers?.overlap && !picked) {
    const names = [...tickers.rows.keys()];
    const problem =
      options.column === undefined
        ? "the file holds a series for each ticker"
        : `there is no ticker ${quoted(options.column)}`;
    throw new Error(
      `${problem}; pick one of ${listed(names)} with --column, or a ticker and a column, as in ${quoted(`${names[0]} ${table.columns.at(-1)?.name}`)}`,
    );
  }
  const wanted = picked ? picked[1] : options.column;
  const valueColumn =
    wanted === undefined ? findValueColumn(table, taken, options) : findGiven(table, wanted, "--column");
  const own = picked
    ? {
        name: wanted === undefined ? picked[0] : `${picked[0]} ${table.columns[valueColumn].name}`,
        valueColumn,
        source,
        rows: tickers?.rows.get(picked[0]),
        warnings: [],
      }
    : ofColumn(table, layout, valueColumn, options);
  if (wanted !== undefined) return own;
  const rows = own.rows?.map((t) => table.rows[t]) ?? table.rows;
  return { ...own, warnings: [...own.warnings, ...aboutRivals({ ...table, rows }, valueColumn, taken)] };
}

function ofTickers(table: Table, { source, taken }: Layout, { rows }: Tickers, options: ReadOptions): Selection[] {
  let columns: number[];
  try {
    columns = [findValueColumn(table, taken, options)];
  } catch {
    // No column stands out, so each ticker has several series.
    columns = findSeriesColumns(table, taken);
  }
  return [...rows].flatMap(([ticker, own]) =>
    columns.map((valueColumn) => ({
      name: columns.length > 1 ? `${ticker} ${table.columns[valueColumn].name}` : ticker,
      valueColumn,
      source,
      rows: own,
      warnings:
        columns.length > 1 ? [] : aboutRivals({ ...table, rows: own.map((t) => table.rows[t]) }, valueColumn, taken),
    })),
  );
}

/** `notes` are about the table as a whole. */
export function selectAll(table: Table, options: ReadOptions): { selections: Selection[]; notes: string[] } {
  const layout = layoutOf(table, options);
  const { tickers, taken } = layout;
  if (tickers && (tickers.overlap || tickers.rows.size > 1))
    return { selections: ofTickers(table, layout, tickers, options), notes: [] };
  const columns = findSeriesColumns(table, taken);
  const used = new Set([...taken, ...columns]);
  const leftOut = table.columns.filter(
    ({ kind, labels }, k) => !used.has(k) && kind !== "date" && (labels.length > 0 || !table.hasHeader),
  );
  const sharesMeasure = columns.length > 1 && findRealizedColumns(table, options).length === 1;
  return {
    selections: columns.map((k) => ofColumn(table, layout, k, options)),
    notes: [
      ...(leftOut.length > 0
        ? [
            `Left out as volumes, row numbers or text: ${listed(leftOut.map(({ name }) => name))}. Pick one with --column if it is a series.`,
          ]
        : []),
      ...(sharesMeasure ? ["Every series gets the same --realized-column, which can be the measure of only one."] : []),
    ],
  };
}
