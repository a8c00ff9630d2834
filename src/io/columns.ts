// Which column holds the dates, and which the prices or returns.
import { quoted } from "../format.ts";
import { CLOCK, splitDate } from "./date-spellings.ts";
import { datesOfCounts } from "./dates.ts";
import { coreNames, DATE_NAMES, PRICE_NAMES, plain, RETURN_NAMES } from "./names.ts";
import { meansNoValue, parseNumber } from "./numbers.ts";
import { sampleOf, type Table } from "./table.ts";
import type { Cell, ReadOptions } from "./types.ts";

const MAX_LISTED = 20;

function sampleCells(table: Table, column: number): Cell[] {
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
function findNamed({ columns }: Table, wanted: readonly string[], among: readonly number[]): number[] {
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

function findGiven(table: Table, wanted: string, flag: string): number {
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

/** Compact dates, or epoch times. Without a name, large numbers are times only if they run one way or are whole minutes. */
function holdsCountedDates(table: Table, column: number, isNamed: boolean): boolean {
  const cells = sampleCells(table, column);
  if (cells.filter((cell) => splitDate(cell)).length > cells.length / 2) return true;
  const times = datesOfCounts(cells, isNamed)?.flatMap((date) => date?.time ?? []);
  if (!times) return false;
  return (
    isNamed ||
    new Set(times.slice(1).map((time, t) => time > times[t])).size === 1 ||
    times.every((time) => time % 60_000 === 0)
  );
}

export function findDateColumn(table: Table, { dateColumn }: ReadOptions): number | undefined {
  if (dateColumn !== undefined) return findGiven(table, dateColumn, "--date-column");
  const { columns } = table;
  if (columns.length === 1) return undefined;
  const all = columns.map((_, k) => k);
  const named = all.filter((k) => findNamed(table, DATE_NAMES, [k]).length > 0);
  const usable = named.filter((k) => columns[k].kind === "date" || holdsCountedDates(table, k, true));
  const spelt = all.find((k) => columns[k].kind === "date");
  // A few prices may pass for dates by chance, but not many.
  const isValue = table.rows.length < 10 && findNamed(table, [...PRICE_NAMES, ...RETURN_NAMES], [0]).length > 0;
  // Dates that cannot be read are refused later, instead of being overlooked here.
  const unreadable = named.find(
    (k) =>
      columns[k].kind === "other" &&
      sampleCells(table, k).some((cell) => /\d.*\d.*\d.*\d/.test(String(cell)) && !isClock(cell)),
  );
  return (
    findNamed(table, DATE_NAMES, usable)[0] ??
    spelt ??
    (!isValue && holdsCountedDates(table, 0, false) ? 0 : unreadable)
  );
}

function isClock(cell: Cell): boolean {
  return CLOCK.exec(String(cell))?.index === 0;
}

/** A column of times of day, beside dates that have none. */
export function findClockColumn(table: Table, dateColumn: number): number | undefined {
  const [days, clocks] = [dateColumn, dateColumn + 1].map((column) => sampleCells(table, column));
  return clocks.length > 0 && clocks.every(isClock) && !days.some((cell) => String(cell).includes(":"))
    ? dateColumn + 1
    : undefined;
}

/** Open, high, low and close after the time, as exchanges write candles without a header. Gives the close. */
function findCandleClose(table: Table, numeric: readonly number[]): number | undefined {
  if (numeric.length < 4) return undefined;
  const candles = sampleOf(table.rows).map(({ cells }) =>
    numeric
      .slice(0, 4)
      .map((k) => parseNumber(cells[k] ?? "", "point") ?? parseNumber(cells[k] ?? "", "comma") ?? Number.NaN),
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

export function findValueColumn(
  table: Table,
  taken: readonly (number | undefined)[],
  { column, returns }: ReadOptions,
): number {
  if (column !== undefined) return findGiven(table, column, "--column");
  const others = table.columns.map((_, k) => k).filter((k) => !taken.includes(k) && table.columns[k].kind !== "date");
  const named = findNamed(table, returns ? RETURN_NAMES : PRICE_NAMES, others);
  if (named.length > 0) return onlyOne(table, named, "--column");
  if (!returns && findNamed(table, RETURN_NAMES, others).length > 0) {
    throw new Error(
      "the file has a column of returns and none of prices; add --returns, or pick the prices with --column",
    );
  }
  if (others.length === 1) return others[0];
  const numeric = others.filter((k) => table.columns[k].kind === "number" && !isCounter(table, k));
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
