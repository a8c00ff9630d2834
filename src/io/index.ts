// The entry point "ratvol/read".
export { type FileContents, readColumnsAsync, readSeries, readSeriesAsync } from "./series.ts";
export type { ColumnResult, ReadOptions, Series } from "./types.ts";
