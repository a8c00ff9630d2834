// Which columns hold the dates.
import { findGiven, findNamed, sampleCells } from "./columns.ts";
import { areRunTogether } from "./date-readings.ts";
import { asClock, splitDate } from "./date-spellings.ts";
import { DAY, datesOfCounts, withCentury } from "./dates.ts";
import { DATE_NAMES, PART_NAMES, PRICE_NAMES, plain, RETURN_NAMES, TIME_NAMES } from "./names.ts";
import type { Table } from "./table.ts";
import type { Cell, Row } from "./types.ts";

export interface DateSource {
  /** The first is the one with the day. */
  readonly columns: readonly number[];
  readonly cellOf: (row: Row) => Cell;
}

/** A few numbers may pass for dates by chance, but not this many. */
const MANY = 10;
const TIME_LIKE = /date|time|dt|^t$/i;

/** Compact dates, or epoch times. Without a name, large numbers are times only if they run one way or are whole minutes. */
function holdsCountedDates(table: Table, column: number, isNamed: boolean): boolean {
  const cells = sampleCells(table, column);
  if (cells.filter((cell) => splitDate(cell)).length > (isNamed ? 0.5 : 0.8) * cells.length) return true;
  if ((isNamed || column < 3) && areRunTogether(cells, isNamed)) return true;
  const times = datesOfCounts(cells, isNamed)?.flatMap((date) => date?.time ?? []);
  if (!times) return false;
  return (
    isNamed ||
    new Set(times.slice(1).map((time, t) => time > times[t])).size === 1 ||
    ((column === 0 || TIME_LIKE.test(table.columns[column].name)) && times.every((time) => time % 60_000 === 0))
  );
}

function findDayColumn(table: Table): number | undefined {
  const { columns, rows } = table;
  const all = columns.map((_, k) => k);
  const named = all.filter((k) => findNamed(table, DATE_NAMES, [k]).length > 0);
  const usable = named.filter((k) => columns[k].kind === "date" || holdsCountedDates(table, k, true));
  const mayBeDates = (k: number): boolean =>
    TIME_LIKE.test(columns[k].name) ||
    (findNamed(table, [...PRICE_NAMES, ...RETURN_NAMES], [k]).length > 0
      ? k === 0 && rows.length >= MANY
      : k === 0 || rows.length >= MANY);
  // Dates that cannot be read are refused later, instead of being overlooked here.
  const isUnreadable = (k: number): boolean =>
    sampleCells(table, k).some(
      (cell) => (columns[k].kind === "number" ? /^\d{6,8}$/ : /\d\D*\d/).test(String(cell)) && !asClock(cell),
    );
  return (
    findNamed(table, DATE_NAMES, usable)[0] ??
    all.find((k) => columns[k].kind === "date") ??
    all.find((k) => mayBeDates(k) && holdsCountedDates(table, k, false)) ??
    named.find((k) => isUnreadable(k) && (columns[k].kind !== "number" || /dat/i.test(columns[k].name)))
  );
}

/** A way to write the column's cells as times of day, if they are. Numbers count only under a name such as "Time". */
function clockIn(table: Table, column: number): ((cell: Cell) => string) | undefined {
  const cells = column in table.columns ? sampleCells(table, column).map(String) : [];
  const mostly = (test: (cell: string) => unknown): boolean => cells.filter(test).length > 0.9 * cells.length;
  if (mostly(asClock)) return (cell) => asClock(cell) ?? String(cell);
  if (cells.length === 0 || !TIME_NAMES.includes(plain(table.columns[column].name))) return undefined;
  if (mostly((cell) => /^\d{1,6}$/.test(cell)) && cells.some((cell) => cell.length > 2)) {
    const digits = cells.some((cell) => cell.length > 4) ? 6 : 4;
    return (cell) =>
      String(cell)
        .padStart(digits, "0")
        .replace(/\d\d(?!$)/g, "$&:");
  }
  // A spreadsheet's time is a fraction of a day.
  const isFraction = (cell: Cell): boolean => Number(cell) >= 0 && Number(cell) < 1;
  if (mostly(isFraction))
    return (cell) => (isFraction(cell) ? new Date(Number(cell) * DAY + 500).toISOString().slice(11, 19) : String(cell));
  return mostly((cell) => /^\d\d?\.[0-5]\d$/.test(cell)) ? (cell) => String(cell).replace(".", ":") : undefined;
}

