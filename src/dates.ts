// What a series' ISO dates say.
import { checkText } from "./checks.ts";
import { quoted } from "./format.ts";

const MILLISECONDS_A_DAY = 86_400_000;
const DAYS_IN = { day: 1, week: 7, month: 30.4, quarter: 91.3, year: 365.25 };
/** So many of the last dates show the usual gap. */
const SAMPLE = 60;

/** Milliseconds since 1970. A time without a zone counts as UTC, so the machine's zone changes nothing. */
export function timeOf(name: string, value: unknown): number {
  const text = checkText(name, value);
  const time = /^\d{4}-\d\d/.test(text) ? Date.parse(text.replace(/[T ]([\d:.]+)$/, "T$1Z")) : Number.NaN;
  if (Number.isNaN(time)) throw new RangeError(`${name} must be an ISO date, but it is ${quoted(text)}`);
  return time;
}

/** The median gap between rising times, in days. NaN if there are fewer than 3. */
export function usualGap(times: ArrayLike<number>): number {
  if (times.length < 3) return Number.NaN;
  const gaps = new Float64Array(times.length - 1).map((_, t) => times[t + 1] - times[t]).sort();
  return gaps[(gaps.length - 1) >> 1] / MILLISECONDS_A_DAY;
}

/** The noun for the time that one return spans, such as "day" or "week". It is "period" unless the dates tell. */
export function periodOf(dates: readonly string[] | undefined): string {
  const gap = usualGap(dates?.slice(-SAMPLE).map((date) => timeOf("a date", date)) ?? []);
  return Object.entries(DAYS_IN).find(([, days]) => Math.abs(gap / days - 1) < 0.1)?.[0] ?? "period";
}
