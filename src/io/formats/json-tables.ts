// The table in a JSON value, in the shapes that programs and chart services give a series.
import { listed } from "../../format.ts";
import { looksLikeDate } from "../date-spellings.ts";
import { checkRowCount, checkSpread } from "../limits.ts";
import { PRICE_NAMES, plain } from "../names.ts";

type Fields = Record<string, unknown>;

interface JsonTable {
  readonly names?: readonly string[];
  readonly rows: readonly (readonly unknown[])[];
  readonly warnings?: string[];
}

/** A table, with the key or the symbol that it stands under. */
type Found = JsonTable & { readonly label: string };

const MAX_DEPTH = 8;
const QUOTE_DEPTH = 2;
/** A list with more items is a table, and no wrapping for other tables. */
const MAX_WRAPPED = 5000;
const MAIN_KEY = /^(prices|data|rows)$/i;

function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isNested(value: unknown): boolean {
  return typeof value === "object" && value !== null;
}

function isColumn(value: unknown): value is unknown[] {
  return Array.isArray(value) && value.length > 0 && !value.some(isNested);
}

/** Whether an object's keys are dates, or the numbers of rows. */
function isKeyedByDate(value: unknown): value is Fields {
  const keys = isFields(value) ? Object.keys(value) : [];
  return keys.length > 1 && keys.every((key) => /^\d[^ ]*(?<!\.)( \d.*)?$/.test(key));
}

/** Whether a table's first row has a date, or a number that is large enough to be one. */
function isDated({ rows: [first = []] }: JsonTable): boolean {
  return (
    first.length > 1 && first.some((cell) => !isNested(cell) && (Number(cell) > 1e7 || looksLikeDate(String(cell))))
  );
}

/** Whether the object has a price, or one within it has, down to this depth. */
function hasQuote(value: unknown, depth: number): boolean {
  if (!isFields(value)) return false;
  return Object.entries(value).some(([key, item]) =>
    isNested(item) ? depth > 0 && hasQuote(item, depth - 1) : key === "c" || PRICE_NAMES.includes(plain(key)),
  );
}

function flattened(item: Fields, depth: number): [string, unknown][] {
  return Object.entries(item).flatMap(([key, value]): [string, unknown][] =>
    depth > 0 && isFields(value)
      ? flattened(value, depth - 1).map(([inner, cell]) => [`${key}.${inner}`, cell])
      : [[key, value]],
  );
}

function ofList(items: readonly unknown[]): JsonTable {
  checkRowCount(items.length);
  const first = items.find(isFields);
  if (!first) return { rows: items.map((item) => (Array.isArray(item) ? item : [item])) };
  // A quote within a row, as in { time, mid: { o, h, l, c } }, gives columns of its own.
  const hasInnerQuote = !hasQuote(first, 0) && hasQuote(first, QUOTE_DEPTH);
  const entriesOf = (item: Fields): [string, unknown][] =>
    hasInnerQuote ? flattened(item, QUOTE_DEPTH) : Object.entries(item);
  const places = new Map<string, number>();
  let count = 0;
  for (const item of items) {
    for (const [name] of isFields(item) ? entriesOf(item) : []) {
      if (!places.has(name)) places.set(name, places.size);
      count++;
    }
  }
  checkSpread(count, places.size * items.length);
  const rowOf = (item: Fields): unknown[] => {
    const row = Array(places.size).fill("");
    for (const [name, value] of entriesOf(item)) row[places.get(name) as number] = value;
    return row;
  };
  return { names: [...places.keys()], rows: items.map((item) => (isFields(item) ? rowOf(item) : [item])) };
}

/** The lists of plain values in an object and in those within it, each with its keys. */
function columnsIn(value: unknown, path: readonly string[]): { path: readonly string[]; cells: unknown[] }[] {
  if (isColumn(value)) return [{ path, cells: value }];
  if (path.length >= MAX_DEPTH) return [];
  if (Array.isArray(value))
    return value.length === 1 || symbolOf(value[0])
      ? value.flatMap((item) => (isFields(item) ? columnsIn(item, path) : []))
      : [];
  // A chart's { label: "A", data: [] } is the column A.
  const nameOf = (key: string): string => (path.length > 0 && /^(data|values)$/.test(key) && symbolOf(value)) || key;
  return isFields(value) ? Object.entries(value).flatMap(([key, item]) => columnsIn(item, [...path, nameOf(key)])) : [];
}

/** Lists that run in step, as in { timestamp: [], indicators: { quote: [{ close: [] }] } }. */
function ofColumns(value: Fields): JsonTable {
  const all = columnsIn(value, []);
  const length = all.reduce((longest, { path, cells }) => Math.max(longest, path.length === 1 ? cells.length : 0), 0);
  checkRowCount(length);
  const columns = all.filter(({ cells }) => cells.length === length);
  const areDistinct = new Set(columns.map(({ path }) => path.at(-1))).size === columns.length;
  const others = all.filter(({ cells }) => cells.length !== length && cells.length > length / 2);
  if (length > 20 && others.length > 0)
    throw new Error(
      `the lists in the JSON differ in length: ${listed([columns[0], others[0]].map(({ path }) => path.join(".")))}`,
    );
  return {
    names: columns.map(({ path }) => (areDistinct ? path.slice(-1) : path).join(".")),
    rows: Array.from({ length }, (_, t) => columns.map(({ cells }) => cells[t])),
  };
}

