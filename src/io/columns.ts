// Columns by their names, and the one that holds the prices or returns.
import { listed, quoted } from "../format.ts";
import { remembered } from "../remembered.ts";
import { coreNames, PRICE_NAMES, plain, RETURN_NAMES, VOLUME_NAMES } from "./names.ts";
import { meansNoValue, parseEither } from "./numbers.ts";
import { type Column, sampleOf, type Table } from "./table.ts";
import type { Cell, ReadOptions } from "./types.ts";

export type BarColumns = Readonly<Record<"open" | "high" | "low" | "close", number>>;

const MAX_LISTED = 20;
/** The places of the open, high, low and close, in the orders that exchanges use. */
const CANDLE_ORDERS = [
  [0, 1, 2, 3],
  [2, 1, 0, 3],
  [0, 2, 3, 1],
];
/** Four columns are candles if this share of their rows have the high on top and the low at the bottom. */
const FITTING_SHARE = 0.85;

export function sampleCells(table: Table, column: number): Cell[] {
  return sampleOf(table.rows)
    .map(({ cells }) => cells[column])
    .filter((cell) => !meansNoValue(cell));
}

function listNames({ columns }: Table, among: readonly number[] = columns.map((_, k) => k)): string {
  return listed(
    among.map((k) => columns[k].name),
    MAX_LISTED,
  );
}

const namesOf = remembered(
  ({ labels }: Column) => new Set(labels.flatMap((label) => [plain(label), ...coreNames(label)])),
);

/** The columns that have the first of the `wanted` names that any has. */
export function findNamed({ columns }: Table, wanted: readonly string[], among: readonly number[]): number[] {
  const names = among.map((k) => namesOf(columns[k]));
  const found = wanted.find((name) => names.some((own) => own.has(name)));
  if (found === undefined) return [];
  const all = among.filter((_, i) => names[i].has(found));
  const exact = all.filter((k) => plain(columns[k].name) === found);
  return exact.length > 0 ? exact : all;
}

export function onlyOne(table: Table, found: readonly number[], flag: string): number {
  if (found.length === 1) return found[0];
  throw new Error(
    `more than one column is named like that: ${listNames(table, found)}. Pick one with ${flag}, by its name or its number (${found
      .slice(0, MAX_LISTED)
      .map((k) => k + 1)
      .join(", ")})`,
  );
}

function allGiven(table: Table, wanted: string): number[] {
  const all = table.columns.map((_, k) => k);
  const matches = [
    all.filter((k) => table.columns[k].name === wanted),
    all.filter(
      (k) =>
        plain(wanted) !== "" &&
        [table.columns[k].name, ...table.columns[k].labels].some((label) => plain(label) === plain(wanted)),
    ),
    all.filter((k) => String(k + 1) === wanted),
  ].find((found) => found.length > 0);
  if (!matches) throw new Error(`there is no column ${quoted(wanted)}; the columns are ${listNames(table)}`);
  return matches;
}

export function findGiven(table: Table, wanted: string, flag: string): number {
  return onlyOne(table, allGiven(table, wanted), flag);
}

/** The columns of the realized measure: several, if the header gives each ticker one. */
export function findRealizedColumns(table: Table, { realizedColumn }: ReadOptions): number[] {
  return realizedColumn === undefined ? [] : allGiven(table, realizedColumn);
}

/** Open, high, low and close after the time, as exchanges write candles without a header. */
export function findCandles(table: Table, taken: readonly number[]): BarColumns | undefined {
  const numeric = table.hasHeader || taken.length === 0 ? [] : numericColumns(table, taken).slice(0, 4);
  if (numeric.length < 4) return undefined;
  const candles = sampleOf(table.rows)
    .map(({ cells }) => numeric.map((k) => parseEither(cells[k] ?? "") ?? Number.NaN))
    .filter((row) => Math.min(...row) > 0);
  const fitting = ([, high, low]: readonly number[]): number =>
    candles.filter((row) => row[high] === Math.max(...row) && row[low] === Math.min(...row)).length;
  const order = CANDLE_ORDERS.reduce((best, other) => (fitting(other) > fitting(best) ? other : best));
  const [open, high, low, close] = order.map((k) => numeric[k]);
  return fitting(order) > FITTING_SHARE * candles.length ? { open, high, low, close } : undefined;
}

