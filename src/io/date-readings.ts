// A column of dates, read as a whole.
import { counted, quoted } from "../format.ts";
import { type Dates, isLikelier, reversals, unevenness, unswapped } from "./calendar.ts";
import { type DateParts, isDayNumber, splitDate } from "./date-spellings.ts";
import { DATE_ORDERS, datesOfCounts, PIVOT, readPlainIso, sortedGaps, timestampOf } from "./dates.ts";
import { sampleOf } from "./table.ts";
import type { Cell, DateOrder } from "./types.ts";

/** A date without separators, which may have lost its leading zero as a number. */
const DIGITS = /^(\d{5,6}|\d{3,4}(?:1[6-9]|2[01])\d\d)([ T].*)?$/;
/** Excel's day numbers cannot pass for this many dates of the form YMMDD. */
const MORE_THAN_A_MONTH = 40;

function readingsOf(cells: readonly Cell[]): Dates[] {
  const parts = cells.map(splitDate);
  return DATE_ORDERS.map((order) => parts.map((part) => part && timestampOf(part, order)));
}

function countReal(cells: readonly Cell[]): number {
  return Math.max(...readingsOf(cells).map((dates) => dates.filter(Boolean).length));
}

/** For dates such as 190102 and 02012019: a way to put in their separators, if more of the `sample` are real dates then. */
function separatorFor(sample: readonly Cell[]): ((cell: Cell) => Cell) | undefined {
  if (!sample.some((cell) => DIGITS.test(String(cell)))) return undefined;
  const areShort = sample.filter((cell) => /^\d{5}(?!\d)/.test(String(cell))).length > 0.9 * sample.length;
  if (areShort && new Set(sample).size < MORE_THAN_A_MONTH) return undefined;
  const separate = (cell: Cell): Cell => {
    const [, digits, clock = ""] = DIGITS.exec(String(cell)) ?? [];
    if (digits === undefined) return cell;
    const padded = digits.length % 2 === 1 ? `0${digits}` : digits;
    return `${areShort ? "20" : ""}${padded.slice(0, 2)}/${padded.slice(2, 4)}/${padded.slice(4)}${clock}`;
  };
  return countReal(sample.map(separate)) > Math.max(countReal(sample), 0.9 * sample.length) ? separate : undefined;
}

/** Whether the `sample` is of dates such as 190102. Without a name, numbers are dates only if those are monotonic. */
export function areRunTogether(sample: readonly Cell[], isNamed: boolean): boolean {
  const separate = separatorFor(sample);
  const runsOneWay = (dates: Dates): boolean => dates.every(Boolean) && reversals(dates) === 0;
  return separate !== undefined && (isNamed || readingsOf(sample.map(separate)).some(runsOneWay));
}

/** The cells in spellings that `splitDate` knows. */
function respelled(cells: readonly Cell[]): readonly Cell[] {
  const sample = sampleOf(cells.filter((cell) => cell !== ""));
  const separate = separatorFor(sample);
  if (separate) return cells.map(separate);
  const isMixed = [isDayNumber, splitDate].every(
    (test) => sample.filter((cell) => test(cell)).length > 0.1 * sample.length,
  );
  return isMixed ? cells.map((cell) => (isDayNumber(cell) && datesOfCounts([cell], true)?.[0]?.iso) || cell) : cells;
}

function chooseReading(parts: readonly (DateParts | undefined)[], cells: readonly Cell[]): Dates {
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
  const unbeaten = ranked.filter(
    ({ dates }) => !ranked.some((other) => other.dates !== dates && isLikelier(other.dates, dates)),
  );
  const [best, ...rivals] = unbeaten.length > 0 ? unbeaten : ranked;
  for (const rival of rivals) {
    const row = rival.dates.findIndex((date, t) => date?.time !== best.dates[t]?.time);
    if (row < 0) continue;
    const choices = [best, rival].map(
      ({ order, dates }) => `--date-order ${order} for ${dates[row]?.iso ?? "no date"}`,
    );
    throw new Error(
      `the dates are ambiguous: ${quoted(cells[row])} has two readings, and no row settles it. Add ${choices.join(", or ")}`,
    );
  }
  return best.dates;
}

function readAsWritten(cells: readonly Cell[], order: DateOrder | undefined): Dates {
  const days = cells.map(readPlainIso);
  if (days.every((day, t) => day || cells[t] === "")) return days;
  const filled = cells.filter((cell) => cell !== "");
  const parts = respelled(cells).map(splitDate);
  const counts = parts.filter(Boolean).length > filled.length / 2 ? undefined : datesOfCounts(filled, true);
  let next = 0;
  if (counts) return cells.map((cell) => (cell === "" ? undefined : counts[next++]));
  const dates = order ? parts.map((part) => part && timestampOf(part, order)) : chooseReading(parts, cells);
  if (parts.some((part) => part?.hasShortYear) && (sortedGaps(dates).at(-1) ?? 0) > 15 * 365) {
    throw new Error(
      `the years have two digits, and do not fit between 19${PIVOT} and 20${PIVOT - 1} without a long gap; write them with four`,
    );
  }
  return dates;
}

/** A cell that is no date gives undefined. */
export function readDates(cells: readonly Cell[], order: DateOrder | undefined): { dates: Dates; warnings: string[] } {
  const written = readAsWritten(cells, order);
  const dates = unswapped(written);
  if (!dates) return { dates: written, warnings: [] };
  const changed = [...dates.keys()].filter((t) => dates[t] !== written[t]);
  const example = `${quoted(cells[changed[0]])} is read as ${dates[changed[0]]?.iso}`;
  return {
    dates,
    warnings: [
      `Day and month are swapped wherever the day is 12 or less, as a spreadsheet does that expects the other order. Put back ${counted(changed.length, "date")}: ${example}.`,
    ],
  };
}
