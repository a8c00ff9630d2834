// The cells of one sheet of a workbook, as ECMA-376 stores them.
import { counted } from "../../format.ts";
import { DAY, EXCEL_EPOCH } from "../dates.ts";
import { checkCellCount, checkRowCount, checkSpread, MAX_WORKBOOK } from "../limits.ts";
import { parseDecimal } from "../numbers.ts";
import type { Cell, Row, Sheet } from "../types.ts";
import { type Attributes, damagedWorkbook, type Visitor, visitXml } from "./xml.ts";

/** What all the sheets of a workbook share. */
export interface Book {
  readonly strings: readonly string[];
  /** For each style, whether it shows a number as a date or a time. */
  readonly showsDate: readonly boolean[];
  readonly countsFrom1904: boolean;
}

/** A sheet's cells that hold something. Lines count from 1, and columns from 0. */
export interface Cells {
  readonly lines: number[];
  readonly columns: number[];
  readonly values: Cell[];
}

/** Beyond this many empty columns, a few cells are strays. */
const FAR = 64;
const FEW = 10;
/** Empty rows are a single column's missing values, up to this many in a row. */
const MAX_EMPTY_ROWS = 1000;

/** Gathers the text of values and of rich text, without the readings that stand above Japanese words. */
class TextCollector implements Visitor {
  #text: string = "";
  #isInText: boolean = false;
  #isInReading: boolean = false;

  open(tag: string): void {
    if (tag === "rPh") this.#isInReading = true;
    this.#isInText = (tag === "v" || tag === "t") && !this.#isInReading;
  }

  close(tag: string): void {
    if (tag === "rPh") this.#isInReading = false;
    this.#isInText = false;
  }

  text(text: string): void {
    if (this.#isInText) this.#text += text;
  }

  take(): string {
    const text = this.#text;
    this.#text = "";
    // XML has no place for control characters, so a workbook writes _x000D_.
    const decoded = text.includes("_x")
      ? text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))
      : text;
    return decoded.trim();
  }
}

/** Calls `onEnd` with the text of each `unit`, such as a cell. */
function visitTexts(bytes: Uint8Array, unit: string, onEnd: (text: string) => void, onOpen?: Visitor["open"]): void {
  const collector = new TextCollector();
  visitXml(bytes, {
    open(tag, attributes) {
      collector.open(tag);
      onOpen?.(tag, attributes);
    },
    text: (text) => collector.text(text),
    close(tag) {
      collector.close(tag);
      if (tag === unit) onEnd(collector.take());
    },
  });
}

export function readStrings(bytes: Uint8Array): string[] {
  const strings: string[] = [];
  visitTexts(bytes, "si", (text) => checkCellCount(strings.push(text), MAX_WORKBOOK.cells));
  return strings;
}

/** Midnight is left out, and so is the day before day 1, on which a time alone falls. */
function shortened(iso: string): string {
  return iso.replace(/^(1899-12-3[01])?T|(T00:00(:00)?)?(\.0+)?Z?$/g, "");
}

/** A workbook's times have no zone, and are fractions of a day that miss the second. */
function dateOfSerial(serial: number, { countsFrom1904 }: Book): string {
  // Excel counts a 29 February in 1900.
  const days = serial < 1 ? serial : countsFrom1904 ? serial + 1462 : serial + Number(serial < 60);
  const date = new Date(EXCEL_EPOCH + Math.round(days * 86_400) * (DAY / 86_400));
  return Number.isNaN(date.getTime()) ? "#DATE!" : shortened(date.toISOString());
}

function cellOf(text: string, { t: type = "n", s: style = "0" }: Attributes, book: Book): Cell {
  if (type === "s") {
    const shared = book.strings[Number(text)];
    if (shared === undefined) throw damagedWorkbook("a cell refers to a text that it lacks");
    return shared;
  }
  if (type === "b") return String(text === "1");
  if (type === "d") return shortened(text);
  const number = type === "n" ? parseDecimal(text) : undefined;
  if (number === undefined) return text;
  return book.showsDate[Number(style)] ? dateOfSerial(number, book) : number;
}

