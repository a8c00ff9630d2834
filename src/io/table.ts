// Finds the table among a sheet's rows: below titles and notes, under any number of header rows, and above footnotes.
import { isDayNumber, looksLikeDate } from "./date-spellings.ts";
import { DATE_NAMES, isDateName, PRICE_NAMES, plain, RETURN_NAMES } from "./names.ts";
import { looksNumeric, meansNoValue, parseEither } from "./numbers.ts";
import type { Cell, Row, Sheet } from "./types.ts";

export interface Column {
  readonly name: string;
  /** All that the header rows say of the column. */
  readonly labels: readonly string[];
  /** What most of the column's cells are. */
  readonly kind: "date" | "number" | "other";
}

export interface Table extends Sheet {
  readonly columns: readonly Column[];
  readonly hasHeader: boolean;
  /** The rows of text below the table. */
  readonly footnotes: readonly Row[];
}

const SAMPLE = 500;
const MAX_NAME = 200;
const MAX_HEADER_ROWS = 12;
const KNOWN_NAMES = new Set([...PRICE_NAMES, ...RETURN_NAMES]);

/** The number of cells up to the last that is not empty. */
export function widthOf({ cells }: Row): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

/** An evenly spread sample, for questions about a whole column. */
export function sampleOf<Item>(items: readonly Item[]): Item[] {
  const stride = Math.ceil(items.length / SAMPLE);
  const sample: Item[] = [];
  for (let k = 0; k < items.length; k += stride) sample.push(items[k]);
  return sample;
}

