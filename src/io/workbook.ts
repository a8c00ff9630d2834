// Excel workbooks. Their library loads only when one comes.
import { checkRowCount, checkSize } from "./limits.ts";
import { looksNumeric } from "./numbers.ts";
import type { Cell, Sheet } from "./types.ts";

/** A workbook unpacks to about ten times its size. */
const MAX_BYTES = 20e6;
/** A sheet with fewer rows of numbers is taken for notes, if another has more. */
const FEW_ROWS = 10;

function cellOf(value: unknown): Cell {
  if (typeof value === "number") return value;
  if (!(value instanceof Date)) return String(value ?? "").trim();
  // A workbook's times have no zone, and are fractions of a day that miss the second.
  const time = new Date(Math.round(value.getTime() / 1000) * 1000);
  return Number.isNaN(time.getTime()) ? "#DATE!" : time.toISOString().replace(/(T00:00:00)?\.000Z$/, "");
}

export async function parseWorkbook(bytes: Uint8Array, wanted: string | undefined): Promise<Sheet> {
  checkSize(bytes.length, MAX_BYTES);
  const { default: readWorkbook } = await import("read-excel-file/universal");
  const sheets = await readWorkbook(new Uint8Array(bytes).buffer).catch((cause: Error) => {
    throw new Error(
      `the file is a zip archive, but no readable .xlsx workbook (${cause.message}); unpack it, or save it as CSV`,
      { cause },
    );
  });
  const withNumbers = (least: number): typeof sheets =>
    sheets.filter(({ data }) => data.filter((row) => row.some((value) => looksNumeric(cellOf(value)))).length >= least);
  const found =
    wanted !== undefined
      ? sheets.filter(({ sheet }) => sheet === wanted)
      : [withNumbers(FEW_ROWS), withNumbers(1), sheets.slice(0, 1)].find((list) => list.length > 0);
  if (found?.length !== 1) {
    const problem = wanted === undefined ? "cannot tell which sheet holds the series" : `there is no sheet "${wanted}"`;
    throw new Error(`${problem}; pick one of ${sheets.map(({ sheet }) => `"${sheet}"`).join(", ")} with --sheet`);
  }
  checkRowCount(found[0].data.length);
  return { rows: found[0].data.map((row, k) => ({ line: k + 1, cells: row.map(cellOf) })), lineName: "row" };
}
