// Excel workbooks: their parts, and the sheet that holds the series.
import { listed, quoted } from "../../format.ts";
import { checkCellCount, checkRowCount, MAX_ROWS, MAX_WORKBOOK } from "../limits.ts";
import { looksNumeric } from "../numbers.ts";
import type { Sheet } from "../types.ts";
import type { Archive } from "./archive.ts";
import { type Book, type Cells, readCells, readStrings, sheetOf } from "./worksheet.ts";
import { type Attributes, countTags, damagedWorkbook, tagsIn } from "./xml.ts";

const WORKBOOK = /^xl[/\\]workbook\d*\.xml$/i;
/** The most bytes for the list of sheets and the styles together. */
const MAX_OUTLINE = 30e6;
/** A sheet with fewer rows of numbers is taken for notes, if another has more. */
const FEW_ROWS = 10;
/** The built-in formats of dates and times, with those of East Asian and Thai editions. */
const DATE_FORMATS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
];

export function isWorkbook({ names }: Archive): boolean {
  return names.some((name) => WORKBOOK.test(name));
}

function isDateFormat(code: string): boolean {
  // Quoted text, escaped and padding characters, colours and locales show nothing of the number.
  const shown = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[[^\]]*\]|general|standard/gi, "");
  // Only seconds have decimals.
  return /[dmyhs]/i.test(shown) && !/[#0?]/.test(shown.replace(/s[.,]0+/gi, ""));
}

function readDateStyles(styles: Uint8Array): boolean[] {
  const codes = new Map(tagsIn(styles, "numFmt", "numFmts").map((format) => [format.numFmtId, format.formatCode]));
  return tagsIn(styles, "xf", "cellXfs").map(({ numFmtId }) => {
    const code = codes.get(numFmtId);
    return code === undefined
      ? DATE_FORMATS.some(([first, last]) => Number(numFmtId) >= first && Number(numFmtId) <= last)
      : isDateFormat(code);
  });
}

/** The sheets of cells, in their order, each with a way to read it. */
function worksheetsOf(archive: Archive): { name: string; read: () => Cells }[] {
  const members = new Map(archive.names.map((name) => [name.replaceAll("\\", "/").toLowerCase(), name]));
  const memberAt = (path: string): string | undefined =>
    members.get((path.startsWith("/") ? path.slice(1) : `xl/${path}`.replace(/^xl\/\.\.\/|\.\//, "")).toLowerCase());
  let cellCount = 0;
  const inspect = (bytes: Uint8Array): void => {
    cellCount += countTags(bytes, "c", MAX_WORKBOOK.cells);
    checkCellCount(Math.max(cellCount, countTags(bytes, "si", MAX_WORKBOOK.cells)), MAX_WORKBOOK.cells);
    if (bytes.length > MAX_ROWS) checkRowCount(countTags(bytes, "row", MAX_ROWS));
  };
  const part = (path: string, limit: number = MAX_OUTLINE): Uint8Array => {
    const member = memberAt(path);
    if (member === undefined) throw damagedWorkbook(`its part ${quoted(path)} is missing`);
    return archive.take(member, limit, inspect);
  };
  const main = (archive.names.find((name) => WORKBOOK.test(name)) as string).slice("xl/".length);
  const workbook = part(main);
  const links = tagsIn(part(`_rels/${main}.rels`), "Relationship");
  const sharedPart = (kind: string, limit?: number): Uint8Array | undefined => {
    const path = links.find(({ Type }) => Type?.endsWith(`/${kind}`))?.Target ?? `${kind}.xml`;
    return memberAt(path) === undefined ? undefined : part(path, limit);
  };
  const styles = sharedPart("styles");
  const strings = sharedPart("sharedStrings", MAX_WORKBOOK.bytes);
  const book: Book = {
    strings: strings ? readStrings(strings) : [],
    showsDate: styles ? readDateStyles(styles) : [],
    countsFrom1904: tagsIn(workbook, "workbookPr").some(({ date1904 }) => date1904 === "1" || date1904 === "true"),
  };
  const linksById = new Map(links.map((link) => [link.Id, link]));
  const idOf = (sheet: Attributes): string | undefined =>
    Object.entries(sheet).find(([name]) => name.endsWith(":id"))?.[1];
  return tagsIn(workbook, "sheet", "sheets").flatMap((sheet) => {
    const { Type = "", Target = "" } = linksById.get(idOf(sheet)) ?? {};
    // Charts, dialogs and macros have sheets too.
    return Type.endsWith("/worksheet")
      ? [{ name: sheet.name ?? "", read: () => readCells(part(Target, MAX_WORKBOOK.bytes), book) }]
      : [];
  });
}

function hasNumbers({ lines, values }: Cells, rowCount: number): boolean {
  const found = new Set<number>();
  return values.some((value, k) => looksNumeric(value) && found.add(lines[k]).size >= rowCount);
}

export function parseWorkbook(archive: Archive, wanted: string | undefined): Sheet {
  const sheets = worksheetsOf(archive);
  if (sheets.length === 0) throw new Error("the workbook has no sheet of cells");
  const all: Cells[] = [];
  let tables = 0;
  for (const { name, read } of sheets) {
    if (wanted !== undefined && name !== wanted) continue;
    all.push(read());
    // With two tables, the other sheets cannot settle the choice.
    if (hasNumbers(all[all.length - 1], FEW_ROWS) && ++tables > 1) break;
  }
  const found =
    [FEW_ROWS, 1].map((least) => all.filter((cells) => hasNumbers(cells, least))).find((list) => list.length > 0) ??
    all.slice(0, 1);
  if (found.length === 1) return sheetOf(found[0]);
  const problem =
    wanted === undefined ? "cannot tell which sheet holds the series" : `there is no sheet ${quoted(wanted)}`;
  throw new Error(`${problem}; pick one of ${listed(sheets.map(({ name }) => name))} with --sheet`);
}
