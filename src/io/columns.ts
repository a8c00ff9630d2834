// Which column holds the dates, and which the prices or returns.
import { meansNoValue, parseDecimal } from "./numbers.ts";
import type { Table } from "./table.ts";

// Names in lower case, without spaces or signs. Earlier ones win.
const DATE_NAMES = ["date", "datetime", "timestamp", "observationdate"];
const PRICE_NAMES = ["adjclose", "adjustedclose", "close", "price"];
const RETURN_NAMES = ["return", "returns", "logreturn", "ret"];
/** The common spellings of dates, so that unreadable ones are refused instead of being overlooked. */
const DATE_LIKE = /^\d{1,4}[-./ ]\w{1,9}[-./ ]\d{1,4}|^[a-z]{3,9}\.? \d{1,2},? \d{4}/i;

function plain(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

function findNamed(table: Table, wanted: readonly string[]): number | undefined {
  const names = table.names.map(plain);
  const found = wanted.find((name) => names.includes(name));
  return found === undefined ? undefined : onlyColumnNamed(table, names, found);
}

function onlyColumnNamed(table: Table, names: readonly string[], name: string): number {
  const index = names.indexOf(name);
  if (names.lastIndexOf(name) === index) return index;
  throw new Error(`more than one column is named "${table.names[index]}"; rename or remove the others`);
}

function firstValue(table: Table, column: number): string {
  return table.rows.find((row) => !meansNoValue(row.cells[column]))?.cells[column] ?? "";
}

function listNames(table: Table): string {
  return table.names.map((name) => `"${name}"`).join(", ");
}

export function findDateColumn(table: Table): number | undefined {
  const dateLike = table.names.findIndex((_, column) => DATE_LIKE.test(firstValue(table, column)));
  return findNamed(table, DATE_NAMES) ?? (dateLike < 0 ? undefined : dateLike);
}

/** A column of numbers that fall on every row, as epoch times do in a file with the newest row first. */
export function findCountdown(table: Table, valueColumn: number): string | undefined {
  return table.names.find(
    (_, column) =>
      column !== valueColumn &&
      table.rows.every((row, t) => t === 0 || Number(row.cells[column]) < Number(table.rows[t - 1].cells[column])) &&
      table.rows.length > 2,
  );
}

export function findValueColumn(
  table: Table,
  dateColumn: number | undefined,
  wanted: string | undefined,
  areReturns: boolean,
): number {
  if (wanted !== undefined) {
    const named = table.names.includes(wanted)
      ? onlyColumnNamed(table, table.names, wanted)
      : findNamed(table, [plain(wanted)]);
    if (named === undefined) throw new Error(`there is no column "${wanted}"; the columns are ${listNames(table)}`);
    return named;
  }
  const named = findNamed(table, areReturns ? RETURN_NAMES : PRICE_NAMES);
  if (named !== undefined) return named;
  if (!areReturns && findNamed(table, RETURN_NAMES) !== undefined) {
    throw new Error(
      "the file has a column of returns and none of prices; add --returns, or pick the prices with --column",
    );
  }
  const others = table.names.map((_, column) => column).filter((column) => column !== dateColumn);
  const numeric =
    others.length === 1 ? others : others.filter((column) => parseDecimal(firstValue(table, column)) !== undefined);
  if (numeric.length === 1) return numeric[0];
  throw new Error(
    `cannot tell which column holds the ${areReturns ? "returns" : "prices"}; pick one of ${listNames(table)} with --column`,
  );
}
