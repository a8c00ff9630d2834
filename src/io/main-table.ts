// One table from a file with several headers: downloads are joined, and other tables are left out.
import { listed, quoted } from "../format.ts";
import { readDates } from "./date-readings.ts";
import { sortedGaps } from "./dates.ts";
import { checkColumnCount } from "./limits.ts";
import { CLOSE_NAMES, plain } from "./names.ts";
import { dateIn, isLead, isWords, type Section, shapeOf, splitSections, textOf } from "./sections.ts";
import { findTable, type Table, widthOf, withHeader } from "./table.ts";
import type { Cell, Row, Sheet } from "./types.ts";

/** A table with fewer rows, above a longer one, is a summary. */
const FEW_ROWS = 10;
/** Two tables have the same frequency if their usual gaps differ by less than this factor. */
const SAME_GAP = 3;
const GAP_SAMPLE = 100;

/** For each of the table's columns, its place in a `later` table, or −1. */
function placesIn(later: Table, { columns, hasHeader }: Table): number[] {
  if (!hasHeader || !later.hasHeader) return columns.map((_, k) => (later.columns.length === columns.length ? k : -1));
  // The dates and the close may go by other names.
  const rolesOf = (all: Table["columns"]): string[] =>
    all.map(({ name, kind }) =>
      kind === "date" ? "the date" : CLOSE_NAMES.includes(plain(name)) ? "the close" : plain(name),
    );
  const names = later.columns.map(({ name }) => plain(name));
  const roles = rolesOf(columns);
  const laterRoles = rolesOf(later.columns);
  return columns.map(({ name }, k) => {
    if (names[k] === plain(name)) return k;
    return names.includes(plain(name)) ? names.indexOf(plain(name)) : laterRoles.indexOf(roles[k]);
  });
}

/** What a section's lead says beside the names of the columns, without digits, since each download has its own time. */
function titleOf({ lead }: Section, { columns }: Table): string {
  const names = new Set(columns.map(({ labels }) => labels[0]));
  const words = lead.flatMap(({ cells }) => cells.map(String)).filter((cell) => !names.has(cell));
  return plain(words.join("")).replace(/\d/g, "");
}

function startOf({ lead, rows }: Section): Row {
  return lead.find((row) => widthOf(row) > 0) ?? rows[0];
}

function datesOf({ rows }: Section, most?: number): Cell[] {
  return rows.slice(0, most).flatMap((row) => dateIn(row) ?? []);
}

/** A section's median gap in days, or NaN if its first dates do not show it. */
function usualGap(section: Section): number {
  try {
    const gaps = sortedGaps(readDates(datesOf(section, GAP_SAMPLE), undefined).dates);
    return gaps[(gaps.length - 1) >> 1] ?? Number.NaN;
  } catch {
    // The whole column may still settle the order of day and month.
    return Number.NaN;
  }
}

/** A test of whether another section holds more of the `main` one's series. Under a title of its own, it must have new dates. */
function continuing(main: Section, table: Table): (section: Section, later: Table) => boolean {
  const title = titleOf(main, table);
  const dates = datesOf(main);
  const gap = usualGap(main);
  const known = new Set(dates);
  return (section, later) => {
    const own = datesOf(section);
    const ratio = usualGap(section) / gap;
    if (shapeOf(own[0]) !== shapeOf(dates[0])) return false;
    if ([title, ""].includes(titleOf(section, later)))
      return own.length < FEW_ROWS || !(ratio > SAME_GAP || ratio < 1 / SAME_GAP);
    return ratio < SAME_GAP && ratio > 1 / SAME_GAP && !own.some((date) => known.has(date));
  };
}

/** Cells beyond the header stay, so that such a row is refused. */
function rearranged({ rows, columns }: Table, places: readonly number[]): Row[] {
  return rows.map(({ line, cells }) => ({
    line,
    cells: [...places.map((k) => cells[k] ?? ""), ...cells.slice(columns.length)],
  }));
}

function describeStarts(sections: readonly Section[], lineName: string): string {
  const row = startOf(sections[0]);
  return `${lineName} ${row.line} (${quoted(textOf(row))})${sections.length > 1 ? `, and ${sections.length - 1} more` : ""}`;
}

function joined(sections: readonly Section[], sheet: Sheet): Table {
  const tableOf = ({ lead, rows }: Section): Table => findTable({ ...sheet, rows: [...lead, ...rows] });
  const main = sections.find(({ rows }) => rows.length >= FEW_ROWS) ?? sections[0];
  let table = tableOf(main);
  const goesOn = continuing(main, table);
  const parts: Pick<Table, "rows" | "footnotes">[] = [];
  const added: Section[] = [];
  const leftOut: Section[] = [];
  const lacking = new Set<string>();
  for (const section of sections) {
    const later = section === main ? table : tableOf(section);
    const places = placesIn(later, table);
    if (section === main) parts.push(table);
    else if (places.filter((k) => k >= 0).length < 2 || !goesOn(section, later)) leftOut.push(section);
    else {
      if (!table.hasHeader && later.hasHeader) table = { ...table, columns: later.columns, hasHeader: true };
      for (const [k, { name }] of table.columns.entries()) if (places[k] < 0) lacking.add(name);
      parts.push({ rows: rearranged(later, places), footnotes: later.footnotes });
      added.push(section);
    }
  }
  const lack = lacking.size > 0 ? ` They have no values for ${listed([...lacking])}.` : "";
  const notes = [
    ...(added.length > 0
      ? [`Joined the rows under another header, at ${describeStarts(added, sheet.lineName)}, to the table.${lack}`]
      : []),
    ...(leftOut.length > 0
      ? [`Left out another table, which begins at ${describeStarts(leftOut, sheet.lineName)}.`]
      : []),
  ];
  return {
    ...table,
    rows: parts.flatMap(({ rows }) => rows),
    footnotes: parts.flatMap(({ footnotes }) => footnotes),
    warnings: [...sheet.warnings, ...notes],
  };
}

export function findMainTable(sheet: Sheet): Table {
  for (const row of sheet.rows) checkColumnCount(row.cells.length);
  const sections = sheet.lineName === "item" ? [] : splitSections(sheet.rows);
  if (sections.length > 1) return joined(sections, sheet);
  const table = findTable(
    sections.length === 0 ? sheet : { ...sheet, rows: sections[0].lead.concat(sections[0].rows) },
  );
  // Sorting a file as text puts its header last.
  const [last] = table.footnotes;
  const isHeader =
    !table.hasHeader && last && widthOf(last) === table.columns.length && isWords(last) && isLead([last]);
  return isHeader ? withHeader(table, last) : table;
}
