// Columns by their names, and the one that holds the prices or returns.
import { quoted } from "../format.ts";
import { coreNames, PRICE_NAMES, plain, RETURN_NAMES, VOLUME_NAMES } from "./names.ts";
import { meansNoValue, parseEither } from "./numbers.ts";
import { sampleOf, type Table } from "./table.ts";
import type { Cell, ReadOptions } from "./types.ts";

const MAX_LISTED = 20;

export function sampleCells(table: Table, column: number): Cell[] {
  return sampleOf(table.rows)
    .map(({ cells }) => cells[column])
    .filter((cell) => !meansNoValue(cell));
}

function listNames({ columns }: Table, among: readonly number[] = columns.map((_, k) => k)): string {
  return (
    among
      .slice(0, MAX_LISTED)
      .map((k) => quoted(columns[k].name))
      .join(", ") + (among.length > MAX_LISTED ? " and more" : "")
  );
}

/** The columns that have the first of the `wanted` names that any has. */
export function findNamed({ columns }: Table, wanted: readonly string[], among: readonly number[]): number[] {
  const names = among.map((k) => columns[k].labels.flatMap((label) => [plain(label), ...coreNames(label)]));
  const found = wanted.find((name) => names.some((own) => own.includes(name)));
  const all = among.filter((_, i) => found !== undefined && names[i].includes(found));
  const exact = all.filter((k) => plain(columns[k].name) === found);
  return exact.length > 0 ? exact : all;
}

function onlyOne(table: Table, found: readonly number[], flag: string): number {
  if (found.length === 1) return found[0];
  throw new Error(
    `more than one column is named like that: ${listNames(table, found)}. Pick one with ${flag}, by its name or its number (${found
      .slice(0, MAX_LISTED)
      .map((k) => k + 1)
      .join(", ")})`,
  );
}

export function findGiven(table: Table, wanted: string, flag: string): number {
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
  return onlyOne(table, matches, flag);
}

/** Open, high, low and close after the time, as exchanges write candles without a header. Gives the close. */
function findCandleClose(table: Table, numeric: readonly number[]): number | undefined {
  if (numeric.length < 4) return undefined;
  const candles = sampleOf(table.rows).map(({ cells }) =>
    numeric.slice(0, 4).map((k) => parseEither(cells[k] ?? "") ?? Number.NaN),
  );
  const fits = (high: number, low: number): boolean =>
    candles.filter((row) => row[high] === Math.max(...row) && row[low] === Math.min(...row)).length >
    0.95 * candles.length;
  // Some write the low, the high, the open and the close.
  return fits(1, 2) || fits(1, 0) ? numeric[3] : undefined;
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

function besideDates({ columns }: Table, taken: readonly number[]): number[] {
  return columns.map((_, k) => k).filter((k) => !taken.includes(k) && columns[k].kind !== "date");
}

/** Leaves out the columns that cannot be meant: row numbers, volumes, and those with text and no number. */
export function findSeriesColumns(table: Table, taken: readonly number[]): number[] {
  const isText = (k: number): boolean => {
    const cells = sampleCells(table, k);
    return cells.length > 0 && cells.every((cell) => parseEither(cell) === undefined);
  };
  const isSpacer = (k: number): boolean => table.columns[k].labels.length === 0 && sampleCells(table, k).length === 0;
  const found = besideDates(table, taken).filter(
    (k) => !isText(k) && !isSpacer(k) && !isCounter(table, k) && !isVolume(table, k),
  );
  if (found.length === 0) throw new Error(`no column holds a series; the columns are ${listNames(table)}`);
  return found;
}

export function findValueColumn(table: Table, taken: readonly number[], { column, returns }: ReadOptions): number {
  if (column !== undefined) return findGiven(table, column, "--column");
  const others = besideDates(table, taken);
  const filled = others.filter((k) => sampleCells(table, k).length > 0);
  const named = findNamed(table, returns ? RETURN_NAMES : PRICE_NAMES, filled.length > 0 ? filled : others);
  if (named.length > 0) return onlyOne(table, named, "--column");
  if (!returns && findNamed(table, RETURN_NAMES, others).length > 0) {
    throw new Error(
      "the file has a column of returns and none of prices; add --returns, or pick the prices with --column",
    );
  }
  if (others.length === 1) return others[0];
  const numeric = others.filter(
    (k) => table.columns[k].kind === "number" && !isCounter(table, k) && !isVolume(table, k),
  );
  const found =
    numeric.length === 1
      ? numeric[0]
      : table.hasHeader || returns || taken[0] === undefined
        ? undefined
        : findCandleClose(table, numeric);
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