/** The column of a reference such as B7, from 0 for A. */
function columnOf(reference: string): number {
  const letters = /^\$?([A-Z]{1,3})\$?\d*$/i.exec(reference)?.[1].toUpperCase();
  if (letters === undefined) throw damagedWorkbook("a cell has no proper place");
  let column = 0;
  for (let k = 0; k < letters.length; k++) column = 26 * column + letters.charCodeAt(k) - 64;
  return column - 1;
}

/** A row or a cell without a reference follows the one before it. */
export function readCells(bytes: Uint8Array, book: Book): Cells {
  const cells: Cells = { lines: [], columns: [], values: [] };
  let line = 0;
  let column = -1;
  let cell: Attributes = {};
  let isFormula = false;
  const onOpen: Visitor["open"] = (tag, attributes) => {
    if (tag === "f") isFormula = true;
    if (tag === "row") [line, column] = [Number(attributes().r ?? line + 1), -1];
    if (tag !== "c") return;
    cell = attributes();
    column = cell.r === undefined ? column + 1 : columnOf(cell.r);
    isFormula = false;
  };
  const onEnd = (text: string): void => {
    // A program that writes formulas leaves it to a spreadsheet to work them out.
    const lacksResult = isFormula && cell.t !== "str";
    const value = text !== "" ? cellOf(text, cell, book) : lacksResult ? "#UNCALCULATED!" : "";
    if (value === "") return;
    if (!(Number.isInteger(line) && line > 0)) throw damagedWorkbook("a row has no proper number");
    checkRowCount(line);
    cells.lines.push(line);
    cells.columns.push(column);
    cells.values.push(value);
  };
  visitTexts(bytes, "c", onEnd, onOpen);
  return cells;
}

/** The first column of the few cells that lie far to the right of all the others. */
function startOfStrays(columns: readonly number[]): number {
  const last = Int32Array.from(columns).sort().slice(-FEW);
  const first = last.findIndex((column, k) => k > 0 && column > last[k - 1] + FAR);
  return first < 0 ? Infinity : last[first];
}

/** The same columns, with each wide gap narrowed to one empty column. Strays get no place. */
function closedUp(columns: readonly number[]): number[] {
  const end = startOfStrays(columns);
  const places = new Map<number, number>();
  let last = 0;
  let place = 0;
  for (const column of Int32Array.from(new Set(columns)).sort()) {
    place += column - last > FAR ? 2 : column - last;
    last = column;
    if (column < end) places.set(column, place);
  }
  return columns.map((column) => places.get(column) ?? -1);
}

export function sheetOf({ lines, columns: given, values }: Cells): Sheet {
  const columns = closedUp(given);
  const widths = new Map<number, number>();
  lines.forEach((line, k) => {
    if (columns[k] >= 0) widths.set(line, Math.max(widths.get(line) ?? 0, columns[k] + 1));
  });
  checkSpread(
    values.length,
    [...widths.values()].reduce((total, width) => total + width, 0),
  );
  const filled = new Map<number, Cell[]>();
  for (const [line, width] of widths) filled.set(line, Array(width).fill(""));
  values.forEach((value, k) => {
    if (columns[k] >= 0) (filled.get(lines[k]) as Cell[])[columns[k]] = value;
  });
  const rows: Row[] = [];
  for (const line of Int32Array.from(filled.keys()).sort()) {
    const firstEmpty = Math.max((rows.at(-1)?.line ?? 0) + 1, line - MAX_EMPTY_ROWS);
    for (let empty = firstEmpty; empty < line; empty++) rows.push({ line: empty, cells: [] });
    rows.push({ line, cells: filled.get(line) as Cell[] });
  }
  const strays = lines.filter((_, k) => columns[k] < 0);
  const note = `Left out ${counted(strays.length, "cell")} far to the right of the table, the first in row ${strays[0]}.`;
  return { rows, lineName: "row", warnings: strays.length > 0 ? [note] : [] };
}
