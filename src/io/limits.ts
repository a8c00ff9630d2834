// Limits on a file, far above real use. Beyond them memory would run out before an answer came.
import { counted } from "../format.ts";

export const MAX_BYTES = 100e6;
/** A workbook spends about 40 bytes of XML on a cell. */
export const MAX_WORKBOOK_BYTES = 200e6;
const MAX_ROWS = 2e6;
const MAX_CELLS = 20e6;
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

/** Before any copy of the text is made. */
export function checkLines(text: string): void {
  if (text.length > MAX_ROWS) checkRowCount(text.split(text.includes("\n") ? "\n" : "\r", MAX_ROWS + 2).length - 1);
}

export function checkCellCount(count: number): void {
  if (count > MAX_CELLS)
    throw new RangeError(`the file has more than the limit of ${counted(MAX_CELLS, "cell")}; ${ADVICE}`);
}

/** Counts a text's cells by the character between them, before any is parsed. */
export function checkSeparators(text: string, separator: string): void {
  if (text.length <= MAX_CELLS) return;
  const code = separator.charCodeAt(0);
  let count = 1;
  for (let at = 0; at < text.length && count <= MAX_CELLS; at++) {
    const own = text.charCodeAt(at);
    if (own === code || own === 10) count++;
  }
  checkCellCount(count);
}

/** Before scattered cells are laid out as a table with so many `places`. */
export function checkSpread(cells: number, places: number): void {
  if (places > Math.max(SPARSEST.fewPlaces, SPARSEST.placesPerCell * cells))
    throw new RangeError(
      `the file is no table: its rows share too few columns, so that ${counted(cells, "value")} would take ${counted(places, "cell")}`,
    );
  checkCellCount(places);
}
