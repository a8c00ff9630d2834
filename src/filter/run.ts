// The one loop over a series. A collector decides what is kept of each step.
import { checkList, checkMeasure, checkReturns } from "../checks.ts";
import type { Pausing } from "../pausing.ts";
import type { UpdateOptions } from "./types.ts";

/** A series that has been checked. NaN is a missing value. */
export interface Observations {
  readonly returns: readonly number[];
  /** A realized measure for each return. */
  readonly realized?: readonly number[];
}

/** Called after the filter has taken the return at `index`. Where it gives undefined, nothing is kept. */
export type Collector<Filter extends Updating, Kept> = (
  row: ReturnType<Filter["update"]>,
  filter: Filter,
  index: number,
) => Kept | undefined;

interface Updating {
  update(y: number, options?: UpdateOptions): unknown;
}

const STEPS_PER_PAUSE = 50;

export function keepRow<Row>(row: Row): Row {
  return row;
}

export function keepNothing(): undefined {}

/** A copy, since the caller may change the array while the work pauses. */
export function checkObservations(returns: ArrayLike<number>, given?: ArrayLike<number>): Observations {
  checkReturns(returns);
  const realized = given === undefined ? undefined : checkList("realized", given, checkMeasure);
  if (realized && realized.length !== returns.length)
    throw new RangeError(
      `realized must have one value for each of the ${returns.length} returns, but it has ${realized.length}`,
    );
  return { returns: Array.from(returns), realized };
}

export function sliceOf({ returns, realized }: Observations, start: number, end: number): Observations {
  return { returns: returns.slice(start, end), realized: realized?.slice(start, end) };
}

/** Gives the filter the returns from the index `first` on. */
export function* runFilter<Filter extends Updating, Kept>(
  filter: Filter,
  { returns, realized }: Observations,
  collect: Collector<Filter, Kept>,
  first: number = 0,
): Pausing<Kept[]> {
  const kept: Kept[] = [];
  for (let t = first; t < returns.length; t++) {
    if ((t - first) % STEPS_PER_PAUSE === 0)
      yield { stage: "filtering", done: t - first, total: returns.length - first };
    const item = collect(
      filter.update(returns[t], realized && { realized: realized[t] }) as ReturnType<Filter["update"]>,
      filter,
      t,
    );
    if (item !== undefined) kept.push(item);
  }
  return kept;
}
