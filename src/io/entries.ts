// The rows of a series as dates and numbers, oldest first.
import { counted, listed, quoted } from "../format.ts";
import { remembered } from "../remembered.ts";
import { readDates } from "./date-readings.ts";
import { dayOf, type Timestamp } from "./dates.ts";
import { chooseDecimalMark } from "./decimal-mark.ts";
import { isErrorCell, looksNumeric, meansNoValue, parseNumber } from "./numbers.ts";
import type { Selection } from "./selection.ts";
import { sampleOf, type Table, widthOf } from "./table.ts";
import type { Cell, DateSource, DecimalMark, ReadOptions, Row } from "./types.ts";

interface DatedRow extends Row {
  readonly date: Timestamp | undefined;
}

export interface Entry extends DatedRow {
  /** NaN where the row has no value. */
  readonly value: number;
}

export interface Entries {
  readonly entries: readonly Entry[];
  readonly mark: DecimalMark;
  /** Rows that are left out because they have no date. */
  readonly undated: number;
  readonly warnings: string[];
}

/** All the rows of a table, with their dates. */
interface Timeline {
  readonly rows: readonly DatedRow[];
  readonly warnings: readonly string[];
}

/** With more than this share of its values below zero, a column holds returns. */
const RETURNS_SHARE = 0.2;
/** Two downloads agree if their values differ by at most this share, as one in single precision does. */
const AGREEMENT = 1e-7;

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

/** A table's timelines, by their first column of dates. Its series share them, since all have the same options. */
const timelinesOf = remembered((_: Table) => new Map<number, Timeline>());

function timelineOf(table: Table, source: DateSource | undefined, { dateOrder }: ReadOptions): Timeline {
  const timelines = timelinesOf(table);
  const key = source?.columns[0] ?? -1;
  const known = timelines.get(key);
  if (known) return known;
  const { dates, warnings } = source
    ? readDates(table.rows.map(source.cellOf), dateOrder)
    : { dates: [], warnings: [] };
  if (source && !dates.some(Boolean)) {
    const first = table.rows.find((row) => source.cellOf(row) !== "") ?? table.rows[0];
    throw new Error(
      `${placeOf(table.lineName, first)}: ${quoted(source.cellOf(first))} is not a date in a known spelling; write it as YYYY-MM-DD, or pick another column with --date-column`,
    );
  }
  const timeline = { rows: table.rows.map(({ line, cells }, t) => ({ line, cells, date: dates[t] })), warnings };
  timelines.set(key, timeline);
  return timeline;
}

/** The rows between `from` and `to`, oldest first. */
function inPeriod(rows: DatedRow[], { from, to }: ReadOptions): DatedRow[] {
  const dateOf = (row: DatedRow): Timestamp => row.date as Timestamp;
  if (rows.some((row, t) => t > 0 && dateOf(row).time < dateOf(rows[t - 1]).time))
    rows.sort((a, b) => dateOf(a).time - dateOf(b).time);
  if (rows.length === 0 || (from ?? to) === undefined) return rows;
  const kept = rows.filter((row) => dayOf(dateOf(row)) >= (from ?? "0000") && dayOf(dateOf(row)) <= (to ?? "9999-99"));
  if (kept.length > 0) return kept;
  throw new Error(
    `no rows lie within --from and --to; the file runs from ${dateOf(rows[0]).iso} to ${dateOf(rows[rows.length - 1]).iso}`,
  );
}

function checkHoldsPrices(name: string, cells: readonly unknown[], values: readonly (number | undefined)[]): void {
  const negative = values.filter((value) => value !== undefined && value < 0).length;
  const advice = "it seems to hold returns, not prices; add --returns, or pick the prices with --column";
  if (negative > 2 && negative > RETURNS_SHARE * values.filter((value) => value !== undefined).length)
    throw new Error(`column ${quoted(name)} has ${counted(negative, "negative value")}, so ${advice}`);
  if (cells.some((cell) => typeof cell === "string" && cell[cell.length - 1] === "%"))
    throw new Error(`column ${quoted(name)} is in percent, so ${advice}`);
}

/** In a workbook, an error is a missing value with a warning. In text it is refused like any other word. */
function lacksValue({ lineName }: Table, cell: Cell | undefined): boolean {
  return meansNoValue(cell) || (lineName === "row" && isErrorCell(cell));
}

function aboutErrors(table: Table, rows: readonly DatedRow[], valueColumn: number): string[] {
  const failed = table.lineName === "row" ? rows.filter(({ cells }) => isErrorCell(cells[valueColumn])) : [];
  if (failed.length === 0) return [];
  const errors = [...new Set(failed.map(({ cells }) => String(cells[valueColumn])))];
  return [
    `Found an error for a value in ${counted(failed.length, "row")}: ${listed(errors)}, first at ${placeOf(table.lineName, failed[0])}. Such rows count as having no value.`,
  ];
}

