// JSON in the shapes that programs give a series.
import { checkRowCount } from "./limits.ts";
import type { Cell, Sheet } from "./types.ts";

type Fields = Record<string, unknown>;

const MAX_DEPTH = 4;

export function looksLikeJson(text: string): boolean {
  return /^\s*(\{\s*["}]|\[\s*([[\]{"]|(-?\d[\d.eE+-]*|null|NaN)\s*[,\]]))/.test(text.slice(0, 1000));
}

function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Or by the numbers of the rows. */
function isKeyedByDate(value: unknown): boolean {
  return (
    isFields(value) &&
    Object.keys(value).length > 1 &&
    Object.keys(value).every((key) => /^\d[^ ]*(?<!\.)( \d.*)?$/.test(key))
  );
}

function cellOf(value: unknown): Cell {
  if (typeof value === "number") return value;
  return value === null || value === undefined ? "" : typeof value === "object" ? "{…}" : String(value).trim();
}

function ofList(items: readonly unknown[]): { names?: string[]; rows: unknown[][] } {
  checkRowCount(items.length);
  if (!items.some(isFields)) return { rows: items.map((item) => (Array.isArray(item) ? item : [item])) };
  const names = [...new Set(items.slice(0, 1000).flatMap((item) => (isFields(item) ? Object.keys(item) : [])))];
  return { names, rows: items.map((item) => (isFields(item) ? names.map((name) => item[name]) : [item])) };
}

function ofValue(value: unknown, depth: number): { names?: string[]; rows: unknown[][] } {
  if (Array.isArray(value)) return ofList(value);
  const entries = isFields(value) ? Object.entries(value) : [];
  const lists = entries.filter((entry): entry is [string, unknown[]] => Array.isArray(entry[1]) && entry[1].length > 0);
  const { column_names, columns = column_names, index, data } = (value ?? {}) as Fields;
  // The "split" layout of pandas, and the like.
  if (Array.isArray(columns) && Array.isArray(data)) {
    const rows = ofList(data).rows.map((row, t) => [Array.isArray(index) ? index[t] : "", ...row]);
    return { names: ["", ...columns.map(String)], rows };
  }
  const length = lists[0]?.[1].length;
  if (lists.length > 0 && lists.every(([, list]) => list.length === length && typeof list[0] !== "object")) {
    return { names: lists.map(([name]) => name), rows: lists[0][1].map((_, t) => lists.map(([, list]) => list[t])) };
  }
  const tables = lists.filter(([, list]) => typeof list[0] === "object");
  const table = tables.length === 1 ? tables[0] : tables.find(([name]) => /^(prices|data|rows)$/i.test(name));
  if (table) return ofList(table[1]);
  // Keys that are dates.
  if (isKeyedByDate(value)) {
    return ofList(entries.map(([date, item]) => (isFields(item) ? { date, ...item } : [date, item])));
  }
  const series = entries.filter((entry): entry is [string, Fields] => isKeyedByDate(entry[1]));
  if (series.length > 0 && series.every(([, column]) => !Object.values(column).some(isFields))) {
    const rows = Object.keys(series[0][1]).map((key) => [key, ...series.map(([, column]) => column[key])]);
    return { names: ["", ...series.map(([name]) => name)], rows };
  }
  const inner = series.length > 0 ? series : entries.filter(([, item]) => isFields(item));
  if (inner.length === 1 && depth < MAX_DEPTH) return ofValue(inner[0][1], depth + 1);
  throw new Error("the JSON holds no series; give an array of numbers, of rows, or of objects with a date and a price");
}

function parse(text: string): unknown {
  // Python writes these, though JSON has no such words.
  const strict = text.replace(/([[,:]\s*)(NaN|-?Infinity)(?=\s*[,\]}])/g, '$1"$2"');
  try {
    return JSON.parse(strict);
  } catch (cause) {
    try {
      // One value to a line.
      return JSON.parse(
        `[${strict
          .split("\n")
          .filter((line) => line.trim() !== "")
          .join(",")}]`,
      );
    } catch {
      throw new Error(`the file is not valid JSON: ${(cause as Error).message}`, { cause });
    }
  }
}

export function parseJson(text: string): Sheet {
  const { names, rows } = ofValue(parse(text), 0);
  const items = rows.map((row, k) => ({ line: k + 1, cells: row.map(cellOf) }));
  return { rows: names ? [{ line: 0, cells: names }, ...items] : items, lineName: "item" };
}
