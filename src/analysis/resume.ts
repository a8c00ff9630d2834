// A filter's saved state, tied to the returns that it has seen.
import { filterFrom, type SavedState, stateText } from "../filter/saved-state.ts";
import type { FilterOptions } from "../filter/types.ts";
import type { VolatilityFilter } from "../filter/volatility-filter.ts";
import { counted } from "../format.ts";
import { type Analysis, type KnownSeries, labelOf } from "./analysis.ts";

/** What a state knows of the returns that it has seen. */
export interface Seen {
  /** The date of the last return. */
  readonly to: string | null;
  /** Weighted sums of all the returns, which a changed return shows in and rounding does not. */
  readonly sums: readonly number[];
  /** The last few returns, for a file that begins later. */
  readonly last: readonly (number | null)[];
}

export interface Resumed {
  readonly filter: VolatilityFilter;
  /** The index of the file's first return that is new to the filter. */
  readonly first: number;
  readonly seen: Seen;
}

const KEPT_RETURNS = 50;
/** The share of a typical return by which a known one may differ. */
const ROUNDING = 1e-6;
const NOTHING: Seen = { to: null, sums: [0, 0, 0, 0], last: [] };

/** `step` is the number of returns before these. The first sum is of their sizes, and the second marks the missing ones. */
function extended({ sums, last }: Seen, returns: readonly number[], step: number): Omit<Seen, "to"> {
  const term = (y: number, t: number, k: number): number => {
    if (Number.isNaN(y) || k === 1) return k === 1 && Number.isNaN(y) ? t + 1 : 0;
    return k === 0 ? Math.abs(y) : y * Math.sin(k * t * t + 1);
  };
  return {
    sums: sums.map((sum, k) => returns.reduce((total, y, t) => total + term(y, step + t, k), sum)),
    last: [...last, ...returns.slice(-KEPT_RETURNS).map((y) => (Number.isNaN(y) ? null : y))].slice(-KEPT_RETURNS),
  };
}

/** The state after an analysis. `seen` is what the state that it resumed had seen. */
export function resumableText({ filter, first, series }: Analysis, seen: Seen = NOTHING): string {
  const added = series.returns.slice(first);
  return stateText(filter, { to: series.dates?.at(-1) ?? null, ...extended(seen, added, filter.steps - added.length) });
}

/** The number of the file's returns that the state has seen. */
function countSeen({ series, snapshot: { steps } }: SavedState, { returns, dates }: KnownSeries): number {
  const seen = series as Seen | undefined;
  if (!seen) throw new Error("the library saved it, so it does not say which series it has seen");
  const withoutMidnight = (date: string): string => date.replace(/T00:00(:00)?Z?$/, "");
  const count = seen.to === null ? steps : (dates?.map(withoutMidnight).indexOf(withoutMidnight(seen.to)) ?? -1) + 1;
  const other = "it does not belong to this series";
  if (count === 0)
    throw new Error(
      `${other}: it ends at ${seen.to}, and the file has no return of that date. The file must overlap it, and so begin before then`,
    );
  if (count > returns.length)
    throw new Error(`${other}: it has seen ${counted(count, "return")}, and the file has only ${returns.length}`);
  const known = extended(NOTHING, returns.slice(0, count), 0);
  const rounding = (ROUNDING * seen.sums[0]) / steps;
  const endsAlike = known.last.toReversed().every((y, k) => {
    const saved = seen.last.at(-1 - k) ?? null;
    return y === null || saved === null ? y === saved : Math.abs(y - saved) <= rounding;
  });
  const isWholeAlike = known.sums.every(
    (sum, k) => Math.abs(sum - seen.sums[k]) <= (k === 1 ? 0 : rounding * Math.sqrt(steps)),
  );
  if (endsAlike && (count < steps || (count === steps && isWholeAlike))) return count;
  throw new Error(
    `${other}: the returns up to ${seen.to ?? `number ${count}`} are not those that it has seen. ` +
      "Use the same --column, --returns and --from; if the history was revised, filter it again without --resume",
  );
}

/** The saved filter, placed in the series. `changes` are the options that may differ from the saved ones. */
export function resumeIn(series: KnownSeries, saved: SavedState, changes: FilterOptions): Resumed {
  const first = countSeen(saved, series);
  const before = saved.snapshot.steps - first;
  const inSeries = labelOf(series);
  const label = (step: number): string =>
    step < before ? `return ${step + 1}, before this file` : inSeries(step - before);
  return {
    filter: filterFrom(saved, undefined, changes, label) as VolatilityFilter,
    first,
    seen: saved.series as Seen,
  };
}
