// Results go to standard output; notes and warnings go to standard error.
import { fstatSync, fsyncSync, writeFileSync } from "node:fs";
import { isatty } from "node:tty";
import Papa from "papaparse";
import { withoutControls } from "../format.ts";

const STDOUT = 1;
/** Rows are written this many at a time, so that a long table never stands in memory as one text. */
const CHUNK = 2000;
/** What a spreadsheet would run, also after spaces and in full width. */
const FORMULA = /^\s*[=+\-@＝＋－＠]/;

/** A reader such as `head` has seen enough. */
export class ClosedOutput extends Error {}

function failureOf(cause: NodeJS.ErrnoException): Error {
  return cause.code === "EPIPE"
    ? new ClosedOutput()
    : new Error(`cannot write the result: ${cause.message}`, { cause });
}

function isStream(): boolean {
  const kind = fstatSync(STDOUT);
  return kind.isFIFO() || kind.isSocket() || isatty(STDOUT);
}

/** Settles once the system has taken all of the text. */
async function write(text: string): Promise<void> {
  try {
    // Node's own stream for a file does not notice a write that a full disk cuts short.
    if (!isStream()) return writeFileSync(STDOUT, text);
    await new Promise<void>((resolve, reject) =>
      process.stdout.write(text, (error) => (error ? reject(error) : resolve())),
    );
  } catch (cause) {
    throw failureOf(cause as Error);
  }
}

/** Puts what was printed to a file on the disk. A network drive may report only now that it is full. */
export function flushOutput(): void {
  try {
    if (fstatSync(STDOUT).isFile()) fsyncSync(STDOUT);
  } catch (cause) {
    // Some file systems cannot be flushed at all.
    if (!["EINVAL", "ENOTSUP", "EPERM"].includes((cause as NodeJS.ErrnoException).code ?? ""))
      throw failureOf(cause as Error);
  }
}

/** Text may hold names from a file or a path, which a terminal must not obey. */
function shown(text: string): string {
  return text.replace(/[^\n\t]+/g, withoutControls);
}

/** JSON writes both NaN and Infinity as null. Only a missing return may be NaN. */
function refuseNaN(key: string, value: unknown): unknown {
  if (key !== "return" && Number.isNaN(value)) throw new Error(`${key} came out as NaN, which is a bug in ratvol`);
  return value;
}

/** JSON.stringify leaves the control characters above ASCII as they are. */
function jsonOf(value: object, indent?: number): string {
  return JSON.stringify(value, refuseNaN, indent).replace(/[^\n -~]/g, (character) =>
    withoutControls(character) === character
      ? character
      : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function printNote(note: string): void {
  process.stderr.write(`${shown(note)}\n`);
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) printNote(`warning: ${warning}`);
}

export function printLines(lines: readonly string[]): Promise<void> {
  return write(`${shown(lines.join("\n"))}\n`);
}

/** `rows`, if given, come last, one to a line. */
export async function printJson(result: object, rows?: readonly object[]): Promise<void> {
  const head = jsonOf(result, 2);
  if (!rows) return write(`${head}\n`);
  await write(`${head.slice(0, -2)},\n  "rows": [`);
  for (let start = 0; start < rows.length; start += CHUNK) {
    const lines = rows.slice(start, start + CHUNK).map((row) => `\n    ${jsonOf(row)}`);
    await write(`${start > 0 ? "," : ""}${lines.join(",")}`);
  }
  await write("\n  ]\n}\n");
}

/** A value on one line, between two pieces of a larger JSON text. */
export function printJsonPart(before: string, value: object, after: string = ""): Promise<void> {
  return write(before + jsonOf(value) + after);
}

function writeCsv(rows: unknown[][]): Promise<void> {
  return write(`${Papa.unparse(rows, { newline: "\n", escapeFormulae: FORMULA })}\n`);
}

function csvCell([key, value]: [string, unknown]): unknown {
  return typeof value === "string" ? withoutControls(value) : Number.isNaN(refuseNaN(key, value)) ? "" : value;
}

/** A missing return is an empty cell. Text stays on its line, and is guarded if a spreadsheet would run it as a formula. */
export async function printCsv(rows: readonly object[], withHeader: boolean = true): Promise<void> {
  if (rows.length === 0) return;
  if (withHeader) await writeCsv([Object.keys(rows[0]).map(withoutControls)]);
  for (let start = 0; start < rows.length; start += CHUNK)
    await writeCsv(rows.slice(start, start + CHUNK).map((row) => Object.entries(row).map(csvCell)));
}