/** Columns that are keyed by date, such as { Close: { "2020-01-02": 100 } }. */
function ofKeyedColumns(columns: readonly [string, Fields][]): JsonTable {
  const keys = columns.flatMap(([, column]) => Object.keys(column));
  const dates = [...new Set(keys)];
  checkRowCount(dates.length);
  checkSpread(keys.length, dates.length * columns.length);
  return {
    names: ["", ...columns.map(([name]) => name)],
    rows: dates.map((date) => [date, ...columns.map(([, column]) => column[date])]),
  };
}

/** The table that the object itself is, if it is one. */
function ofFields(value: Fields): JsonTable | undefined {
  const { column_names, fields, columns = column_names ?? fields, index, data } = value;
  // The "split" layout of pandas, and the like.
  if (Array.isArray(columns) && Array.isArray(data) && !data.some(isFields)) {
    const rows = ofList(data).rows.map((row, t) => [Array.isArray(index) ? index[t] : "", ...row]);
    return { names: ["", ...columns.map((column) => String(isFields(column) ? column.name : column))], rows };
  }
  const entries = Object.entries(value);
  if (isKeyedByDate(value) && !entries.some(([, item]) => Array.isArray(item) && item.some(isNested))) {
    const hasFields = entries.some(([, item]) => isFields(item));
    return ofList(
      entries.map(([date, item]) =>
        isFields(item) ? { date, ...item } : hasFields ? { date } : [date, ...(Array.isArray(item) ? item : [item])],
      ),
    );
  }
  const keyed = entries.filter((entry): entry is [string, Fields] => isKeyedByDate(entry[1]));
  if (keyed.length > 0 && !keyed.some(([, column]) => Object.values(column).some(isNested)))
    return ofKeyedColumns(keyed);
  return entries.some(([, item]) => isColumn(item)) ? ofColumns(value) : undefined;
}

function symbolOf(value: unknown): string | undefined {
  if (!isFields(value)) return undefined;
  const { symbol, ticker, name, label } = { ...(isFields(value.meta) ? value.meta : {}), ...value };
  return [symbol, ticker, name, label].find((text) => typeof text === "string");
}

function longest(tables: readonly Found[]): Found | undefined {
  return tables.reduce<Found | undefined>(
    (best, table) => (best && best.rows.length >= table.rows.length ? best : table),
    undefined,
  );
}

/** The value's own table, or else those within it. */
function tablesIn(value: unknown, label: string, depth: number): Found[] {
  if (!isNested(value) || depth > MAX_DEPTH) return [];
  const table = Array.isArray(value) ? ofList(value) : ofFields(value as Fields);
  const own = table && table.rows.length > 0 ? [{ ...table, label }] : [];
  const size = table?.rows.length ?? 0;
  if (size > MAX_WRAPPED) return own;
  const entries = Object.entries(value as Fields).filter(([, item]) => isNested(item) && !isColumn(item));
  const main = entries.filter(([key, item]) => MAIN_KEY.test(key) && Array.isArray(item) && item.length > 0);
  const isOneOfMany = !Array.isArray(value) && entries.length > 1 && main.length === 0 && symbolOf(value) === undefined;
  const inner = (main.length > 0 ? main.slice(0, 1) : entries).flatMap(([key, item]) =>
    tablesIn(item, symbolOf(item) ?? (isOneOfMany || label === "" ? key : label), depth + 1),
  );
  const isOwnDated = own.some(isDated);
  const outranks = (other: Found): boolean =>
    isDated(other) === isOwnDated ? other.rows.length > size && (isOwnDated || !Array.isArray(value)) : !isOwnDated;
  const isWrapping = own.length === 0 || inner.some(outranks);
  return isWrapping ? inner : own;
}

/** Tables of one shape under several keys become one, with a column of tickers. */
function stacked(tables: readonly Found[]): JsonTable {
  const rows = tables.flatMap(({ rows, label }) => rows.map((row) => [...row, label]));
  checkRowCount(rows.length);
  return { names: tables[0].names && [...tables[0].names, "ticker"], rows };
}

/** Puts the columns in the order of `names`, if the table has the same ones. */
function alignedWith(names: JsonTable["names"], table: Found): Found[] {
  if (!names || !table.names) return names === table.names ? [table] : [];
  const own = new Map(table.names.map((name, k) => [name, k]));
  const places = names.flatMap((name) => own.get(name) ?? []);
  if (places.length !== names.length || own.size !== names.length) return [];
  return [{ ...table, names, rows: table.rows.map((row) => places.map((k) => row[k])) }];
}

export function findJsonTable(value: unknown): JsonTable {
  const all = tablesIn(value, symbolOf(value) ?? "", 0);
  const dated = all.filter(isDated);
  const best = longest(dated.length > 0 ? dated : all);
  // Without dates, nothing tells one list from another.
  if (!best || (dated.length === 0 && all.length > 1))
    throw new Error(
      "the JSON holds no series; give an array of numbers, of rows, or of objects with a date and a price",
    );
  const alike = dated.length > 1 ? dated.flatMap((table) => alignedWith(best.names, table)) : [];
  const peers = alike.filter(({ rows }) => rows[0].length === best.rows[0].length);
  const table = peers.length > 1 ? stacked(peers) : best;
  const used = new Set([best, ...peers].map(({ label }) => label));
  const others = dated.filter(({ label, rows }) => !used.has(label) && rows.length > 1).map(({ label }) => label);
  return { ...table, warnings: others.length > 0 ? [`Left out the JSON's other tables: ${listed(others)}.`] : [] };
}
