// Text with commas, semicolons, tabs, bars or spaces between its cells.
import Papa from "papaparse";
import { splitDate } from "../date-spellings.ts";
import { checkExtent, checkRowCount } from "../limits.ts";
import { isDateName } from "../names.ts";
import type { DecimalMark, Row, Sheet } from "../types.ts";
import { chooseDelimiter } from "./delimiter.ts";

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

/** An indented header, with one name fewer than the row below has cells, has none for the dates. */
function withCorners(lines: readonly string[], tabbed: readonly string[]): string[] {
  return tabbed.map((own, k) => {
    if (!lines[k].startsWith("  ") || !/^\p{L}/u.test(own)) return own;
    const names = own.split("\t");
    const cells = (tabbed[k + 1] ?? "").split("\t");
    return names.length + 1 === cells.length && splitDate(cells[0]) && !names.some(isDateName) ? `\t${own}` : own;
  });
}

/** Text without quotation marks, in which a line is a row. Most files are so, and most need no cleaning either. */
function splitLines(text: string, lines: readonly string[], delimiter: string): Row[] {
  const isClean = !/[^\w.,:;|/+\t\n-]/.test(text) && (delimiter === "\t" || !text.includes("\t"));
  return lines.map((line, k) => ({
    line: k + 1,
    cells: isClean ? line.split(delimiter) : line.split(delimiter).map(clean),
  }));
}

function parseQuoted(text: string, delimiter: string): Row[] {
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: "\n" });
  let line = 1;
  const rows = data.map((cells): Row => {
    const row = { line, cells: cells.map(clean) };
    for (const cell of cells) for (let at = cell.indexOf("\n"); at >= 0; at = cell.indexOf("\n", at + 1)) line++;
    line++;
    return row;
  });
  if (errors.length > 0)
    throw new Error(`line ${rows[errors[0].row ?? 0]?.line ?? 1} is not valid CSV: a quotation mark is out of place`);
  return rows;
}

function rowsOf(text: string, lines: readonly string[], delimiter: string): Row[] {
  if (delimiter === " ") {
    const tabbed = withCorners(lines, lines.map(spacesAsTabs));
    const tidy = tabbed.join("\n");
    return tidy.includes('"') ? parseQuoted(tidy, "\t") : splitLines(tidy, tabbed, "\t");
  }
  if (!text.includes('"')) return splitLines(text, lines, delimiter);
  return parseQuoted(text.replace(/(^|[,;\t|]) +"/gm, '$1"').trimEnd(), delimiter);
}

export function parseDelimited(whole: string, decimal: DecimalMark | undefined): Sheet {
  if (whole.includes("\0")) throw new Error("the file is not text; save it as CSV, JSON or .xlsx");
  checkExtent(whole, ",;\t| ", true);
  // Old programs end a file with Ctrl-Z.
  const text = whole
    .replace(/\r{1,3}\n|\r/g, "\n")
    .replaceAll("\x1a", "")
    .replace(/ {3,}/g, "  ");
  const lines = text.split("\n", 2 ** 21);
  checkRowCount(lines.length - 1);
  return { rows: rowsOf(text, lines, chooseDelimiter(lines, decimal)), lineName: "line", warnings: [] };
}