/** A column that only numbers the rows. */
function isCounter(table: Table, column: number): boolean {
  return (
    table.rows.length > 2 &&
    Number(table.rows[0].cells[column]) <= 1 &&
    table.rows.every(({ cells }, t) => t === 0 || Number(cells[column]) === Number(table.rows[t - 1].cells[column]) + 1)
  );
}

function isVolume(table: Table, column: number): boolean {
  return findNamed(table, VOLUME_NAMES, [column]).length > 0;
}

/** Whether a column named VOL may be a ticker. A volume stands beside a price, or is in whole numbers. */
export function mayBeTicker(table: Table, column: number): boolean {
  return (
    plain(table.columns[column].name) === "vol" &&
    findNamed(table, PRICE_NAMES, [...table.columns.keys()]).length === 0 &&
    sampleCells(table, column).some((cell) => !Number.isInteger(parseEither(cell) ?? 0))
  );
}

function besideDates({ columns }: Table, taken: readonly number[]): number[] {
  return columns.map((_, k) => k).filter((k) => !taken.includes(k) && columns[k].kind !== "date");
}

function numericColumns(table: Table, taken: readonly number[]): number[] {
  return besideDates(table, taken).filter(
    (k) => table.columns[k].kind === "number" && !isCounter(table, k) && !isVolume(table, k),
  );
}

/** Leaves out the columns that cannot be meant: row numbers, volumes, and those with text and no number. */
export function findSeriesColumns(table: Table, taken: readonly number[]): number[] {
  const isText = (k: number): boolean => {
    const cells = sampleCells(table, k);
    return cells.length > 0 && cells.every((cell) => parseEither(cell) === undefined);
  };
  const isSpacer = (k: number): boolean => table.columns[k].labels.length === 0 && sampleCells(table, k).length === 0;
  const found = besideDates(table, taken).filter(
    (k) => !isText(k) && !isSpacer(k) && !isCounter(table, k) && (!isVolume(table, k) || mayBeTicker(table, k)),
  );
  if (found.length === 0) throw new Error(`no column holds a series; the columns are ${listNames(table)}`);
  return found;
}

export function findValueColumn(table: Table, taken: readonly number[], { returns }: ReadOptions): number {
  const others = besideDates(table, taken);
  const filled = others.filter((k) => sampleCells(table, k).length > 0);
  const named = findNamed(table, returns ? RETURN_NAMES : PRICE_NAMES, filled.length > 0 ? filled : others);
  if (named.length > 0) return onlyOne(table, named, "--column");
  // Alone, "c" could be any column, or a ticker.
  const [closes, ...rest] = ["c", "o", "h", "l"].map((letter) => findNamed(table, [letter], others));
  if (!returns && [closes, ...rest].every((found) => found.length > 0)) return onlyOne(table, closes, "--column");
  if (!returns && findNamed(table, RETURN_NAMES, others).length > 0) {
    throw new Error(
      "the file has a column of returns and none of prices; add --returns, or pick the prices with --column",
    );
  }
  if (others.length === 1) return others[0];
  const numeric = numericColumns(table, taken);
  const found = numeric.length === 1 ? numeric[0] : returns ? undefined : findCandles(table, taken)?.close;
  if (found !== undefined) return found;
  const hint =
    !table.hasHeader && table.columns.length === 2 && taken[0] === undefined
      ? ", or add --decimal comma if the two are one number"
      : "";
  throw new Error(
    `cannot tell which column holds the ${returns ? "returns" : "prices"}; pick one of ${listNames(table)} with --column${hint}`,
  );
}

/** A column of numbers that fall on every row, as in a file with the newest row first. */
export function findCountdown({ columns, rows }: Table, valueColumn: number): string | undefined {
  const falls = (k: number): boolean =>
    rows.every(({ cells }, t) => t === 0 || Number(cells[k]) < Number(rows[t - 1].cells[k]));
  return rows.length > 2 ? columns.find((_, k) => k !== valueColumn && falls(k))?.name : undefined;
}
