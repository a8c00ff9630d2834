// Which columns hold the dates.
import { findGiven, findNamed, sampleCells } from "./columns.ts";
import { findNamedParts, findUnnamedParts, withTimes } from "./date-parts.ts";
import { areRunTogether } from "./date-readings.ts";
import { asClock, splitDate } from "./date-spellings.ts";
import { datesOfCounts } from "./dates.ts";
import { DATE_NAMES, isDateName, PRICE_NAMES, RETURN_NAMES } from "./names.ts";
import type { Table } from "./table.ts";
import type { DateSource } from "./types.ts";

/** A few numbers may pass for dates by chance, but not this many. */
const MANY = 10;
const TIME_LIKE = /date|time|dt|^t$/i;

/** Whether a column has compact dates or epoch times. Unnamed epoch times must be monotonic or whole minutes. */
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

function sourceOf(table: Table, day: number): DateSource {
  return withTimes(table, { columns: [day], cellOf: ({ cells }) => cells[day] ?? "" });
}

export function findDates(table: Table, wanted: string | undefined): DateSource | undefined {
  if (wanted !== undefined) return sourceOf(table, findGiven(table, wanted, "--date-column"));
  if (table.columns.length === 1) return undefined;
  const named = table.columns.some((column) => column.kind === "date") ? undefined : findNamedParts(table);
  if (named && named.columns.length > 2) return withTimes(table, named);
  const column = findDayColumn(table);
  if (column !== undefined && (!named || isDateName(table.columns[column].name))) return sourceOf(table, column);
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
