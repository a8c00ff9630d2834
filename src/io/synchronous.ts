// The synchronous reader stands apart because it must load the unpacker, which most files do not need.
import { parseAny } from "./formats/packed.ts";
import { checkContents, type FileContents, seriesIn } from "./series.ts";
import type { ReadOptions, Series } from "./types.ts";

/**
 * Reads one series from delimited text, JSON or an .xlsx workbook, which may be packed with gzip or zip.
 * Prices p become returns in percent, 100 ln(p[t] / p[t−1]), dated t and oldest first. If the prices come with their
 * open, high and low, each return also gets a realized measure.
 *
 * @param contents The file's text or bytes.
 * @param options What the file leaves open, and what to keep of it.
 * @returns The returns, with their dates, their places in the file, and warnings that are worth showing.
 * @throws {Error} If the file cannot be read safely. The message names the line, the cause, and the flag that settles it.
 * @throws {RangeError} If the file is past a limit on its size, or an option has no allowed value.
 * @throws {TypeError} If the contents or an option have the wrong type, or an option is unknown.
 * @example
 * ```js
 * import { readSeries } from "ratvol/read";
 *
 * const text = "Date,Open,High,Low,Close\n2020-01-02,99,101,98,100\n2020-01-03,100,104,99,103\n";
 * const { returns, dates, realized } = readSeries(text);
 * console.log(returns, dates, realized);
 * ```
 */
export function readSeries(contents: FileContents, options: ReadOptions = {}): Series {
  return seriesIn(parseAny(checkContents(contents, options), options), options);
}
