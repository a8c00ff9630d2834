// The series of a batch: one from each file, or one from each column.
import { quoted, withoutControls } from "../../format.ts";
import type { Series } from "../../io/types.ts";
import type { BatchFlags } from "../flags.ts";
import { loadColumns, loadSeries } from "../input.ts";

export interface Place {
  readonly file: string;
  /** Null if the file could not be read that far. */
  readonly column: string | null;
}

export type Source = Place & PromiseSettledResult<Series>;

export function describePlace({ file, column }: Place): string {
  return withoutControls(file) + (column === null ? "" : `, column ${quoted(column)}`);
}

export async function sourcesIn(file: string, flags: BatchFlags): Promise<Source[]> {
  try {
    if (flags.allColumns) return (await loadColumns(file, flags)).map((column) => ({ file, ...column }));
    const series = await loadSeries(file, flags);
    return [{ file, column: series.column, status: "fulfilled", value: series }];
  } catch (reason) {
    return [{ file, column: null, status: "rejected", reason }];
  }
}
