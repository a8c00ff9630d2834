// Which character stands between the cells of a text.
import { looksLikeDate } from "../date-spellings.ts";
import { looksNumeric } from "../numbers.ts";
import { sampleOf } from "../table.ts";
import type { DecimalMark } from "../types.ts";

/** No text has this character, so it leaves each line whole. */
const NO_DELIMITER = "\0";
/** Among so few lines, titles and headers could outvote the data. */
const FEW_LINES = 8;
/** A header is looked for in this many lines, and this many characters of each. */
const HEAD = 400;

function mostly(lines: readonly string[], test: (line: string) => boolean): boolean {
  let passed = 0;
  let failed = 0;
  while (passed <= lines.length / 2 && failed < lines.length / 2) {
    if (test(lines[passed + failed])) passed++;
    else failed++;
  }
  return passed > lines.length / 2;
}

function dataLines(lines: readonly string[]): string[] {
  const withDigits = sampleOf(lines).filter((line) => /\d/.test(line) && !/^\s*#/.test(line));
  return withDigits.length > FEW_LINES ? withDigits : withDigits.slice(-2);
}

/** Each quoted cell becomes a plain date or number, so that nothing in it passes for a delimiter. */
function unquoted(line: string): string {
  return line.trim().replace(/"([^"]*)"/g, (_, cell: string) => (looksLikeDate(cell) ? "2000-01-01" : "0"));
}

/** One column of 1010,5 or 1,010.50 would otherwise pass for two. */
function isOneColumn(lines: readonly string[], data: readonly string[], decimal: DecimalMark | undefined): boolean {
  if (!mostly(data, looksNumeric)) return false;
  const firstNumber = lines.findIndex((line) => looksNumeric(line.trim()));
  const heading = lines.slice(0, Math.max(firstNumber, 0)).findLast((line) => line.trim() !== "");
  return heading === undefined ? decimal !== undefined : !/,(?! )/.test(heading);
}

function isSpacedRow(line: string): boolean {
  if (!line.includes(" ")) return false;
  const [first, ...rest] = line.split(/ +/);
  const startsRow = looksLikeDate(first) || (looksNumeric(first) && !line.includes(",") && !looksNumeric(line));
  return (
    startsRow &&
    rest.some(looksNumeric) &&
    rest.every((cell) => !cell.includes(",") || (/^-?\d/.test(cell) && looksNumeric(cell)))
  );
}

function hasHeaderWithCommas(lines: readonly string[]): boolean {
  return lines.slice(0, HEAD).some((line) => /^\D*\p{L}"?,"?\p{L}\D*$/u.test(line.slice(0, HEAD)));
}

export function chooseDelimiter(lines: readonly string[], decimal: DecimalMark | undefined): string {
  const data = dataLines(lines);
  const outsideQuotes = data.map((line) => line.replace(/"[^"]*"/g, ""));
  // Unlike a comma or a space, these delimiters are never part of a number or a date.
  const plain = ["\t", ";", "|"].find((delimiter) => mostly(outsideQuotes, (line) => line.includes(delimiter)));
  if (plain) return plain;
  const rows = data.map(unquoted);
  if (isOneColumn(lines, rows, decimal)) return NO_DELIMITER;
  return mostly(rows, isSpacedRow) && !hasHeaderWithCommas(lines) ? " " : ",";
}
