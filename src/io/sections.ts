// Files with more than one header: downloads that were joined, and further tables below the first.
import { quoted } from "../format.ts";
import { looksLikeDate } from "./date-spellings.ts";
import { checkColumnCount } from "./limits.ts";
import { CLOSE_NAMES, isKnownName, plain } from "./names.ts";
import { looksNumeric, meansNoValue } from "./numbers.ts";
import { findTable, isComment, type Table, widthOf, withHeader } from "./table.ts";
import type { Cell, Row, Sheet } from "./types.ts";

/** Dated rows, under the titles and headers of its `lead`. */
interface Section {
  readonly lead: readonly Row[];
  readonly rows: Row[];
}

/** A table with fewer rows, above a longer one, is a summary. */
const FEW_ROWS = 10;
const MAX_SECTIONS = 5000;

function isDateLike(cell: Cell): boolean {
  return looksLikeDate(cell) || /^\d{4,19}$/.test(String(cell));
}

/** The first cell that could be a date, in a row that has a value or a gap beside it. */
function dateIn({ cells }: Row): Cell | undefined {
  const at = cells.findIndex(isDateLike);
  const hasValue =
    at >= 0 &&
    cells.some((cell, k) => k !== at && (looksNumeric(cell) || (k > at && meansNoValue(cell) && cell !== "")));
  return hasValue ? cells[at] : undefined;
}

/** Or an empty row. */
function isWords({ cells }: Row): boolean {
  return !cells.some((cell) => looksLikeDate(cell) || looksNumeric(cell));
}

/** Years, months and days that are written as digits differ in length. */
function shapeOf(date: Cell): number {
  const { length } = String(date);
  return looksLikeDate(date) || length > 8 ? 0 : length === 4 ? 4 : length + (length % 2);
}

function textOf({ cells }: Row): string {
  return cells.join(" ").trim();
}

/** A row of words in the midst of the data may also be a bad row, which is refused later. */
function isLead(rows: readonly Row[]): boolean {
  const isHeader = (row: Row): boolean => widthOf(row) > 1 && !row.cells.every(meansNoValue) && !isComment(row);
  const at = rows.findLastIndex(isHeader);
  const isSetApart = rows.slice(0, Math.max(at, 0)).some((row) => widthOf(row) <= 1);
  return isSetApart || rows.some((row) => isHeader(row) && row.cells.some((cell) => isKnownName(String(cell))));
}

function splitSections(rows: readonly Row[]): Section[] {
  const first = rows.findIndex((row) => dateIn(row) !== undefined);
  if (first < 0) return [];
  const sections: Section[] = [{ lead: rows.slice(0, first), rows: [] }];
  let words: Row[] = [];
  let known = new Set(sections[0].lead.map(textOf));
  let lastDated = rows[first];
  for (const row of rows.slice(first)) {
    if (isWords(row)) {
      words.push(row);
      continue;
    }
    const date = words.some((word) => widthOf(word) > 0) ? dateIn(row) : undefined;
    const isAlike = date !== undefined && shapeOf(date) === shapeOf(dateIn(lastDated) ?? date);
    const isRepeat =
      isAlike && words.every((word) => widthOf(word) === 0 || isComment(word) || known.has(textOf(word)));
    if (date !== undefined && !isRepeat && (isLead(words) || (!isAlike && words.some((word) => widthOf(word) === 0)))) {
      if (sections.push({ lead: words, rows: [] }) > MAX_SECTIONS)
        throw new RangeError(`the file has more than ${MAX_SECTIONS} headers; keep one table`);
      known = new Set(words.map(textOf));
    } else if (!isRepeat) for (const word of words) sections[sections.length - 1].rows.push(word);
    sections[sections.length - 1].rows.push(row);
    [words, lastDated] = [words.length > 0 ? [] : words, row];
  }
  for (const word of words) sections[sections.length - 1].rows.push(word);
  return sections;
}