/** With the times of day from a column beside it, if the days have none. */
function withTimes(table: Table, days: DateSource): DateSource {
  const [first, last] = [Math.min(...days.columns), Math.max(...days.columns)];
  if (table.rows.slice(0, MANY).some((row) => String(days.cellOf(row)).includes(":"))) return days;
  const named = findNamed(table, TIME_NAMES, [...table.columns.keys()]);
  for (const column of [last + 1, first - 1, ...named].filter((k) => !days.columns.includes(k))) {
    const [columns, timeOf] = [[...days.columns, column], clockIn(table, column)];
    const ownOf = ({ cells }: Row): Cell => cells[column] ?? "";
    if (timeOf)
      return { columns, cellOf: (row) => `${days.cellOf(row)} ${ownOf(row) === "" ? "" : timeOf(ownOf(row))}`.trim() };
    // A workbook may show only the time of a cell that holds the day too.
    const holdsDay = (row: Row): boolean => String(ownOf(row)).startsWith(`${days.cellOf(row)}T`);
    if (table.lineName === "row" && table.rows.slice(0, MANY).some(holdsDay) && named.includes(column))
      return { columns, cellOf: ownOf };
  }
  return days;
}

function sourceOf(table: Table, day: number): DateSource {
  return withTimes(table, { columns: [day], cellOf: ({ cells }) => cells[day] ?? "" });
}

/** Columns for the year, the month and perhaps the day and the time, found by their names. */
function findNamedParts(table: Table): DateSource | undefined {
  const names = table.columns.map(({ name }) => plain(name));
  const [year, month, day, hour, minute] = Object.values(PART_NAMES).map(
    (wanted) => wanted.map((name) => names.indexOf(name)).find((k) => k >= 0) ?? -1,
  );
  if (!holdsWholeNumbers(table, year, 0, 2200) || month < 0) return undefined;
  const hasMonthNames = table.columns[month].kind === "other";
  if (!hasMonthNames && !holdsWholeNumbers(table, month, 1, 12)) return undefined;
  // "Day" may hold the day of the week, and "Min" a price.
  const hasDay = holdsWholeNumbers(table, day, 1, 31);
  const clock = holdsWholeNumbers(table, hour, 0, 24)
    ? [hour, ...(holdsWholeNumbers(table, minute, 0, 59) ? [minute] : [])]
    : [];
  const cellOf = ({ cells }: Row): string => {
    const [y, m, d] = [cells[year] ?? "", cells[month] ?? "", hasDay ? (cells[day] ?? "") : 1];
    const [hours, minutes = 0] = clock.map((k) => cells[k]);
    const time = clock.length > 0 ? ` ${hours}:${String(minutes).padStart(2, "0")}` : "";
    const fullYear = /^\d\d?$/.test(String(y)) ? withCentury(Number(y)) : y;
    return y === "" && m === "" ? "" : `${fullYear}-${m}-${d}${time}`;
  };
  return { columns: [year, month, ...(hasDay ? [day] : []), ...clock], cellOf };
}

function holdsWholeNumbers(table: Table, column: number, least: number, most: number): boolean {
  const values = column in table.columns ? sampleCells(table, column).map(Number) : [];
  return (
    values.filter((value) => Number.isInteger(value) && value >= least && value <= most).length > 0.9 * values.length
  );
}

/** Under any names, or none: a column of years before or after two of small whole numbers. */
function findUnnamedParts(table: Table): DateSource | undefined {
  if (table.rows.length < MANY) return undefined;
  const isYear = (k: number): boolean => holdsWholeNumbers(table, k, 1800, 2200);
  const isSmall = (k: number): boolean => holdsWholeNumbers(table, k, 1, 31);
  const start = [0, 1, 2].find(
    (k) => isSmall(k + 1) && ((isYear(k) && isSmall(k + 2)) || (isSmall(k) && isYear(k + 2))),
  );
  if (start === undefined) return undefined;
  const columns = [start, start + 1, start + 2];
  return { columns, cellOf: ({ cells }) => columns.map((k) => cells[k]).join("/") };
}

export function findDates(table: Table, wanted: string | undefined): DateSource | undefined {
  if (wanted !== undefined) return sourceOf(table, findGiven(table, wanted, "--date-column"));
  if (table.columns.length === 1) return undefined;
  const named = table.columns.some((column) => column.kind === "date") ? undefined : findNamedParts(table);
  if (named && named.columns.length > 2) return withTimes(table, named);
  const column = findDayColumn(table);
  if (column !== undefined) return sourceOf(table, column);
  const parts = findUnnamedParts(table) ?? named;
  return parts && withTimes(table, parts);
}

/** Where series stand side by side, each under the same name for its dates, the nearest to the left is the value's own. */
export function datesBeside(table: Table, source: DateSource, valueColumn: number): DateSource {
  const [label] = table.columns[source.columns[0]].labels;
  const own = table.columns.findLastIndex(
    (column, k) => k < valueColumn && column.kind === "date" && column.labels[0] === label,
  );
  return label !== undefined && own > source.columns[0] ? sourceOf(table, own) : source;
}
