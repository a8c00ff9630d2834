// --save and --resume: a filter's state, tied to the returns that it has seen.
import { DEFAULT_TOLERANCE } from "../filter/options.ts";
import { filterFrom, openState, type SavedState, stateText } from "../filter/saved-state.ts";
import type { VolatilityFilter } from "../filter/volatility-filter.ts";
import type { StepLabel } from "../filter/warnings.ts";
import { counted } from "../format.ts";
import type { Series } from "../io/types.ts";
import { PARAMETER_NAMES } from "../model/model.ts";
import { digestOf } from "../saved.ts";
import type { AnalysisFlags } from "./flags.ts";
import { loadSaved } from "./input.ts";
import { fitOptionsFrom } from "./parameters.ts";
import { saveFile } from "./save.ts";

/** What a state knows of the file that it last read. */
interface Seen {
  readonly length: number;
  /** The dates of its first and last return. */
  readonly from: string | null;
  readonly to: string | null;
  readonly digest: string;
  /** Its last returns, for a file that begins later. */
  readonly last: readonly (number | null)[];
}

const KEPT_RETURNS = 50;

/** To seven digits, so that prices that are rescaled as a whole still match. */
function rounded(returns: readonly number[]): (number | null)[] {
  return returns.map((y) => (Number.isNaN(y) ? null : Math.fround(y) + 0));
}

export function saveState(path: string, filter: VolatilityFilter, { returns, dates }: Series): Promise<void> {
  const all = rounded(returns);
  const seen: Seen = {
    length: all.length,
    from: dates?.[0] ?? null,
    to: dates?.at(-1) ?? null,
    digest: digestOf(all),
    last: all.slice(-KEPT_RETURNS),
  };
  return saveFile(path, `${stateText(filter, seen)}\n`);
}

/** The number of the file's returns that the state has seen. */
function countSeen({ series, snapshot }: SavedState, { returns, dates }: Series): number {
  const seen = series as Seen | undefined;
  if (!seen) throw new Error("the library saved it, so it does not say which series it has seen");
  const count = seen.to === null ? seen.length : (dates?.indexOf(seen.to) ?? -1) + 1;
  const other = "it does not belong to this series";
  if (count === 0)
    throw new Error(
      `${other}: it ends at ${seen.to}, and the file has no return of that date. The file must overlap it`,
    );
  if (count > returns.length)
    throw new Error(`${other}: it has seen ${counted(count, "return")}, and the file has only ${returns.length}`);
  const known = rounded(returns.slice(0, count));
  const overlap = Math.min(count, seen.last.length);
  const beginsLater = seen.from !== null && count < seen.length && (dates?.[0] ?? "") > seen.from;
  const matches = beginsLater
    ? digestOf(known.slice(-overlap)) === digestOf(seen.last.slice(-overlap))
    : count <= snapshot.steps && digestOf(known.slice(-seen.length)) === seen.digest;
  if (matches) return count;
  throw new Error(
    `${other}: the returns up to ${seen.to ?? `number ${count}`} are not those that it has seen. ` +
      "Use the same --column, --returns and --from; if the history was revised, filter it again without --resume",
  );
}

async function checkFlagsAgree({ model, options }: SavedState, flags: AnalysisFlags): Promise<void> {
  const given = { ...flags, ...(await fitOptionsFrom(flags)) };
  const saved: Record<string, unknown> = {
    tolerance: DEFAULT_TOLERANCE,
    engine: options.exact ? "state-space" : "pole-zero",
    ...options,
    ...model,
  };
  const name = [...PARAMETER_NAMES, "tolerance", "maxOrder", "exact", "engine"].find((key) => {
    const value = given[key as keyof typeof given];
    // A word asks for a fit, which the state has had.
    return value !== undefined && value !== saved[key] && (key === "engine" || typeof value !== "string");
  });
  if (name)
    throw new Error(
      `its ${name} is ${saved[name] ?? "not set"}, not ${given[name as keyof typeof given]}; leave out that flag, or filter again without --resume`,
    );
}

/** The saved filter, and the index of the first return that is new to it. */
export async function resume(
  path: string,
  series: Series,
  flags: AnalysisFlags,
  band: number | undefined,
  label: StepLabel,
): Promise<{ filter: VolatilityFilter; first: number }> {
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
    };
  } catch (cause) {
    throw new Error(`cannot use --resume "${path}": ${(cause as Error).message}`, { cause });
  }
}
