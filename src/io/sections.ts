// Cuts a sheet where titles or headers turn up among its dated rows.
import { looksLikeDate } from "./date-spellings.ts";
import { isKnownName } from "./names.ts";
import { looksNumeric, meansNoValue } from "./numbers.ts";
import { isComment, widthOf } from "./table.ts";
import type { Cell, Row } from "./types.ts";

/** Dated rows, under the titles and headers of its `lead`. */
export interface Section {
  readonly lead: readonly Row[];
  readonly rows: Row[];
}

const MAX_SECTIONS = 5000;

/** The date of a row that has a value or a gap beside it. Digits can be a date only before the value. */
export function dateIn({ cells }: Row): Cell | undefined {
  const isValue = (cell: Cell): boolean => looksNumeric(cell) || (cell !== "" && meansNoValue(cell));
  const spelled = cells.find(looksLikeDate);
  if (spelled !== undefined) return cells.some(isValue) ? spelled : undefined;
  const at = cells.findIndex((cell) => /^\d{4,19}$/.test(String(cell)));
  return at >= 0 && cells.findLastIndex(isValue) > at ? cells[at] : undefined;
}

/** Whether a row has no date and no number, as an empty row does too. */
export function isWords({ cells }: Row): boolean {
  return !cells.some((cell) => looksLikeDate(cell) || looksNumeric(cell));
}

/** Years, months and days that are written as digits differ in length. */
export function shapeOf(date: Cell): number {
  const { length } = String(date);
  return looksLikeDate(date) || length > 8 ? 0 : length === 4 ? 4 : length + (length % 2);
}

export function textOf({ cells }: Row): string {
  return cells.join(" ").trim();
}

/** A row of words in the midst of the data may also be a bad row, which is refused later. */
export function isLead(rows: readonly Row[]): boolean {
  const isHeader = (row: Row): boolean => widthOf(row) > 1 && !row.cells.every(meansNoValue) && !isComment(row);
  const at = rows.findLastIndex(isHeader);
  const isSetApart = rows.slice(0, Math.max(at, 0)).some((row) => widthOf(row) <= 1);
  return isSetApart || rows.some((row) => isHeader(row) && row.cells.some((cell) => isKnownName(String(cell))));
}

/** What the `words` between two rows are: a repeat of the `lead` above, a new lead, or rows like any other. */
function roleOf(words: readonly Row[], lead: ReadonlySet<string>, above: Row, below: Row): "repeat" | "lead" | "rows" {
  const isEmpty = (row: Row): boolean => widthOf(row) === 0;
  const date = words.every(isEmpty) ? undefined : dateIn(below);
  if (date === undefined) return "rows";
  const isAlike = shapeOf(date) === shapeOf(dateIn(above) ?? date);
  if (isAlike && words.every((row) => isEmpty(row) || isComment(row) || lead.has(textOf(row)))) return "repeat";
  const isLateHeader = lead.size === 0 && words.length === 1 && widthOf(words[0]) === widthOf(below);
  return isLead(words) || isLateHeader || (!isAlike && words.some(isEmpty)) ? "lead" : "rows";
}

/** A sheet's sections; none if no row has a date. */
export function splitSections(rows: readonly Row[]): Section[] {
  const first = rows.findIndex((row) => dateIn(row) !== undefined);
  if (first < 0) return [];
  let section: Section = { lead: rows.slice(0, first), rows: [] };
  let lead = new Set(section.lead.map(textOf));
  const sections = [section];
  let start = first;
  for (let t = first; t <= rows.length; t++) {
    if (t < rows.length && isWords(rows[t])) continue;
    if (t > start) {
      const words = rows.slice(start, t);
      const role = t < rows.length ? roleOf(words, lead, rows[start - 1], rows[t]) : "rows";
      if (role === "rows") for (const row of words) section.rows.push(row);
      if (role === "lead") {
        section = { lead: words, rows: [] };
        lead = new Set(words.map(textOf));
        if (sections.push(section) > MAX_SECTIONS)
          throw new RangeError(`the file has more than ${MAX_SECTIONS} headers; keep one table`);
      }
    }
    if (t < rows.length) section.rows.push(rows[t]);
    start = t + 1;
  }
  return sections;
}