/** For each of the table's columns, its place in a `later` table, or −1. */
function placesIn(later: Table, { columns, hasHeader }: Table): number[] {
  if (!hasHeader || !later.hasHeader) return columns.map((_, k) => (later.columns.length === columns.length ? k : -1));
  // The dates and the close may go by other names.
  const rolesOf = (all: Table["columns"]): string[] =>
    all.map(({ name, kind }) =>
      kind === "date" ? "the date" : CLOSE_NAMES.includes(plain(name)) ? "the close" : plain(name),
    );
  const [names, roles, laterRoles] = [
    later.columns.map(({ name }) => plain(name)),
    rolesOf(columns),
    rolesOf(later.columns),
  ];
  return columns.map(({ name }, k) => {
    if (names[k] === plain(name)) return k;
    return names.includes(plain(name)) ? names.indexOf(plain(name)) : laterRoles.indexOf(roles[k]);
  });
}

/** What its lead says beside the names of the columns, without digits, since each download has its own time. */
function titleOf({ lead }: Section, { columns }: Table): string {
  const names = new Set(columns.map(({ labels }) => labels[0]));
  const words = lead.flatMap(({ cells }) => cells.map(String)).filter((cell) => !names.has(cell));
  return plain(words.join("")).replace(/\d/g, "");
}

function startOf({ lead, rows }: Section): Row {
  return lead.find((row) => widthOf(row) > 0) ?? rows[0];
}

/** The first table, with the later ones that go on from it. */
function joined(sections: readonly Section[], sheet: Sheet): Table {
  const tableOf = ({ lead, rows }: Section): Table => findTable({ ...sheet, rows: [...lead, ...rows] });
  const at = sections.findIndex(({ rows }) => rows.length >= FEW_ROWS);
  const [main, dateOf] = [sections[Math.max(at, 0)], ({ rows }: Section): Cell => dateIn(rows[0]) ?? ""];
  let table = tableOf(main);
  const [title, dates] = [titleOf(main, table), new Set(main.rows.map(dateIn))];
  const goesOn = (section: Section, later: Table, places: readonly number[]): boolean => {
    const sharesValues = places.filter((k) => k >= 0).length > 1;
    const isRival =
      ![title, ""].includes(titleOf(section, later)) && section.rows.some((row) => dates.has(dateIn(row) ?? ""));
    return sharesValues && !isRival && shapeOf(dateOf(section)) === shapeOf(dateOf(main));
  };
  const parts: (readonly Row[])[] = [];
  const footnotes = [...table.footnotes];
  const leftOut: Row[] = [];
  const added: Row[] = [];
  for (const section of sections) {
    if (section === main) {
      parts.push(table.rows);
      continue;
    }
    const later = tableOf(section);
    const places = placesIn(later, table);
    if (!goesOn(section, later, places)) {
      leftOut.push(startOf(section));
      continue;
    }
    if (!table.hasHeader && later.hasHeader) table = { ...table, columns: later.columns, hasHeader: true };
    // Cells beyond the header stay, so that such a row is refused.
    const arranged = ({ line, cells }: Row): Row => ({
      line,
      cells: [...places.map((k) => cells[k] ?? ""), ...cells.slice(later.columns.length)],
    });
    parts.push(later.rows.map(arranged));
    footnotes.push(...later.footnotes.slice(0, FEW_ROWS));
    added.push(startOf(section));
  }
  const place = (rows: readonly Row[]): string =>
    `${sheet.lineName} ${rows[0].line} (${quoted(textOf(rows[0]))})${rows.length > 1 ? `, and ${rows.length - 1} more` : ""}`;
  const notes = [
    ...(added.length > 0 ? [`Joined the rows under another header, at ${place(added)}, to the table.`] : []),
    ...(leftOut.length > 0 ? [`Left out another table, which begins at ${place(leftOut)}.`] : []),
  ];
  return { ...table, rows: parts.flat(), footnotes, warnings: [...sheet.warnings, ...notes] };
}

export function findMainTable(sheet: Sheet): Table {
  for (const row of sheet.rows) checkColumnCount(row.cells.length);
  const sections = sheet.lineName === "item" ? [] : splitSections(sheet.rows);
  if (sections.length > 1) return joined(sections, sheet);
  const table = findTable(
    sections.length === 0 ? sheet : { ...sheet, rows: [...sections[0].lead, ...sections[0].rows] },
  );
  // Sorting a file as text puts its header last.
  const [last] = table.footnotes;
  const isHeader =
    !table.hasHeader && last && widthOf(last) === table.columns.length && isWords(last) && isLead([last]);
  return isHeader ? withHeader(table, last) : table;
}
