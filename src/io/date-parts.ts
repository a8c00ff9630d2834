// Dates that are spread over several columns.
import { findNamed, sampleCells } from "./columns.ts";
import { asClock, splitDate } from "./date-spellings.ts";
import { DAY, withCentury } from "./dates.ts";
import { PART_NAMES, plain, TIME_NAMES } from "./names.ts";
import { sampleOf, type Table } from "./table.ts";
import type { Cell, DateSource, Row } from "./types.ts";

/** Fewer rows may look like years, months and days by chance. */
const ENOUGH = 10;

function isMostly(table: Table, column: number, test: (cell: string) => unknown): boolean {
  const cells = column in table.columns ? sampleCells(table, column).map(String) : [];
  return cells.filter(test).length > 0.9 * cells.length;
}

/** A way to write the column's cells as times of day, if they are. Numbers count only under a name such as "Time". */
function clockIn(table: Table, column: number): ((cell: Cell) => string) | undefined {
  const mostly = (test: (cell: string) => unknown): boolean => isMostly(table, column, test);
  const isNamed = TIME_NAMES.includes(plain(table.columns[column]?.name ?? ""));
  // 02.01.19 is a time only by its name.
  if (mostly(asClock) && (isNamed || !mostly((cell) => /^\d+[.-](0[1-9]|1[0-2])[.-]\d+$/.test(cell))))
    return (cell) => asClock(cell) ?? String(cell);
  if (!isNamed) return undefined;
  const cells = sampleCells(table, column).map(String);
  if (cells.every((cell) => /^(\d|[0-2]?\d?([0-5]\d){1,2})$/.test(cell)) && cells.some((cell) => cell.length > 2)) {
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

/** The days with the times of day from another column, if they have no times of their own. */
export function withTimes(table: Table, days: DateSource): DateSource {
  const [first, last] = [Math.min(...days.columns), Math.max(...days.columns)];
  if (sampleOf(table.rows).some((row) => String(days.cellOf(row)).includes(":"))) return days;
  const named = findNamed(table, TIME_NAMES, [...table.columns.keys()]);
  for (const column of [last + 1, first - 1, ...named].filter((k) => !days.columns.includes(k))) {
    const columns = [...days.columns, column];
    const timeOf = clockIn(table, column);
    const ownOf = ({ cells }: Row): Cell => cells[column] ?? "";
    if (timeOf)
      return { columns, cellOf: (row) => `${days.cellOf(row)} ${ownOf(row) === "" ? "" : timeOf(ownOf(row))}`.trim() };
    // A workbook may show only the time of a cell that holds the day too.
    const holdsDay = (row: Row): boolean => String(ownOf(row)).startsWith(`${days.cellOf(row)}T`);
    if (table.lineName === "row" && sampleOf(table.rows).some(holdsDay) && named.includes(column))
      return { columns, cellOf: ownOf };
  }
  return days;
}

/** Columns for the year, the month and perhaps the day and the time, found by their names. */
export function findNamedParts(table: Table): DateSource | undefined {
  const names = table.columns.map(({ name }) => plain(name));
  const [year, month, day, hour, minute] = Object.values(PART_NAMES).map(
    (wanted) => wanted.map((name) => names.indexOf(name)).find((k) => k >= 0) ?? -1,
  );
  if (!holdsWholeNumbers(table, year, 0, 2200) || month < 0) return undefined;
  const hasMonthNames = isMostly(table, month, (cell) => /\p{L}/u.test(cell) && splitDate(`2000-${cell}-1`));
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
  return isMostly(table, column, (cell) => /^\d+(\.0+)?$/.test(cell) && Number(cell) >= least && Number(cell) <= most);
}

/** A date's parts under any names, or none: a column of years before or after two of small whole numbers. */
export function findUnnamedParts(table: Table): DateSource | undefined {
  if (table.rows.length < ENOUGH) return undefined;
  const isYear = (k: number): boolean => holdsWholeNumbers(table, k, 1800, 2200);
  const isSmall = (k: number): boolean => holdsWholeNumbers(table, k, 1, 31);
  const start = [0, 1, 2].find(
    (k) => isSmall(k + 1) && ((isYear(k) && isSmall(k + 2)) || (isSmall(k) && isYear(k + 2))),
  );
  if (start === undefined) return undefined;
  const columns = [start, start + 1, start + 2];
  return { columns, cellOf: ({ cells }) => columns.map((k) => cells[k]).join("/") };
}
