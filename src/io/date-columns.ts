// Which columns hold the dates.
import { findGiven, findNamed, sampleCells } from "./columns.ts";
import { CLOCK, splitDate } from "./date-spellings.ts";
import { datesOfCounts } from "./dates.ts";
import { DATE_NAMES, PRICE_NAMES, plain, RETURN_NAMES } from "./names.ts";
import type { Table } from "./table.ts";
import type { Cell, Row } from "./types.ts";

export interface DateSource {
  /** The first is the one with the day. */
  readonly columns: readonly number[];
  readonly cellOf: (row: Row) => Cell;
}

/** A few numbers may pass for dates by chance, but not this many. */
const MANY = 10;

function isClock(cell: Cell): boolean {
  return CLOCK.exec(String(cell))?.index === 0;
}

/** Compact dates, or epoch times. Without a name, large numbers are times only if they run one way or are whole minutes. */
function holdsCountedDates(table: Table, column: number, isNamed: boolean): boolean {
  const cells = sampleCells(table, column);
  if (cells.filter((cell) => splitDate(cell)).length > (isNamed ? 0.5 : 0.8) * cells.length) return true;
  const times = datesOfCounts(cells, isNamed)?.flatMap((date) => date?.time ?? []);
  if (!times) return false;
  return (
    isNamed ||
    new Set(times.slice(1).map((time, t) => time > times[t])).size === 1 ||
    (column === 0 && times.every((time) => time % 60_000 === 0))
  );
}

function findDayColumn(table: Table): number | undefined {
  const { columns, rows } = table;
  const all = columns.map((_, k) => k);
  const named = all.filter((k) => findNamed(table, DATE_NAMES, [k]).length > 0);
  const usable = named.filter((k) => columns[k].kind === "date" || holdsCountedDates(table, k, true));
  const mayBeDates = (k: number): boolean =>
    /date|time|dt|^t$/i.test(columns[k].name) ||
    (findNamed(table, [...PRICE_NAMES, ...RETURN_NAMES], [k]).length > 0
      ? k === 0 && rows.length >= MANY
      : k === 0 || rows.length >= MANY);
  // Dates that cannot be read are refused later, instead of being overlooked here.
  const isUnreadable = (k: number): boolean =>
    sampleCells(table, k).some(
      (cell) => (columns[k].kind === "number" ? /^\d{6,8}$/ : /\d\D*\d/).test(String(cell)) && !isClock(cell),
    );
  return (
    findNamed(table, DATE_NAMES, usable)[0] ??
    all.find((k) => columns[k].kind === "date") ??
    all.find((k) => mayBeDates(k) && holdsCountedDates(table, k, false)) ??
    named.find((k) => isUnreadable(k) && (columns[k].kind !== "number" || /dat/i.test(columns[k].name)))
  );
}

/** With the times of day from a column beside it, if the days have none. */
function sourceOf(table: Table, day: number): DateSource {
  const isTime = (k: number): boolean => {
    const cells = k in table.columns ? sampleCells(table, k) : [];
    return (
      cells.length > 0 &&
      cells.every((cell) => isClock(cell) || (plain(table.columns[k].name) === "time" && /^\d{6}$/.test(String(cell))))
    );
  };
  const clock = sampleCells(table, day).some((cell) => String(cell).includes(":"))
    ? undefined
    : [day + 1, day - 1].find(isTime);
  if (clock === undefined) return { columns: [day], cellOf: ({ cells }) => cells[day] ?? "" };
  const timeOf = (cell: Cell = ""): string => String(cell).replace(/^(\d\d)(\d\d)(\d\d)$/, "$1:$2:$3");
  return { columns: [day, clock], cellOf: ({ cells }) => `${cells[day]} ${timeOf(cells[clock])}`.trim() };
}

export function findDates(table: Table, wanted: string | undefined): DateSource | undefined {
  if (wanted !== undefined) return sourceOf(table, findGiven(table, wanted, "--date-column"));
  if (table.columns.length === 1) return undefined;
  const [year, month, day] = ["year", "month", "day"].map((name) =>
    table.columns.findIndex((column) => plain(column.name) === name && column.kind === "number"),
  );
  if (year >= 0 && month >= 0 && !table.columns.some((column) => column.kind === "date")) {
    return { columns: [year, month, day], cellOf: ({ cells }) => `${cells[year]}-${cells[month]}-${cells[day] ?? 1}` };
  }
  const column = findDayColumn(table);
  return column === undefined ? undefined : sourceOf(table, column);
}

/** Where series stand side by side, each under the same name for its dates, the nearest to the left is the value's own. */
export function datesBeside(table: Table, source: DateSource, valueColumn: number): DateSource {
  const [label] = table.columns[source.columns[0]].labels;
  const own = table.columns.findLastIndex(
    (column, k) => k < valueColumn && column.kind === "date" && column.labels[0] === label,
  );
  return label !== undefined && own > source.columns[0] ? sourceOf(table, own) : source;
}
