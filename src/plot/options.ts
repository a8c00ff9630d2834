import { checkInstance, checkKeys, checkList, checkNumber, checkText } from "../checks.ts";

import { timeOf } from "../dates.ts";
import { withoutControls } from "../format.ts";

/** The layout that every figure takes. */
export interface PlotOptions {
  /** The width in pixels, from 280 to 4,000. Default 800. The figure is laid out for it, and the height follows. */
  readonly width?: number | undefined;
  /** Replaces the figure's own title. */
  readonly title?: string | undefined;
  /** The unit of the returns, such as "%". */
  readonly unit?: string | undefined;
  /** An ISO date for each return, oldest first. Without them, the returns are numbered from 1. */
  readonly dates?: readonly string[] | undefined;
}

/** The layout of a figure of a series over time. */
export interface SeriesPlotOptions extends PlotOptions {
  /** Whether values far beyond all the others stop at the edge, with a note. Default true. */
  readonly clip?: boolean | undefined;
}

export const DEFAULT_WIDTH = 800;

/** Checks the layout, and refuses any option but the common ones and the `others`. */
export function checkPlotOptions(options: PlotOptions, others: readonly string[] = []): void {
  checkKeys("the figure's options", options, ["width", "title", "unit", "dates", ...others]);
  const { width = DEFAULT_WIDTH, title = "", unit = "" } = options;
  checkNumber("width", width, "a number of pixels from 280 to 4000", (value) => value >= 280 && value <= 4000);
  checkText("title", title);
  checkText("unit", unit);
}

/** Checks a list of numbers. NaN and Infinity pass, and leave a gap in a figure. */
export function checkValues(name: string, values: unknown, length?: number): number[] {
  const list = checkList(name, values, (place, value) => checkNumber(place, value, "a number", () => true));
  checkLength(name, list, length);
  return list;
}

function checkLength(name: string, list: readonly unknown[], length: number = list.length): void {
  if (list.length === 0) throw new RangeError(`${name} must not be empty`);
  if (list.length !== length)
    throw new RangeError(`${name} must have ${length} items, one for each return, but it has ${list.length}`);
}

/** The rows of a result, which must all have `key`. `source` says which results do. */
export function rowsOf<Row extends object>(
  result: { readonly rows: readonly Row[] },
  key: keyof Row & string,
  source: string,
): readonly Row[] {
  const isOne = (value: unknown): value is typeof result => {
    const rows = (value as typeof result | undefined)?.rows;
    return Array.isArray(rows) && rows.every((row) => row?.[key] !== undefined);
  };
  const { rows } = checkInstance("the result", result, isOne, `that of ${source}, with ${key} in each of its rows`);
  checkLength("the result's rows", rows);
  return rows;
}

export function withUnit(label: string, { unit }: PlotOptions): string {
  return unit ? `${label} (${withoutControls(unit)})` : label;
}

export function timesOf(dates: readonly string[], length: number): number[] {
  const times = checkList("dates", dates, timeOf);
  checkLength("dates", times, length);
  const early = times.findIndex((time, t) => time < times[t - 1]);
  if (early >= 0)
    throw new RangeError(`dates must run oldest first, but dates[${early}] is before the one ahead of it`);
  return times;
}
