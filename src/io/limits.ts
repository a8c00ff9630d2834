// Limits on a file, far above real use. Beyond them memory would run out before an answer came.
import { counted } from "../format.ts";

export const MAX_BYTES = 100e6;
const MAX_ROWS = 2e6;

export function checkSize(bytes: number, limit: number = MAX_BYTES): void {
  if (bytes > limit)
    throw new RangeError(`the file is larger than the limit of ${limit / 1e6} MB; keep only the dates and one column`);
}

export function checkRowCount(count: number): void {
  if (count > MAX_ROWS)
    throw new RangeError(`the file has more than the limit of ${counted(MAX_ROWS, "row")}; split it, or thin it out`);
}
