// Where several series meet in time.
import { timeOf, usualGap } from "../dates.ts";
import { brief, counted, quoted } from "../format.ts";
import type { Holding } from "./growth.ts";
import type { CommonDates } from "./types.ts";

/** The moments at which a series has a value: the start of its first return, and then the end of each. */
interface Moments {
  readonly name: string;
  readonly dates: readonly string[];
  /** The index of the first return that is not missing. The return `first + k` ends at `times[k + 1]`. */
  readonly first: number;
  readonly times: Float64Array;
}

export interface Meeting {
  /** For each series, the number of its returns up to each shared moment. */
  readonly ends: readonly Int32Array[];
  /** The date of each return of the book. */
  readonly dates: string[];
  readonly commonDates: CommonDates;
  readonly warnings: string[];
}

/** A book needs this many returns to fit a model, and to tell how the positions move together. */
const FEWEST_SHARED = 30;
/** Usual gaps that differ by this factor are different frequencies. */
const OTHER_FREQUENCY = 1.4;
/** A book is stale if some series goes on for more than this many returns after it. A long weekend is not. */
const STALE = 4;
/** Holidays take fewer of a series' dates than this share. */
const THINNED = 0.15;
/** An unknown start stands this many milliseconds before the first date, so series that begin together share it. */
const JUST_BEFORE = 0.5;

function isIntraday({ series: { dates = [] } }: Holding): boolean {
  return dates.some((date, t) => t > 0 && date.length > 10 && date.startsWith(dates[t - 1].slice(0, 10)));
}

/** Intraday series meet at instants. Slower series meet on the day as it is written, whatever its time and zone. */
function momentsOf({ name, series }: Holding, byDay: boolean, known: Map<string, number>): Moments {
  const { returns, dates, startDate } = series;
  if (!dates) throw new RangeError(`${quoted(name)} has no dates, so it cannot be matched with the other series`);
  const timeAt = (date: string): number => {
    const time = known.get(date);
    if (time !== undefined) return time;
    known.set(date, timeOf(`a date of ${quoted(name)}`, byDay ? date.slice(0, 10) : date));
    return timeAt(date);
  };
  const first = returns.findIndex((y) => !Number.isNaN(y));
  const times = new Float64Array(returns.findLastIndex((y) => !Number.isNaN(y)) - first + 2);
  const start = dates[first - 1] ?? startDate;
  for (let k = 1; k < times.length; k++) times[k] = timeAt(dates[first + k - 1]);
  times[0] = start !== undefined && timeAt(start) < times[1] ? timeAt(start) : times[1] - JUST_BEFORE;
  const early = times.findIndex((time, k) => time <= times[k - 1]);
  if (early >= 0)
    throw new RangeError(`the dates of ${quoted(name)} must rise, but ${quoted(dates[first + early - 1])} does not`);
  return { name, dates, first, times };
}

function lastDate({ dates, first, times }: Moments): string {
  return dates[first + times.length - 2];
}

function lastTime({ times }: Moments): number {
  return times[times.length - 1];
}

function leastBy<Item>(items: readonly Item[], key: (item: Item) => number): Item {
  return items.reduce((best, item) => (key(item) < key(best) ? item : best));
}

function checkFrequencies(all: readonly Moments[]): void {
  const gaps = all.map(({ name, times }) => ({ name, days: usualGap(times) })).filter(({ days }) => days > 0);
  if (gaps.length === 0) return;
  const [fast, slow] = [1, -1].map((sign) => leastBy(gaps, ({ days }) => sign * days));
  if (slow.days < OTHER_FREQUENCY * fast.days) return;
  const show = ({ name, days }: typeof fast): string =>
    `${quoted(name)} has a return every ${days < 1 ? counted(Number(brief(1440 * days)), "minute") : counted(Math.round(days), "day")}`;
  throw new RangeError(`the series have different frequencies: ${show(fast)}, and ${show(slow)}`);
}

function tooFew(all: readonly Moments[], count: number): RangeError {
  const latest = leastBy(all, ({ times }) => -times[0]);
  const earliest = leastBy(all, lastTime);
  const span = (own: Moments): string => `${quoted(own.name)} runs from ${own.dates[own.first]} to ${lastDate(own)}`;
  const other = latest === earliest ? all[all[0] === latest ? 1 : 0] : earliest;
  return new RangeError(
    `the series have ${count === 0 ? "no dates" : `only ${counted(count, "date")}`} in common, and a book needs at least ${FEWEST_SHARED} returns: ${span(latest)}, and ${span(other)}`,
  );
}

function endsOf({ first, times }: Moments, shared: Float64Array): Int32Array {
  let k = 0;
  return Int32Array.from(shared, (time) => {
    while (times[k] < time) k++;
    return first + k;
  });
}

function warningsOn(all: readonly Moments[], ends: readonly Int32Array[], { last, newest }: CommonDates): string[] {
  const warnings: string[] = [];
  const count = ends[0].length - 1;
  if (all.some(({ first, times }, k) => first + times.length - 1 - ends[k][count] > STALE)) {
    const earliest = leastBy(all, lastTime);
    warnings.push(
      `The last shared date is ${last}, well before the newest, ${newest}, so the figures miss what has happened since. ${quoted(earliest.name)} ends on ${lastDate(earliest)}.`,
    );
  }
  const fewest = ends.reduce((least, own) => Math.min(least, own[count] - own[0]), Infinity);
  if (count < (1 - THINNED) * fewest) {
    warnings.push(
      `Every series has at least ${counted(fewest, "return")} while they overlap, but they share only ${count.toLocaleString("en-US")}. Many of the book's returns span several periods, which overstates the risk of one.`,
    );
  }
  return warnings;
}

function aboutZones(all: readonly Moments[]): string[] {
  const plain = all.filter((own) => !/T.*[Z+-]/.test(lastDate(own)));
  return plain.length > 0 && plain.length < all.length
    ? [`The times of ${quoted(plain[0].name)} have no zone, and are taken as UTC to match them with the others.`]
    : [];
}

/** The shared dates of two or more series. */
export function meetingOf(holdings: readonly Holding[]): Meeting {
  const byDay = !holdings.some(isIntraday);
  const known = new Map<string, number>();
  const all = holdings.map((holding) => momentsOf(holding, byDay, known));
  checkFrequencies(all);
  const counts = new Map<number, number>();
  for (const { times } of all) for (const time of times) counts.set(time, (counts.get(time) ?? 0) + 1);
  const shared = all[0].times.filter((time) => counts.get(time) === all.length);
  const sharedDates = shared.filter(Number.isInteger).length;
  if (shared.length <= FEWEST_SHARED) throw tooFew(all, sharedDates);

  const ends = all.map((own) => endsOf(own, shared));
  const shown = (date: string): string => (byDay ? date.slice(0, 10) : date);
  const dates = Array.from(ends[0].subarray(1), (end) => shown(all[0].dates[end - 1]));
  const commonDates = {
    shared: sharedDates,
    dropped: [...counts.keys()].filter(Number.isInteger).length - sharedDates,
    last: dates[dates.length - 1],
    newest: shown(lastDate(leastBy(all, (own) => -lastTime(own)))),
  };
  return {
    ends,
    dates,
    commonDates,
    warnings: [...warningsOn(all, ends, commonDates), ...(byDay ? [] : aboutZones(all))],
  };
}
