// Results go to standard output; notes and warnings go to standard error.
import { once } from "node:events";
import Papa from "papaparse";

/** Rows are written this many at a time, so that a long table never stands in memory as one text. */
const CHUNK = 2000;

async function write(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, "drain");
}

/** JSON writes both NaN and Infinity as null. Only a missing return may be NaN. */
function refuseNaN(key: string, value: unknown): unknown {
  if (key !== "return" && Number.isNaN(value)) throw new Error(`${key} came out as NaN, which is a bug in ratvol`);
  return value;
}

export function printNote(note: string): void {
  process.stderr.write(`${note}\n`);
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) printNote(`warning: ${warning}`);
}

export function printLines(lines: readonly string[]): Promise<void> {
  return write(`${lines.join("\n")}\n`);
}

/** `rows`, if given, come last, one to a line. */
export async function printJson(result: object, rows?: readonly object[]): Promise<void> {
  const head = JSON.stringify(result, refuseNaN, 2);
  if (!rows) return printLines([head]);
  await write(`${head.slice(0, -2)},\n  "rows": [`);
  for (let start = 0; start < rows.length; start += CHUNK) {
    const lines = rows.slice(start, start + CHUNK).map((row) => `\n    ${JSON.stringify(row, refuseNaN)}`);
    await write(`${start > 0 ? "," : ""}${lines.join(",")}`);
  }
  await write("\n  ]\n}\n");
}

/** A value on one line, between two pieces of a larger JSON text. */
export function printJsonPart(before: string, value: object, after: string = ""): Promise<void> {
  return write(before + JSON.stringify(value, refuseNaN) + after);
}

/** A missing return is an empty cell. Text that a spreadsheet would run as a formula is guarded. */
export async function printCsv(rows: readonly object[], withHeader: boolean = true): Promise<void> {
  if (rows.length === 0) return;
  if (withHeader) await printLines([Object.keys(rows[0]).join(",")]);
  for (let start = 0; start < rows.length; start += CHUNK) {
    const cells = rows
      .slice(start, start + CHUNK)
      .map((row) => Object.entries(row).map(([key, value]) => (Number.isNaN(refuseNaN(key, value)) ? "" : value)));
    await printLines([Papa.unparse(cells, { newline: "\n", escapeFormulae: true })]);
  }
}
