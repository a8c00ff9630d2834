/**
 * Returns from price files: CSV, JSON and workbooks.
 *
 * @module ratvol/read
 */
export { type FileContents, readColumnsAsync, readSeriesAsync } from "./series.ts";
export { readSeries } from "./synchronous.ts";
export type { ColumnResult, ReadOptions, Series } from "./types.ts";
