// Numbers as people write them.
import type { Cell, DecimalMark } from "./types.ts";

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const NO_VALUE =
  /^(\.{0,3}|[-–—]{1,3}|\?|null|nil|nan|nat|none|missing|n\.?[ad]\.?|n\/[ad]|#n\/a( n\/a)?|#nv|<na>|\\n|k\.a\.)$/i;
const INFINITE = /^[+-]?(inf(inity)?|∞)$/i;
const ERROR = /^#([\w/]+[!?]|N\/A|GETTING_DATA)$/;
/** A sign such as $, R$ or zł, or a code such as USD. */
const CURRENCY =
  /^(?:[A-Z]{0,3}\p{Sc}|[A-Z]{3}|kr\.?|Fr\.|Rs\.?)\s?|\s?(?:\p{Sc}[A-Z]{0,2}|[A-Z]{1,2}\p{Sc}|[A-Z]{3}|kr\.?|zł|Kč|Ft|円|元)$/u;
/** A cell without a digit, or one that begins like a date. */
const NO_NUMBER = /^\D*$|^\d+[-/]\d/;
const MAX_LENGTH = 400;

function groupedBy(separators: string, mark: string): RegExp {
  // Groups of three, or the Indian twos before the last.
  return new RegExp(`^[1-9]\\d{0,2}(?:([${separators}])\\d{3}(?:\\1\\d{3})*|(?:,\\d\\d)+,\\d{3})(${mark}\\d*)?$`);
}

const GROUPED: Record<DecimalMark, RegExp> = { point: groupedBy(", '’_", "\\."), comma: groupedBy(". '’_", ",") };

/** Digits with at most one point, or NaN. Up to 15 digits and their power of ten are exact, so one division rounds correctly. */
function parseShort(text: string): number {
  let digits = 0;
  let scale = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 48 && code <= 57) {
      digits = 10 * digits + (code - 48);
      scale *= 10;
    } else if (code === 46 && scale === 0 && at > 0) scale = 1;
    else return Number.NaN;
  }
  return text.length > 0 && text.length <= 15 ? digits / (scale || 1) : Number.NaN;
}

/** A finite decimal number, or undefined. Unlike `Number`, it takes no empty text, hexadecimal or "Infinity". */
export function parseDecimal(text: string): number | undefined {
  const value = parseShort(text) || (DECIMAL.test(text) ? Number(text) : Number.NaN);
  return Number.isFinite(value) ? value : undefined;
}

/** What a spreadsheet shows where a formula has failed, such as #REF!. */
export function isErrorCell(cell: Cell | undefined): boolean {
  return typeof cell === "string" && ERROR.test(cell);
}

export function meansNoValue(cell: Cell | undefined): boolean {
  return cell === undefined || (typeof cell === "string" && NO_VALUE.test(cell));
}

/** Takes off the sign, wherever it stands, with a currency or a percent sign. */
function bare(text: string): { digits: string; sign: number } {
  let digits = text.replace(/\s/g, " ").replace(/[−–]/g, "-").replace(/ ?%$/, "");
  let sign = 1;
  for (let round = 0; round < 2; round++) {
    const [, inBrackets, minus, afterSign, beforeMinus] = /^\((.+)\)$|^([+-]) ?(.+)$|^(.+)-$/.exec(digits) ?? [];
    const rest = inBrackets ?? afterSign ?? beforeMinus;
    if (rest !== undefined && sign === 1) [digits, sign] = [rest, minus === "+" ? 1 : -1];
    digits = digits.replace(CURRENCY, "");
  }
  return { digits, sign };
}

/** The value of a cell with this decimal mark; a percentage keeps its digits. Undefined if it is not a finite number. */
export function parseNumber(cell: Cell, mark: DecimalMark): number | undefined {
  if (typeof cell === "number") return Number.isFinite(cell) ? cell : undefined;
  if (cell.length > MAX_LENGTH) return undefined;
  const plain = mark === "point" ? parseDecimal(cell) : undefined;
  if (plain !== undefined || NO_NUMBER.test(cell)) return plain;
  const { digits, sign } = bare(cell);
  const isGrouped = GROUPED[mark].test(digits);
  if (/^[+-]/.test(digits) || (mark === "comma" && !isGrouped && digits.includes("."))) return undefined;
  const ungrouped = isGrouped ? digits.replace(mark === "point" ? /[, '’_]/g : /[. '’_]/g, "") : digits;
  const value = parseDecimal(mark === "comma" ? ungrouped.replace(",", ".") : ungrouped);
  return value === undefined ? undefined : sign * value;
}

/** A cell's value under either mark, for a first look before the decimal mark is known. */
export function parseEither(cell: Cell): number | undefined {
  return parseNumber(cell, "point") ?? parseNumber(cell, "comma");
}

/** A number in either convention, or what a program writes where one has failed. */
export function looksNumeric(cell: Cell | undefined): boolean {
  if (cell === undefined || typeof cell === "number") return cell !== undefined;
  return parseEither(cell) !== undefined || INFINITE.test(cell) || (isErrorCell(cell) && !meansNoValue(cell));
}

/** The mark under which more of the cells are numbers, if there is one. */
export function evidentMark(cells: readonly Cell[]): DecimalMark | undefined {
  let lead = 0;
  for (const cell of cells) {
    if (typeof cell === "string")
      lead += Number(parseNumber(cell, "point") !== undefined) - Number(parseNumber(cell, "comma") !== undefined);
    // This many cells settle the mark; any that disagree are refused one by one.
    if (Math.abs(lead) >= 200) break;
  }
  return lead === 0 ? undefined : lead > 0 ? "point" : "comma";
}
