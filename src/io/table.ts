import Papa from "papaparse";
import { parseIsoDate } from "./dates.ts";
import { meansNoValue, parseDecimal } from "./numbers.ts";

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Table {
  readonly names: readonly string[];
  readonly rows: readonly Row[];
}

function isBlank(row: Row): boolean {
  return row.cells.every((cell) => cell === "");
}

/** Comma-separated text. Without a header, the columns are named "1", "2" and so on. */
export function parseTable(text: string): Table {
  if (text.includes("\0")) throw new Error("the file is not UTF-8 text; save it as CSV in UTF-8");
  const { data, errors } = Papa.parse<string[]>(text.replace(/\r\n?/g, "\n"), { delimiter: "," });
  if (errors.length > 0) throw new Error(`line ${(errors[0].row ?? 0) + 1} is not valid CSV: ${errors[0].message}`);
  const all = data.map((cells, index) => ({ line: index + 1, cells: cells.map((cell) => cell.trim()) }));
  const filled = all.slice(
    all.findIndex((row) => !isBlank(row)),
    all.findLastIndex((row) => !isBlank(row)) + 1,
  );
  if (filled.length === 0) throw new Error("the file is empty");

  const first = filled[0].cells;
  if (first.some((cell) => /[;\t]/.test(cell))) {
    throw new Error(`line ${filled[0].line} separates its cells with semicolons or tabs; save the file with commas`);
  }
  const hasHeader =
    !first.some((cell) => parseIsoDate(cell)) &&
    !first.every((cell) => parseDecimal(cell) !== undefined || meansNoValue(cell));
  const names = hasHeader ? first : first.map((_, index) => String(index + 1));
  // In a single column a blank line is an empty cell, which holds a missing value's place.
  const rows = filled.slice(hasHeader ? 1 : 0).filter((row) => names.length === 1 || !isBlank(row));
  if (rows.length === 0) throw new Error("the file has a header but no rows");
  const ragged = rows.find((row) => row.cells.length !== names.length);
  if (ragged)
    throw new Error(
      `line ${ragged.line} has ${ragged.cells.length} cells, but line ${filled[0].line} has ${names.length}`,
    );
  return { names, rows };
}
