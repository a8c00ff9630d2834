export interface Timestamp {
  /** ISO 8601, with the time and the offset if the file gives them. */
  readonly iso: string;
  /** Milliseconds since 1970. A time without an offset counts as UTC, so the machine's zone changes nothing. */
  readonly time: number;
}

const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/;
const DAY = 86_400_000;
const YEAR = 365.25 * DAY;

export function parseIsoDate(text: string): Timestamp | undefined {
  const [, day, clock, offset] = ISO.exec(text) ?? [];
  const time = Date.parse(`${day}T${clock ?? "00:00"}${offset ?? "Z"}`);
  // Date.parse rolls 30 February over into March.
  if (Number.isNaN(time) || new Date(day).toISOString().slice(0, 10) !== day) return undefined;
  return { iso: text.replace(" ", "T"), time };
}

export function dayOf(date: Timestamp): string {
  return date.iso.slice(0, 10);
}

/** The conventional number of periods a year for daily to yearly dates, and the observed number for others. */
export function periodsPerYear(dates: readonly Timestamp[]): number | undefined {
  if (dates.length < 3) return undefined;
  const gaps = dates.slice(1).map((date, t) => (date.time - dates[t].time) / DAY);
  const usualGap = gaps.toSorted((a, b) => a - b)[(gaps.length - 1) >> 1];
  if (Math.abs(usualGap - 1) < 0.1) {
    const weekends = dates.filter((date) => new Date(dayOf(date)).getUTCDay() % 6 === 0);
    // Two days in seven fall on a weekend if the market never shuts.
    return weekends.length > 0.25 * dates.length ? 365 : 252;
  }
  const conventional = [52, 26, 12, 4, 2, 1].find((periods) => Math.abs((usualGap * periods) / 365.25 - 1) < 0.1);
  const span = dates[dates.length - 1].time - dates[0].time;
  // Less than a week of intraday prices does not show how long the market is shut.
  return conventional ?? (span < 7 * DAY ? undefined : Number(((gaps.length * YEAR) / span).toPrecision(3)));
}
