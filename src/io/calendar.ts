// How much a list of dates looks like a market's calendar. The likeness tells a right reading from a wrong one.
import { sortedGaps, type Timestamp, twoDigits, weekdayOf } from "./dates.ts";

export type Dates = readonly (Timestamp | undefined)[];

/** One reading of the dates wins if its gaps are this many times as even as another's. */
const MORE_EVEN = 8;
/** By chance, this many dates hardly ever all miss the same two days of the week. */
const MANY_REST_DAYS = 8;
const MANY_REVERSALS = 8;
/** Twenty years, in days. The days of a month, if they are taken for years, span more. */
const DECADES = 20 * 365;
/** Swapped dates leave a gap of this many days. A real one so long would leave the dates less even than this, swapped or not. */
const SWAPPED = { gap: 20, unevenness: 7 };

/** The largest gap over the median. Days that are taken for years have gaps of a year, which no price series has. */
export function unevenness(dates: Dates): number {
  const gaps = sortedGaps(dates);
  if (gaps.length === 0) return 1;
  return gaps[gaps.length - 1] / Math.min(gaps[gaps.length >> 1], gaps[gaps.length - 1] > 360 ? 1 : Infinity);
}

/** The time from the earliest date to the latest, in days. */
function spanOf(dates: Dates): number {
  return sortedGaps(dates).reduce((total, gap) => total + gap, 0);
}

/** How often the rows step against their usual direction in time. */
export function reversals(dates: Dates): number {
  let forward = 0;
  let back = 0;
  let last = Number.NaN;
  for (const date of dates) {
    if (!date) continue;
    if (date.time > last) forward++;
    if (date.time < last) back++;
    last = date.time;
  }
  return Math.min(forward, back);
}

/** How many days fall on the two rarest days of the week. Most markets have none. */
function restDays(dates: Dates): number {
  const counts = [0, 0, 0, 0, 0, 0, 0];
  let last = -1;
  for (const date of dates) {
    const weekday = date ? weekdayOf(date) : last;
    // Rows of the same day count once.
    if (weekday !== last) counts[weekday]++;
    last = weekday;
  }
  const [rarest, next] = counts.sort((a, b) => a - b);
  return rarest + next;
}

function keepsWeekends(dates: Dates, rival: Dates): boolean {
  const count = restDays(rival);
  return count >= MANY_REST_DAYS && restDays(dates) <= count / 10;
}

/** The order of the rows counts last, since a file that is sorted as text runs in the order of a wrong reading. */
export function isLikelier(dates: Dates, rival: Dates): boolean {
  const ratio = unevenness(rival) / unevenness(dates);
  if (ratio >= MORE_EVEN || ratio <= 1 / MORE_EVEN) return ratio > 1;
  if (keepsWeekends(rival, dates)) return false;
  const isStretched = spanOf(rival) > Math.max(DECADES, 2 * spanOf(dates));
  const isInOrder = reversals(dates) === 0 && reversals(rival) >= MANY_REVERSALS;
  return keepsWeekends(dates, rival) || (ratio > 1 && (isStretched || isInOrder));
}

function swapped(date: Timestamp): Timestamp {
  const [month, day] = [twoDigits(date.iso, 5), twoDigits(date.iso, 8)];
  if (day > 12 || day === month) return date;
  const year = Number(date.iso.slice(0, 4));
  return {
    iso: `${year}-${date.iso.slice(8, 10)}-${date.iso.slice(5, 7)}${date.iso.slice(10)}`,
    time: date.time + Date.UTC(year, day - 1, month) - Date.UTC(year, month - 1, day),
  };
}

function largestGap(dates: Dates): number {
  return sortedGaps(dates).at(-1) ?? 0;
}

/**
 * A spreadsheet that expects the other order swaps day and month wherever the day is 12 or less. If the rows' order,
 * the weekends or the gaps show that, the result is the dates as they were.
 */
export function unswapped(dates: Dates): Dates | undefined {
  const turns = reversals(dates);
  const rests = restDays(dates);
  if (turns === 0 && rests === 0) return undefined;
  const mended = dates.map((date) => date && swapped(date));
  const changed = mended.filter((date, t) => date !== dates[t]).length;
  const hasLateDays = dates.some((date) => date && twoDigits(date.iso, 8) > 12);
  if (changed < 3 || !hasLateDays || keepsWeekends(dates, mended)) return undefined;
  const [before, after] = [unevenness(dates), unevenness(mended)];
  // Right dates that are sorted as text fall in order when swapped too, but with wider gaps.
  const isSwapped =
    (4 * reversals(mended) < turns && after < 3 * before && largestGap(mended) < 2 * largestGap(dates)) ||
    keepsWeekends(mended, dates) ||
    (largestGap(dates) >= SWAPPED.gap && after <= SWAPPED.unevenness && before > 2 * after);
  return isSwapped ? mended : undefined;
}
