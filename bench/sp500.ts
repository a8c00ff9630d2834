import { readFileSync } from "node:fs";
import { readSeries } from "../src/io/series.ts";

/** The daily returns of the S&P 500 from 2000 to 2020, in percent. */
export function sp500(): number[] {
  return readSeries(readFileSync("node_modules/vega-datasets/data/sp500-2000.csv", "utf8")).returns;
}
