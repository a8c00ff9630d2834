// A series in words.
import { counted, quoted } from "../format.ts";
import type { Series } from "./types.ts";

type Described = { readonly returns: readonly number[] } & Partial<Pick<Series, "column" | "dates" | "skippedRows">>;

export function describeSeries({ returns, column, dates, skippedRows }: Described): string {
  const missing = returns.filter(Number.isNaN).length;
  return [
    counted(returns.length, "return") + (column === undefined ? "" : ` from column ${quoted(column)}`),
    ...(dates ? [`${dates[0]} to ${dates.at(-1)}`] : []),
    ...(missing > 0 ? [`${missing} missing`] : []),
    ...(skippedRows === undefined ? [] : [`${skippedRows > 0 ? counted(skippedRows, "row") : "no rows"} skipped`]),
  ].join(", ");
}
