import { DAY, sortedGaps, type Timestamp, weekdayOf } from "./dates.ts";

/** Periods a year, for ascending dates: the conventional number for daily to yearly ones, and else the observed. */
export function periodsPerYear(dates: readonly Timestamp[]): number | undefined {
  if (dates.length < 3) return undefined;
  const gaps = sortedGaps(dates);
  const usualGap = gaps[(gaps.length - 1) >> 1];
  if (Math.abs(usualGap - 1) < 0.1) {
    const weekends = dates.filter((date) => weekdayOf(date) % 6 === 0);
    // Two days in seven fall on a weekend if the market never shuts.
    return weekends.length > 0.25 * dates.length ? 365 : 252;
  }
  const conventional = [52, 26, 12, 4, 2, 1].find((periods) => Math.abs((usualGap * periods) / 365.25 - 1) < 0.1);
  const days = (dates[dates.length - 1].time - dates[0].time) / DAY;
  // Less than a week of intraday prices does not show how long the market is shut.
  return conventional ?? (days < 7 ? undefined : Number(((gaps.length * 365.25) / days).toPrecision(3)));
}