/** Beside a workbook's table there may be notes. A number next to it means that the row has slipped. */
function isTooWide({ columns, lineName }: Table, row: Row): boolean {
  if (row.cells.length <= columns.length) return false;
  return lineName === "row" ? looksNumeric(row.cells[columns.length]) : widthOf(row) > columns.length;
}

function readValues(
  table: Table,
  rows: readonly DatedRow[],
  valueColumn: number,
  options: ReadOptions,
  faults: Faults,
): Pick<Entries, "entries" | "mark"> {
  const cells = rows.map((row) => row.cells[valueColumn] ?? "");
  const mark =
    options.decimal ??
    chooseDecimalMark(cells, () => sampleOf(table.rows).flatMap((row) => row.cells), !options.returns);
  const values = cells.map((cell) => parseNumber(cell, mark));
  if (!options.returns) checkHoldsPrices(table.columns[valueColumn].name, cells, values);
  const fault = (row: DatedRow, problem: string, otherWay?: string): number => {
    faults.add(`${placeOf(table.lineName, row)}${problem}`, otherWay);
    return Number.NaN;
  };
  const checked = (row: DatedRow, cell: Cell, value: number | undefined): number => {
    if (isTooWide(table, row)) {
      const hint = table.lineName === "line" ? "; a number with a comma in it needs quotation marks" : "";
      return fault(
        row,
        ` has ${widthOf(row)} cells, but the table has ${counted(table.columns.length, "column")}${hint}`,
      );
    }
    if (value !== undefined && (value > 0 || options.returns)) return value;
    if (lacksValue(table, cell)) return Number.NaN;
    if (value === undefined)
      return fault(
        row,
        `: a value must be a finite number such as ${mark === "point" ? "1234.5" : "1234,5"}, or empty, but it is ${quoted(cell)}`,
      );
    return fault(
      row,
      `: a price must be positive, but it is ${value}`,
      ", or choose a period with --from and --to; if the column holds returns, add --returns",
    );
  };
  const entries = rows.map((row, t) => ({
    line: row.line,
    cells: row.cells,
    date: row.date,
    value: checked(row, cells[t], values[t]),
  }));
  return { entries, mark };
}

/** One entry for each date. A row that only notes a dividend or a split gives way to that day's price. */
function withoutRepeats(all: readonly Entry[], lineName: string): Pick<Entries, "entries" | "warnings"> {
  const entries: Entry[] = [];
  const repeats: Entry[] = [];
  for (const entry of all) {
    const last = entries.at(-1);
    if (!last?.date || last.date.time !== entry.date?.time) entries.push(entry);
    else if (Number.isNaN(last.value)) entries[entries.length - 1] = entry;
    else if (Math.abs(entry.value - last.value) <= AGREEMENT * Math.abs(last.value)) repeats.push(entry);
    else if (!Number.isNaN(entry.value)) {
      throw new Error(
        `${placeOf(lineName, entry)} repeats the date of ${lineName} ${last.line}, with ${entry.value} for ${last.value}. Remove one; a series has one value for each date`,
      );
    }
  }
  const warnings = repeats
    .slice(0, 1)
    .map(
      (first) =>
        `Left out ${counted(repeats.length, "repeated row")}, whose date and value agree with another's. The first is ${placeOf(lineName, first)}.`,
    );
  return { entries, warnings };
}

export function readEntries(
  table: Table,
  { source, valueColumn, rows: places }: Selection,
  options: ReadOptions,
): Entries {
  if (!source && (options.from ?? options.to) !== undefined)
    throw new Error("--from and --to need a column of dates, but the file has none");
  const faults = new Faults(options.skipInvalid ?? false);
  const timeline = timelineOf(table, source, options);
  const own = places?.map((t) => timeline.rows[t]) ?? timeline.rows;
  const undated = source ? own.filter((row) => !row.date) : [];
  for (const row of undated) {
    const cell = source?.cellOf(row) ?? "";
    // Beside a longer series, a shorter one ends in empty cells.
    if (lacksValue(table, row.cells[valueColumn]) && (cell === "" || (table.lineName === "row" && isErrorCell(cell))))
      continue;
    faults.add(
      `${placeOf(table.lineName, row)}: ${quoted(cell)} is not a date${options.dateOrder ? ` in the order ${options.dateOrder}` : " like the others"}`,
    );
  }
  const rows = source
    ? inPeriod(
        own.filter((row) => row.date),
        options,
      )
    : own;
  const { entries: all, mark } = readValues(table, rows, valueColumn, options, faults);
  const { entries, warnings } = withoutRepeats(all, table.lineName);
  return {
    entries,
    mark,
    undated: undated.length,
    warnings: [
      ...timeline.warnings,
      ...faults.warnings(),
      ...aboutErrors(table, [...rows, ...undated], valueColumn),
      ...warnings,
    ],
  };
}
