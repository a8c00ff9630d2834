// A column of dates.
import { type DateParts, splitDate } from "./date-spellings.ts";
import type { Cell, DateOrder } from "./types.ts";

export interface Timestamp {
  /** ISO 8601, with the time and the offset if the file gives them. */
  readonly iso: string;
  /** Milliseconds since 1970. A time without an offset counts as UTC, so the machine's zone changes nothing. */
  readonly time: number;
}

export const DAY = 86_400_000;
export const DATE_ORDERS: readonly DateOrder[] = ["dmy", "mdy", "ymd"];

/** A two-digit year below this is in the 2000s. */
const PIVOT = 50;
/** The units of a count that stands for a date: Excel's days, and epoch seconds to nanoseconds. Each covers 1973 to 2100 at least. */
const COUNTS = [
  { least: 1e4, most: 8e4, milliseconds: DAY, start: -25_569 * DAY, needsName: true },
  ...[1e3, 1, 1e-3, 1e-6].map((milliseconds) => ({
    least: 1e11 / milliseconds,
    most: 4.1e12 / milliseconds,
    milliseconds,
    start: 0,
    needsName: false,
  })),
];
/** One reading of the dates wins if its gaps are this many times as even as any other's. */
const MORE_EVEN = 8;

function timestampOf(
  { fields, order: own, hasShortYear, clock }: DateParts,
  ofColumn: DateOrder,
): Timestamp | undefined {
  const order = own ?? ofColumn;
  const [given, month, day] = ["y", "m", "d"].map((part) => fields[order.indexOf(part)]);
  const year = hasShortYear ? given + (given < PIVOT ? 2000 : 1900) : given;
  const iso = `${String(year).padStart(4, "0")}-${String(month).padStart(2, "0")}-${String(day).padStart(2, "0")}`;
  const time = Date.parse(iso + (clock === "" || /Z|[+-]/.test(clock) ? clock : `${clock}Z`));
  // Date rolls 30 February over into March.
  const isReal =
    year >= 1000 && month >= 1 && month <= 12 && new Date(Date.UTC(year, month - 1, day)).getUTCDate() === day;
  return isReal && !Number.isNaN(time) ? { iso: iso + clock, time } : undefined;
}

/** Only YYYY-MM-DD. */
export function isIsoDay(text: string): boolean {
  const parts = /^\d{4}-\d\d-\d\d$/.test(text) && splitDate(text);
  return Boolean(parts && timestampOf(parts, "ymd"));
}

export function dayOf(date: Timestamp): string {
  return date.iso.slice(0, 10);
}

/** The gaps between the distinct times, in days, from the smallest. */
export function sortedGaps(dates: readonly (Timestamp | undefined)[]): number[] {
  const times = Float64Array.from(dates.flatMap((date) => date?.time ?? [])).sort();
  return Array.from(times.subarray(1), (time, t) => (time - times[t]) / DAY)
    .filter((gap) => gap > 0)
    .sort((a, b) => a - b);
}

/** The dates of a column of counts. A column that is not `named` as dates must be of epoch times. */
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

/** The largest gap over the usual one. Days that are taken for years have gaps of a year, which no series of prices has. */
function unevenness(dates: readonly (Timestamp | undefined)[]): number {
  const gaps = sortedGaps(dates);
  if (gaps.length === 0) return 1;
  return gaps[gaps.length - 1] / Math.min(gaps[gaps.length >> 1], gaps[gaps.length - 1] > 360 ? 1 : Infinity);
}

function chooseReading(parts: readonly (DateParts | undefined)[], cells: readonly Cell[]): (Timestamp | undefined)[] {
  const open = parts.filter((part) => part !== undefined).filter((part) => part.order === undefined);
  const orders = DATE_ORDERS.filter((order) =>
    order === "ymd" ? open.every((part) => part.hasShortYear) : open.length > 0,
  );
  const readings = orders.map((order) => {
    const dates = parts.map((part) => part && timestampOf(part, order));
    return { order, dates, failures: dates.filter((date) => !date).length };
  });
  const fewest = Math.min(...readings.map(({ failures }) => failures));
  const left = readings.filter(({ failures }) => failures === fewest);
  if (left.length === 1) return left[0].dates;
  const ranked = left
    .filter(({ order }) => order !== "mdy" || !open[0].isMonthInMiddle)
    .map((reading) => ({ ...reading, unevenness: unevenness(reading.dates) }))
    .sort((a, b) => a.unevenness - b.unevenness);
  const [best, ...rivals] = ranked;
  const rival = rivals.find(({ unevenness }) => unevenness < MORE_EVEN * best.unevenness);
  const row = rival ? rival.dates.findIndex((date, t) => date?.time !== best.dates[t]?.time) : -1;
  if (!rival || row < 0) return best.dates;
  const choices = [best, rival].map(({ order, dates }) => `--date-order ${order} for ${dates[row]?.iso}`);
  throw new Error(
    `the dates are ambiguous: "${cells[row]}" has two readings, and no row settles it. Add ${choices.join(", or ")}`,
  );
}

/** Undefined for a cell that is no date. */
export function readDates(cells: readonly Cell[], order: DateOrder | undefined): (Timestamp | undefined)[] {
  const parts = cells.map(splitDate);
  const counted = parts.filter(Boolean).length > cells.length / 2 ? undefined : datesOfCounts(cells, true);
  if (counted) return counted;
  const dates = order ? parts.map((part) => part && timestampOf(part, order)) : chooseReading(parts, cells);
  if (parts.some((part) => part?.hasShortYear) && (sortedGaps(dates).at(-1) ?? 0) > 15 * 365) {
    throw new Error(
      `the years have two digits, and do not fit between 19${PIVOT} and 20${PIVOT - 1} without a long gap; write them with four`,
    );
  }
  return dates;
}
