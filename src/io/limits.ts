// Limits on a file, far above real use. Beyond them memory would run out before an answer came.
import { counted } from "../format.ts";

export const MAX_BYTES = 100e6;
export const MAX_ROWS = 2e6;
const MAX_COLUMNS = 20_000;
const MAX_CELLS = 20e6;
/** A workbook spends about 40 bytes of XML on a cell. */
export const MAX_WORKBOOK = { bytes: 200e6, cells: 5e6 };
/** A table may have this many places for each cell that holds something, once it has more than a few. */
const SPARSEST = { placesPerCell: 50, fewPlaces: 1e6 };
const ADVICE = "keep only the dates and one column";

export function checkSize(bytes: number): void {
  if (bytes > MAX_BYTES) throw new RangeError(`the file is larger than the limit of ${MAX_BYTES / 1e6} MB; ${ADVICE}`);
}

export function checkUnpackedSize(bytes: number, limit: number): void {
  if (bytes > limit) throw new RangeError(`the file unpacks to more than the limit of ${limit / 1e6} MB; ${ADVICE}`);
}

export function checkRowCount(count: number): void {
  if (count > MAX_ROWS)
    throw new RangeError(`the file has more than the limit of ${counted(MAX_ROWS, "row")}; split it, or thin it out`);
}

export function checkColumnCount(count: number): void {
  if (count > MAX_COLUMNS)
    throw new RangeError(
      `the file has more than the limit of ${counted(MAX_COLUMNS, "column")}; give one row for each date, each with the same columns`,
    );
}

export function checkCellCount(count: number, limit: number = MAX_CELLS): void {
  if (count > limit) throw new RangeError(`the file has more than the limit of ${counted(limit, "cell")}; ${ADVICE}`);
}

/** Counts a long text's lines, and its cells by each of the `separators`, before any copy of it is made. */
export function checkExtent(text: string, separators: string, areLinesRows: boolean): void {
  if (text.length <= MAX_ROWS) return;
  const counts = new Int32Array(128);
  const countOf = (character: string): number => counts[character.charCodeAt(0)];
  for (let start = 0; start < text.length; start += MAX_ROWS) {
    let last = 0;
    for (let at = start; at < Math.min(text.length, start + MAX_ROWS); at++) {
      const code = text.charCodeAt(at);
      // A run of spaces is one separator.
      if (code < 128 && (code !== 32 || last !== 32)) counts[code]++;
      last = code;
    }
    const lines = areLinesRows ? countOf("\n") || countOf("\r") : 0;
    checkRowCount(lines);
    checkCellCount(lines + Math.max(...Array.from(separators, countOf)));
  }
}

/** Refuses to lay out scattered cells as a table whose number of `places` makes it too sparse or too large. */
export function checkSpread(cells: number, places: number): void {
  if (places > Math.max(SPARSEST.fewPlaces, SPARSEST.placesPerCell * cells))
    throw new RangeError(
      `the file is no table: its rows share too few columns, so that ${counted(cells, "value")} would take ${counted(places, "cell")}`,
    );
  checkCellCount(places);
}