export function isComment({ cells: [first] }: Row): boolean {
  return typeof first === "string" && /^(#(?![\w/]+[!?]$)|\/\/)/.test(first) && !meansNoValue(first);
}

function kindsOf(rows: readonly Row[]): Column["kind"][] {
  // A row of a title or a header has no number and no date.
  const data = sampleOf(rows.filter((row) => widthOf(row) > 0)).filter(({ cells }) =>
    cells.some((cell) => looksNumeric(cell) || looksLikeDate(cell)),
  );
  const width = Math.max(0, ...data.map(widthOf));
  return Array.from({ length: width }, (_, k) => {
    const cells = data.map((row) => row.cells[k]).filter((cell) => !meansNoValue(cell));
    const share = (test: (cell: Cell) => boolean): number => cells.filter(test).length / cells.length;
    const dates = share(looksLikeDate);
    // A spreadsheet that converts some of the dates may save those as its day numbers.
    if (dates >= 0.5 || (dates > 0.1 && dates + share(isDayNumber) > 0.9)) return "date";
    return share(looksNumeric) >= 0.5 ? "number" : "other";
  });
}

/** pandas numbers the columns that have no name, and leaves the corner empty. */
function isNumberedHeader({ cells }: Row): boolean {
  return cells.length > 1 && cells.every((cell, k) => cell === (k === 0 ? "" : String(k - 1)));
}

/** The places of the first row of data and of the row after the last. */
function extentOf(rows: readonly Row[], kinds: readonly Column["kind"][]): [first: number, end: number] {
  const dates = kinds.indexOf("date");
  const numbers = kinds.flatMap((kind, k) => (kind === "number" ? [k] : []));
  const hasNumber = ({ cells }: Row): boolean => numbers.some((k) => looksNumeric(cells[k]));
  const isData = (row: Row): boolean =>
    dates >= 0
      ? looksLikeDate(row.cells[dates]) && (numbers.length === 0 || hasNumber(row))
      : (numbers.length > 1 ? looksNumeric(row.cells[numbers[0]]) : hasNumber(row)) && !isNumberedHeader(row);
  // A row that has a date or is only gaps belongs to the data, whatever its value.
  const belongs = (row: Row): boolean =>
    dates >= 0
      ? looksLikeDate(row.cells[dates]) || (hasNumber(row) && /^\d/.test(String(row.cells[dates])))
      : row.cells.every(meansNoValue);
  let first = rows.findIndex(isData);
  if (first < 0) first = rows.findIndex((row) => widthOf(row) > 0 && belongs(row));
  if (first < 0) return [rows.length, rows.length];
  // A mistyped first row must not pass for a header. It has a header above it, and a value like the next row's.
  const isMistyped = (k: number): boolean => {
    const [above, own, next] = [k - 1, k, k + 1].map((row) => rows[row]?.cells[numbers[0]] ?? "");
    const ratio = (parseEither(own) ?? Number.NaN) / (parseEither(next) ?? Number.NaN);
    return (
      k > 0 &&
      above !== "" &&
      (dates >= 0
        ? ratio > 0.5 && ratio < 2
        : /^\d.*\d$/.test(String(own)) && kinds.length === 1 && !looksLikeDate(own))
    );
  };
  while (first > 0 && (belongs(rows[first - 1]) || isMistyped(first - 1))) first--;
  if (dates >= 0) return [first, rows.findLastIndex(belongs) + 1];
  // Without dates, only an empty row sets a footnote apart from a bad value.
  const last = Math.max(first, rows.findLastIndex(isData));
  const gap = rows.findIndex(
    (row, k) => k > last && widthOf(row) === 0 && rows.slice(k, k + 100).some((later) => !belongs(later)),
  );
  return [first, gap < 0 ? rows.length : gap];
}

/** Merged cells above groups of columns hold their label in the first column alone. Copies the label to each column. */
function unmerged(row: Row, width: number): Row {
  const places = [...row.cells.keys()].filter((k) => k > 0 && row.cells[k] !== "");
  const step = places[1] - places[0];
  const areGroups = step > 1 && places.every((k, i) => k === width - step * (places.length - i));
  if (!areGroups) return row;
  return {
    ...row,
    cells: Array.from({ length: width }, (_, k) => row.cells[k < places[0] ? k : k - ((k - places[0]) % step)]),
  };
}

/** The rows just above the data that span the table, with the one that names its columns first. */
function headerOf(above: readonly Row[], width: number): Row[] {
  const filled = (row: Row): number => row.cells.filter((cell) => cell !== "").length;
  const near = above
    .filter((row) => widthOf(row) > 0)
    .slice(-MAX_HEADER_ROWS)
    .map((row, k, all) => (all.slice(k + 1).some((below) => filled(below) >= width - 1) ? unmerged(row, width) : row));
  // A row that is narrower than the table is a title, unless it stands right on top of the table.
  const spanning = near.filter(
    (row) => row.line === above.at(-1)?.line || (widthOf(row) >= width && filled(row) >= Math.min(width - 1, 2)),
  );
  const rank = (row: Row): number => {
    const names = row.cells.map((cell) => plain(String(cell)));
    return (
      2 * Number(names.some((name) => KNOWN_NAMES.has(name))) +
      Number(names.some((name) => DATE_NAMES.includes(name)) && filled(row) > 1)
    );
  };
  const main = spanning
    .toReversed()
    .reduce<Row | undefined>(
      (best, row) =>
        !best || rank(row) > rank(best) || (rank(row) === rank(best) && filled(row) > filled(best)) ? row : best,
      undefined,
    );
  // A lone cell above several columns is a title.
  if (!main || (width > 1 && widthOf(main) === 1)) return [];
  return [main, ...spanning.filter((row) => row !== main && (row.line > main.line || widthOf(row) > width / 2))];
}

function columnsOf(header: readonly Row[], kinds: readonly Column["kind"][], width: number): Column[] {
  const labels = Array.from({ length: width }, (_, k) =>
    header
      .map(({ cells }) =>
        String(cells[k] ?? "")
          .slice(0, MAX_NAME)
          .replace(/^#\s*/, ""),
      )
      .filter((label) => label !== ""),
  );
  const counts = new Map<string, number>();
  for (const [name] of labels) counts.set(name, (counts.get(name) ?? 0) + 1);
  return labels.map((own, k) => ({
    name: own.length === 0 ? String(k + 1) : counts.get(own[0]) === 1 ? own[0] : own.join(" "),
    labels: own,
    kind: kinds[k] ?? "other",
  }));
}

/** R gives the names of the rows no place in the header. */
function withRowNames(header: Row[], rows: readonly Row[], kinds: readonly Column["kind"][]): Row[] {
  if (header.length !== 1 || !sampleOf(rows).every((row) => widthOf(row) === widthOf(header[0]) + 1)) return header;
  const namesDates = header[0].cells.some(isDateName);
  const areRowNames =
    kinds[0] === "date"
      ? !namesDates && header[0].cells.slice(0, -1).some((cell) => KNOWN_NAMES.has(plain(String(cell))))
      : rows.every(({ cells }, t) => cells[0] === String(t + 1));
  return areRowNames ? [{ ...header[0], cells: ["", ...header[0].cells] }] : header;
}

/** The table under a header that stood first among its footnotes. */
export function withHeader(table: Table, header: Row): Table {
  const columns = columnsOf(
    [header],
    table.columns.map(({ kind }) => kind),
    table.columns.length,
  );
  return { ...table, columns, hasHeader: true, footnotes: table.footnotes.slice(1) };
}

/** Without a header, the columns are named "1", "2" and so on. */
export function findTable({ rows: whole, lineName, warnings }: Sheet): Table {
  const all = whole.slice(
    Math.max(
      0,
      whole.findIndex((row) => widthOf(row) > 0 || lineName === "item"),
    ),
    lineName === "item" ? undefined : whole.findLastIndex((row) => widthOf(row) > 0) + 1,
  );
  if (all.length === 0) throw new Error("the file is empty");
  const kinds = kindsOf(all.filter((row) => !isComment(row)));
  const [first, end] = extentOf(all, kinds);
  if (first === end) throw new Error(`the file has ${all.length === 1 ? "a header but " : ""}no rows of numbers`);
  const header = withRowNames(headerOf(all.slice(0, first), kinds.length), all.slice(first, end), kinds);
  const repeatsHeader = ({ cells }: Row): boolean =>
    header.some((row) => row.cells.every((cell, k) => cell === (cells[k] ?? "")));
  // In a single column an empty row holds a missing value's place.
  const rows = all
    .slice(first, end)
    .filter((row) => (kinds.length <= 1 || widthOf(row) > 0) && !isComment(row) && !repeatsHeader(row));
  if (rows.length === 0) throw new Error("the file has no rows of numbers");
  const widths = sampleOf(rows)
    .map(widthOf)
    .sort((a, b) => a - b);
  const width =
    header.length > 0
      ? Math.max(...header.map(widthOf))
      : Math.max(1, widths[Math.floor(0.9 * (widths.length - 1) + 0.5)]);
  return {
    rows,
    lineName,
    warnings,
    columns: columnsOf(header, kinds, width),
    hasHeader: header.length > 0,
    footnotes: all.slice(end).filter((row) => widthOf(row) > 0),
  };
}
