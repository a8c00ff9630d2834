// The rows of a table as dates and numbers, oldest first.
import { counted, quoted } from "../format.ts";
import { findRealizedColumns, findValueColumn } from "./columns.ts";
import { type DateSource, datesBeside, findDates } from "./date-columns.ts";
import { dayOf, readDates, type Timestamp } from "./dates.ts";
import { chooseDecimalMark } from "./decimal-mark.ts";
import { meansNoValue, parseNumber } from "./numbers.ts";
import { sampleOf, type Table, widthOf } from "./table.ts";
import type { DecimalMark, ReadOptions, Row } from "./types.ts";

interface DatedRow extends Row {
  readonly date: Timestamp | undefined;
}

export interface Entry extends DatedRow {
  /** NaN where there is none. */
  readonly value: number;
}

export interface Entries {
  readonly entries: Entry[];
  readonly valueColumn: number;
  readonly dateColumns: readonly number[];
  readonly mark: DecimalMark;
  readonly hasDates: boolean;
  /** Rows that are left out because they have no date. */
  readonly undated: number;
  readonly warnings: string[];
}

/** With this share of values at or below zero, a column holds returns. */
const RETURNS_SHARE = 0.2;

export function placeOf(lineName: string, { line, date }: { line: number; date?: Timestamp }): string {
  return date ? `${lineName} ${line} (${date.iso})` : `${lineName} ${line}`;
}

/** Throws the first fault, or with `skipInvalid` counts them all. */
class Faults {
  readonly #skips: boolean;
  #count: number = 0;
  #first: string = "";

  constructor(skips: boolean) {
    this.#skips = skips;
  }

  add(fault: string, otherWay: string = ""): void {
    if (!this.#skips) throw new Error(`${fault}. Mend it, or add --skip-invalid to leave out such rows${otherWay}`);
    if (this.#count++ === 0) this.#first = fault;
  }

  warnings(): string[] {
    return this.#count === 0 ? [] : [`Skipped ${counted(this.#count, "invalid row")}. The first is ${this.#first}.`];
  }
}

/** The rows between `from` and `to`, oldest first. */
function datedRows(
  table: Table,
  source: DateSource,
  valueColumn: number,
  options: ReadOptions,
  faults: Faults,
): { rows: DatedRow[]; undated: number } {
  const { from = "0000", to = "9999-99" } = options;
  const isEmpty = (row: Row): boolean => meansNoValue(row.cells[valueColumn]);
  // Beside a longer series, a shorter one ends in empty cells.
  const filled = table.rows.filter((row) => source.cellOf(row) !== "" || !isEmpty(row));
  const cells = filled.map(source.cellOf);
  const dates = readDates(cells, options.dateOrder);
  if (!dates.some(Boolean)) {
    throw new Error(
      `${placeOf(table.lineName, filled[0] ?? table.rows[0])}: ${quoted(cells[0] ?? "")} is not a date in a known spelling; write it as YYYY-MM-DD, or pick another column with --date-column`,
    );
  }
  const all: (Row & { date: Timestamp })[] = [];
  filled.forEach((row, t) => {
    const date = dates[t];
    if (date) all.push({ ...row, date });
    else
      faults.add(
        `${placeOf(table.lineName, row)}: ${quoted(cells[t])} is not a date${options.dateOrder ? ` in the order ${options.dateOrder}` : " like the others"}`,
      );
  });
  all.sort((a, b) => a.date.time - b.date.time);
  // A row that only notes a dividend or a split shares its date with that day's price.
  const isNote = (row: (typeof all)[number], t: number): boolean =>
    isEmpty(row) && [all[t - 1], all[t + 1]].some((other) => other?.date.time === row.date.time && !isEmpty(other));
  const rows = all.filter((row, t) => dayOf(row.date) >= from && dayOf(row.date) <= to && !isNote(row, t));
  if (rows.length === 0)
    throw new Error(
      `no rows lie within --from and --to; the file runs from ${all[0].date.iso} to ${all[all.length - 1].date.iso}`,
    );
  const repeat = rows.findIndex(({ date }, t) => date.time === rows[t - 1]?.date.time);
  if (repeat >= 0) {
    throw new Error(
      `${placeOf(table.lineName, rows[repeat])} repeats the date of ${table.lineName} ${rows[repeat - 1].line}. Remove one; a file must hold one series, with one row for each date`,
    );
  }
  return { rows, undated: table.rows.length - all.length };
}

function checkHoldsPrices(name: string, cells: readonly unknown[], values: readonly (number | undefined)[]): void {
  const numbers = values.filter((value) => value !== undefined);
  const negative = numbers.filter((value) => value < 0).length;
  const advice = "it seems to hold returns, not prices; add --returns, or pick the prices with --column";
  if (negative > 2 && negative > RETURNS_SHARE * numbers.length)
    throw new Error(`column ${quoted(name)} has ${counted(negative, "negative value")}, so ${advice}`);
  if (cells.some((cell) => typeof cell === "string" && cell.endsWith("%")))
    throw new Error(`column ${quoted(name)} is in percent, so ${advice}`);
}

export function readEntries(table: Table, options: ReadOptions, given?: number): Entries {
  const found = findDates(table, options.dateColumn);
  const valueColumn =
    given ?? findValueColumn(table, [...(found?.columns ?? []), ...findRealizedColumns(table, options)], options);
  const source = found && options.dateColumn === undefined ? datesBeside(table, found, valueColumn) : found;
  if (!source && (options.from ?? options.to) !== undefined)
    throw new Error("--from and --to need a column of dates, but the file has none");
  const faults = new Faults(options.skipInvalid ?? false);
  const { rows, undated } = !source
    ? { rows: table.rows.map((row) => ({ ...row, date: undefined })), undated: 0 }
    : datedRows(table, source, valueColumn, options, faults);

  const cells = rows.map((row) => row.cells[valueColumn] ?? "");
  const mark =
    options.decimal ??
    chooseDecimalMark(cells, () => sampleOf(table.rows).flatMap((row) => row.cells), !options.returns);
  const values = cells.map((cell) => parseNumber(cell, mark));
  if (!options.returns) checkHoldsPrices(table.columns[valueColumn].name, cells, values);
  const entries = rows.map((row, t): Entry => {
    const [{ line, date }, value] = [row, values[t]];
    const fault = (problem: string, otherWay?: string): Entry => {
      faults.add(`${placeOf(table.lineName, row)}${problem}`, otherWay);
      return { line, cells: row.cells, date, value: Number.NaN };
    };
    if (widthOf(row) > table.columns.length) {
      return fault(
        ` has ${widthOf(row)} cells, but the table has ${counted(table.columns.length, "column")}; a number with a comma in it needs quotation marks`,
      );
    }
    if (meansNoValue(cells[t])) return { line, cells: row.cells, date, value: Number.NaN };
    if (value === undefined)
      return fault(
        `: a value must be a finite number such as ${mark === "point" ? "1234.5" : "1234,5"}, or empty, but it is ${quoted(cells[t])}`,
      );
    if (value > 0 || options.returns) return { line, cells: row.cells, date, value };
    return fault(
      `: a price must be positive, but it is ${cells[t]}`,
      ", or choose a period with --from and --to; if the column holds returns, add --returns",
    );
  });
  return {
    entries,
    valueColumn,
    dateColumns: source?.columns ?? [],
    mark,
    hasDates: source !== undefined,
    undated,
    warnings: faults.warnings(),
  };
}
