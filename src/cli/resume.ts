// --save and --resume: a filter's state, tied to the returns that it has seen.
import { DEFAULT_TOLERANCE } from "../filter/options.ts";
import { filterFrom, openState, type SavedState, stateText } from "../filter/saved-state.ts";
import type { VolatilityFilter } from "../filter/volatility-filter.ts";
import type { StepLabel } from "../filter/warnings.ts";
import { counted } from "../format.ts";
import type { Series } from "../io/types.ts";
import { PARAMETER_NAMES } from "../model/model.ts";
import type { AnalysisFlags } from "./flags.ts";
import { loadSaved } from "./input.ts";
import { fitOptionsFrom, loadSavedFit } from "./parameters.ts";
import { saveFile } from "./save.ts";

/** What a state knows of the returns that it has seen. */
interface Seen {
  /** The date of the last. */
  readonly to: string | null;
  /** Weighted sums of them all, which a changed return shows in and rounding does not. */
  readonly sums: readonly number[];
  /** The last of them, for a file that begins later. */
  readonly last: readonly (number | null)[];
}

export interface Resumed {
  readonly filter: VolatilityFilter;
  /** The index of the file's first return that is new to the filter. */
  readonly first: number;
  readonly seen?: Seen;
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

export function saveState(
  path: string,
  { filter, first, seen = NOTHING }: Resumed,
  { returns, dates }: Series,
): Promise<void> {
  const added = returns.slice(first);
  const now: Seen = { to: dates?.at(-1) ?? null, ...extended(seen, added, filter.steps - added.length) };
  return saveFile(path, `${stateText(filter, now)}\n`);
}

/** The number of the file's returns that the state has seen. */
function countSeen({ series, snapshot: { steps } }: SavedState, { returns, dates }: Series): number {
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

async function checkFlagsAgree({ model, options }: SavedState, flags: AnalysisFlags): Promise<void> {
  const given = { ...flags, ...fitOptionsFrom(flags, await loadSavedFit(flags)) };
  const saved: Record<string, unknown> = {
    tolerance: DEFAULT_TOLERANCE,
    engine: options.exact ? "state-space" : "pole-zero",
    ...options,
    ...model,
  };
  const name = [...PARAMETER_NAMES, "tolerance", "maxOrder", "exact", "engine"].find((key) => {
    const value = given[key as keyof typeof given];
    // A word asks for a fit, which a state with that parameter has had.
    const isFitted = value === "auto" || ((value === "fit" || value === "sample") && saved[key] !== 0);
    return value !== undefined && value !== saved[key] && !isFitted;
  });
  if (name)
    throw new Error(
      `its ${name} is ${saved[name] ?? "not set"}, not ${given[name as keyof typeof given]}; leave out that flag, or filter again without --resume`,
    );
}

export async function resume(
  path: string,
  series: Series,
  flags: AnalysisFlags,
  band: number | undefined,
  label: StepLabel,
): Promise<Resumed> {
  const saved = await loadSaved("--resume", path, openState);
  try {
    await checkFlagsAgree(saved, flags);
    const first = countSeen(saved, series);
    const before = saved.snapshot.steps - first;
    const labelOfStep = (step: number): string =>
      step < before ? `return ${step + 1}, before this file` : label(step - before);
    return {
      filter: filterFrom(saved, undefined, { backend: flags.backend, band }, labelOfStep) as VolatilityFilter,
      first,
      seen: saved.series as Seen,
    };
  } catch (cause) {
    throw new Error(`cannot use --resume "${path}": ${(cause as Error).message}`, { cause });
  }
}
