// Text with commas, semicolons, tabs, bars or spaces between its cells.
import Papa from "papaparse";
import { looksLikeDate } from "./date-spellings.ts";
import { checkRowCount } from "./limits.ts";
import { looksNumeric } from "./numbers.ts";
import type { DecimalMark, Row, Sheet } from "./types.ts";

const SAMPLE = 400;
/** No text has this, so it leaves each line whole. */
const NO_DELIMITER = "\0";

function chooseDelimiter(lines: readonly string[], decimal: DecimalMark | undefined): string {
  const stride = Math.ceil(lines.length / SAMPLE);
  // Titles and notes have few digits for their length.
  const sample = lines.filter((line, i) => i % stride === 0 && /\d/.test(line) && !/^\s*#/.test(line));
  const data = sample.length > 8 ? sample : sample.slice(-2);
  const unquoted = data.map((line) =>
    line.trim().replace(/"([^"]*)"/g, (_, cell: string) => (looksLikeDate(cell) ? "2000-01-01" : "0")),
  );
  const mostly = (test: (line: string) => boolean, among: readonly string[] = unquoted): boolean =>
    among.filter(test).length > among.length / 2;
  const found = ["\t", ";", "|"].find((delimiter) =>
    mostly(
      (line) => line.includes(delimiter),
      data.map((line) => line.replace(/"[^"]*"/g, "")),
    ),
  );
  if (found) return found;
  // One column of 1010,5 or 1,010.50 would otherwise pass for two.
  const firstNumber = lines.findIndex((line) => looksNumeric(line.trim()));
  const heading = lines.slice(0, Math.max(firstNumber, 0)).findLast((line) => line.trim() !== "");
  const isOneColumn = heading === undefined ? decimal !== undefined : !/,(?! )/.test(heading);
  if (isOneColumn && mostly(looksNumeric)) return NO_DELIMITER;
  const isSpaced = (line: string): boolean => {
    const [first, ...rest] = line.split(/ +/);
    const isRow = looksLikeDate(first) || (looksNumeric(first) && !line.includes(",") && !looksNumeric(line));
    return (
      isRow &&
      rest.some(looksNumeric) &&
      rest.every((cell) => !cell.includes(",") || (/^-?\d/.test(cell) && looksNumeric(cell)))
    );
  };
  return mostly(isSpaced) &&
    !lines.slice(0, SAMPLE).some((line) => /^\D*\p{L}"?,"?\p{L}\D*$/u.test(line.slice(0, SAMPLE)))
    ? " "
    : ",";
}

/** Drops invisible marks and a spreadsheet's guards, ="…" and a leading apostrophe, and narrows full-width digits. */
function clean(cell: string): string {
  if (/^[\w.,: /+-]*$/.test(cell)) return cell.trim();
  return cell
    .replace(/[\u200b-\u200f]/g, "")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .trim()
    .replace(/^=?"(.*)"$|^'(.*?)'?$/s, "$1$2")
    .trim();
}

/** In a header that is aligned by wide gaps, a single space is part of a name. */
function spacesAsTabs(line: string): string {
  const isAlignedHeader = !/\d/.test(line) && line.trim().includes("  ");
  return line
    .trim()
    .replace(isAlignedHeader ? / {2}/g : /"[^"]*"| +/g, (match) => (match.startsWith('"') ? match : "\t"));
}

export function parseDelimited(whole: string, decimal: DecimalMark | undefined): Sheet {
  if (whole.includes("\0")) throw new Error("the file is not text; save it as CSV, JSON or .xlsx");
  // Old programs end a file with Ctrl-Z.
  const text = whole
    .replace(/\r+\n|\r/g, "\n")
    .replaceAll("\x1a", "")
    .replace(/ {3,}/g, "  ");
  const lines = text.split("\n", 2 ** 21);
  checkRowCount(lines.length - 1);
  const delimiter = chooseDelimiter(lines, decimal);
  const tidy =
    delimiter === " " ? lines.map(spacesAsTabs).join("\n") : text.replace(/(^|[,;\t|]) +"/gm, '$1"').trimEnd();
  const { data, errors } = Papa.parse<string[]>(tidy, {
    delimiter: delimiter === " " ? "\t" : delimiter,
    newline: "\n",
  });
  let line = 1;
  const rows = data.map((cells): Row => {
    const row = { line, cells: cells.map(clean) };
    for (const cell of cells) for (let at = cell.indexOf("\n"); at >= 0; at = cell.indexOf("\n", at + 1)) line++;
    line++;
    return row;
  });
  if (errors.length > 0)
    throw new Error(`line ${rows[errors[0].row ?? 0]?.line ?? 1} is not valid CSV: a quotation mark is out of place`);
  return { rows, lineName: "line" };
}
