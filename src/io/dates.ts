// Dates as instants.
import type { DateParts } from "./date-spellings.ts";
import type { Cell, DateOrder } from "./types.ts";

export interface Timestamp {
  /** ISO 8601, with the time and the offset if the file gives them. */
  readonly iso: string;
  /** Milliseconds since 1970. A time without an offset counts as UTC, so the machine's zone changes nothing. */
  readonly time: number;
}

export const DAY = 86_400_000;
/** Day 0 of a spreadsheet. */
export const EXCEL_EPOCH = -25_569 * DAY;
export const DATE_ORDERS: readonly DateOrder[] = ["dmy", "mdy", "ymd"];

const ISO_DAY = /^\d{4}-\d\d-\d\d$/;
const ISO_TIME = /^.{10}[T ]([01]\d|2[0-3]):[0-5]\d(:[0-5]\d)?$/;
/** A two-digit year below this is in the 2000s. */
export const PIVOT = 50;
/** The units of numeric dates: Excel's days, and epoch seconds to nanoseconds. Each covers 1974 to 2098 at least. */
const COUNTS = [
  { least: 1e4, most: 8e4, milliseconds: DAY, start: EXCEL_EPOCH, needsName: true },
  ...[1e3, 1, 1e-3, 1e-6].map((milliseconds) => ({
    least: 1e11 / milliseconds,
    most: 4.1e12 / milliseconds,
    milliseconds,
    start: 0,
    needsName: false,
  })),
];

export function withCentury(year: number): number {
  return year + (year < PIVOT ? 2000 : 1900);
}

/** The day's midnight, or NaN if there is no such day. */
function midnightOf(year: number, month: number, day: number): number {
  const time = Date.UTC(year, month - 1, day);
  // Date rolls 30 February over into March.
  const isReal = year >= 1000 && month >= 1 && month <= 12 && day >= 1 && (day <= 28 || time < Date.UTC(year, month));
  return isReal ? time : Number.NaN;
}

export function timestampOf(
  { fields, order: own, hasShortYear, clock }: DateParts,
  ofColumn: DateOrder,
): Timestamp | undefined {
  const order = own ?? ofColumn;
  const given = fields[order.indexOf("y")];
  const [month, day] = [fields[order.indexOf("m")], fields[order.indexOf("d")]];
  const year = hasShortYear ? withCentury(given) : given;
  const midnight = midnightOf(year, month, day);
  if (Number.isNaN(midnight)) return undefined;
  const iso = `${year}-${month < 10 ? "0" : ""}${month}-${day < 10 ? "0" : ""}${day}${clock}`;
  const time = clock === "" ? midnight : Date.parse(/Z|[+-]/.test(clock) ? iso : `${iso}Z`);
  return Number.isNaN(time) ? undefined : { iso, time };
}

/** Reads a day only if it is written YYYY-MM-DD. */
export function readIsoDay(cell: Cell): Timestamp | undefined {
  if (typeof cell !== "string" || !ISO_DAY.test(cell)) return undefined;
  const time = midnightOf(100 * twoDigits(cell, 0) + twoDigits(cell, 2), twoDigits(cell, 5), twoDigits(cell, 8));
  return Number.isNaN(time) ? undefined : { iso: cell, time };
}

/** The usual spelling, which needs no taking apart: a day, perhaps with a time and without an offset. */
export function readPlainIso(cell: Cell): Timestamp | undefined {
  if (typeof cell !== "string" || !ISO_TIME.test(cell)) return readIsoDay(cell);
  const day = readIsoDay(cell.slice(0, 10));
  const seconds = 3600 * twoDigits(cell, 11) + 60 * twoDigits(cell, 14) + (cell.length > 16 ? twoDigits(cell, 17) : 0);
  return day && { iso: cell.replace(" ", "T"), time: day.time + 1000 * seconds };
}

export function twoDigits(text: string, at: number): number {
  return 10 * (text.charCodeAt(at) - 48) + text.charCodeAt(at + 1) - 48;
}

/** The weekday, from 0 for Sunday, of the day as it is written, whatever the offset. */
export function weekdayOf(date: Timestamp): number {
  const days = Math.floor((date.iso.length <= 19 ? date.time : Date.parse(dayOf(date))) / DAY) | 0;
  return (((days + 4) % 7) + 7) % 7;
}

export function dayOf(date: Timestamp): string {
  return date.iso.slice(0, 10);
}

/** The gaps between the distinct times, in days, from the smallest. */
export function sortedGaps(dates: readonly (Timestamp | undefined)[]): Float64Array {
  const all = new Float64Array(dates.length);
  let count = 0;
  for (const date of dates) if (date) all[count++] = date.time;
  const times = all.subarray(0, count).sort();
  let gaps = 0;
  for (let t = 1; t < count; t++) if (times[t] > times[t - 1]) times[gaps++] = (times[t] - times[t - 1]) / DAY;
  return times.subarray(0, gaps).sort();
}

/** The dates of a column of counts. A column that is not named as dates must be of epoch times. */
export function datesOfCounts(cells: readonly Cell[], isNamed: boolean): (Timestamp | undefined)[] | undefined {
  const counts = cells.map((cell) => (/^-?(0|[1-9]\d*)(\.\d+)?$/.test(String(cell)) ? Number(cell) : Number.NaN));
  const valid = counts.filter(Number.isFinite).sort((a, b) => a - b);
  const typical = valid[valid.length >> 1];
  const unit = COUNTS.find(
    ({ least, most, needsName }) => typical >= least && typical <= most && (isNamed || !needsName),
  );
  if (!unit || valid.length <= cells.length / 2) return undefined;
  const rounding = unit.needsName ? 1000 : 1;
  const times = counts.map((count) => {
    // Some exchanges move to a finer unit in the middle of a series.
    const own = unit.needsName
      ? unit
      : (COUNTS.find(
          ({ least, most, needsName }) =>
            !needsName && count >= least && count <= most && (count > unit.most || least >= 1e11),
        ) ?? unit);
    return Math.abs(count) <= own.most
      ? Math.round((own.start + count * own.milliseconds) / rounding) * rounding
      : Number.NaN;
  });
  const areDays = times.every((time) => !(Math.abs(time % DAY) > 0));
  const isoOf = (time: number): string =>
    new Date(time).toISOString().replace(areDays ? /T.*/ : unit.needsName ? ".000Z" : ".000", "");
  return times.map((time) => (Number.isNaN(time) ? undefined : { iso: isoOf(time), time }));
}
