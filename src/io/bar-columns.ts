// Which columns hold the open, high, low and close that belong to a column of prices.
import { remembered } from "../remembered.ts";
import { type BarColumns, findCandles, findNamed } from "./columns.ts";
import { ADJUSTED_NAMES, CLOSE_NAMES, HIGH_NAMES, LOW_NAMES, OPEN_NAMES, PRICE_NAMES, plain } from "./names.ts";
import type { Column, Table } from "./table.ts";

type Field = keyof BarColumns | "adjusted";

/** One way to read a column's labels: "AAPL.Close" is the close of the owner "aapl". */
interface Reading {
  readonly field: Field;
  readonly owner: string;
}

const NAMES: Record<Field, readonly string[]> = {
  open: [...OPEN_NAMES, "o"],
  high: [...HIGH_NAMES, "h"],
  low: [...LOW_NAMES, "l"],
  close: [...CLOSE_NAMES, "closing", "c"],
  adjusted: [...ADJUSTED_NAMES, "adjusted"],
};
const FIELDS = new Map(Object.entries(NAMES).flatMap(([field, names]) => names.map((name) => [name, field as Field])));
/** Words that name no owner, as in "High Price", "Cours d'ouverture" or "PX_LOW". */
const FILLER = /^(px|price|kurs|cours|precio|prezzo|preco|koers|цена|day|daily|s|d|de|di)$/;
const MAX_WORDS = 16;
const MAX_WORDS_IN_NAME = 3;

function wordsOf(label: string): string[] {
  // Some services number their fields, as in "2. high".
  const parts = label.replace(/^\d[a-z]?\. /, "").split(/[^\p{L}\p{M}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})/u);
  return parts.map(plain).filter((word) => word !== "");
}

/** Every reading of the column's labels, since LOW and OPEN are tickers too. */
function readingsOf({ labels }: Column): Reading[] {
  const words = labels.flatMap(wordsOf).slice(0, MAX_WORDS);
  return words.flatMap((_, start) =>
    words.slice(start, start + MAX_WORDS_IN_NAME).flatMap((_, last) => {
      const field = FIELDS.get(words.slice(start, start + last + 1).join(""));
      const rest = words.toSpliced(start, last + 1).filter((word) => !FILLER.test(word));
      return field ? [{ field, owner: rest.join(" ") }] : [];
    }),
  );
}

const indexOf = remembered((columns: readonly Column[]) => {
  const index = new Map<string, number[]>();
  for (const [k, column] of columns.entries()) {
    for (const key of new Set(readingsOf(column).map(({ field, owner }) => `${field} ${owner}`)))
      index.set(key, [...(index.get(key) ?? []), k]);
  }
  return index;
});

/** The columns that can be read as this field of this owner. */
function columnsFor({ columns }: Table, field: Field, owner: string): number[] {
  return indexOf(columns).get(`${field} ${owner}`) ?? [];
}

/** Tables that stand side by side repeat their names. The second close then goes with the second open. */
function siblingOf(table: Table, column: number, { field, owner }: Reading, wanted: Field): number | undefined {
  const peers = columnsFor(table, field, owner);
  const found = columnsFor(table, wanted, owner);
  const namesakes = peers.filter((k) => table.columns[k].name === table.columns[column].name);
  return found.length === namesakes.length ? found[namesakes.indexOf(column)] : undefined;
}

function barAround(table: Table, column: number, reading: Reading): BarColumns | undefined {
  const [open, high, low, close] = (["open", "high", "low", "close"] as const).map((field) =>
    siblingOf(table, column, reading, field),
  );
  if (open === undefined || high === undefined || low === undefined) return undefined;
  return { open, high, low, close: reading.field === "adjusted" ? (close ?? column) : column };
}

/** The bar whose close, adjusted or not, is `column`. `taken` are the columns of dates. */
export function findBarColumns(table: Table, column: number, taken: readonly number[]): BarColumns | undefined {
  if (!table.hasHeader) {
    const candles = findCandles(table, taken);
    return candles?.close === column ? candles : undefined;
  }
  const bars = readingsOf(table.columns[column])
    .filter(({ field }) => field === "close" || field === "adjusted")
    .flatMap((reading) => barAround(table, column, reading) ?? []);
  return bars.find(({ close }) => close !== column) ?? bars[0] ?? barWithoutOwner(table, column);
}

/** Beside "Open", "High" and "Low", the only close may carry a unit, as in "Close (USD)". */
function barWithoutOwner(table: Table, column: number): BarColumns | undefined {
  const [opens, highs, lows] = (["open", "high", "low"] as const).map((field) => columnsFor(table, field, ""));
  if ([opens, highs, lows].some((found) => found.length !== 1)) return undefined;
  const closes = findNamed(table, PRICE_NAMES, [...table.columns.keys()]);
  return closes.length === 1 && closes[0] === column
    ? { open: opens[0], high: highs[0], low: lows[0], close: column }
    : undefined;
}
