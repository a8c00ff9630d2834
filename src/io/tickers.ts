// A column of tickers, in a table that has a row for each ticker and date.
import { findNamed } from "./columns.ts";
import { TICKER_NAMES } from "./names.ts";
import type { Table } from "./table.ts";
import type { DateSource } from "./types.ts";

export interface Tickers {
  readonly column: number;
  /** The places of each ticker's rows, in the order of the file. */
  readonly rows: ReadonlyMap<string, readonly number[]>;
  /** Whether the tickers share dates. If not, the rows may be of one series whose ticker has changed. */
  readonly overlap: boolean;
}

/** Without a name such as "ticker", a column holds tickers if this share of the rows repeat a date, and it tells them apart. */
const REPEATS = 0.2;
const MAX_UNNAMED = 10;

function groupsOf({ rows }: Table, column: number): Map<string, number[]> {
  const labels = rows.map(({ cells }) => String(cells[column] ?? ""));
  const filled = labels.filter((label) => label !== "");
  // A spreadsheet's merged cell names only the first row of its block.
  const areBlocks = labels[0] !== "" && filled.length < rows.length / 2 && new Set(filled).size === filled.length;
  const groups = new Map<string, number[]>();
  let ticker = "";
  labels.forEach((label, t) => {
    if (label !== "" || !areBlocks) ticker = label;
    const group = groups.get(ticker);
    if (group) group.push(t);
    else groups.set(ticker, [t]);
  });
  return groups;
}

export function findTickers(table: Table, source: DateSource): Tickers | undefined {
  const others = [...table.columns.keys()].filter(
    (k) => !source.columns.includes(k) && table.columns[k].kind !== "date",
  );
  const named = TICKER_NAMES.flatMap((name) => findNamed(table, [name], others));
  const unnamed = others.filter((k) => table.columns[k].kind === "other" && !named.includes(k)).slice(0, MAX_UNNAMED);
  if (named.length + unnamed.length === 0) return undefined;
  const dates = table.rows.map(source.cellOf);
  const repeatsIn = (rows: readonly number[]): number => {
    const own = rows.map((t) => dates[t]).filter((date) => date !== "");
    return own.length - new Set(own).size;
  };
  const repeats = repeatsIn([...dates.keys()]);
  const candidates = [...named, ...(repeats >= REPEATS * dates.length ? unnamed : [])]
    .map((column) => ({ column, rows: groupsOf(table, column) }))
    .filter(({ rows }) => rows.size <= Math.max(1, dates.length / 2))
    .map((tickers) => ({
      ...tickers,
      left: [...tickers.rows.values()].reduce((total, rows) => total + repeatsIn(rows), 0),
    }));
  const best = candidates.find(({ left }) => left < repeats / 2);
  const found =
    best ?? candidates.find(({ column }) => named.includes(column) && table.columns[column].kind === "other");
  return found && { column: found.column, rows: found.rows, overlap: found.left < repeats };
}
