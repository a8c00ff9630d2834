// The entry point "ratvol/read".
export { type FileContents, readSeries, readSeriesAsync } from "./series.ts";
export type { ReadOptions, Series } from "./types.ts";
