// JSON, and JSON with one value to a line.
import { withoutControls } from "../../format.ts";
import { checkColumnCount, checkExtent } from "../limits.ts";
import type { Cell, Sheet } from "../types.ts";
import { findJsonTable } from "./json-tables.ts";

export function looksLikeJson(text: string): boolean {
  return /^\s*(\{\s*["}]|\[\s*([[\]{"]|(-?\d[\d.eE+-]*|null|NaN)\s*[,\]]))/.test(text.slice(0, 1000));
}

function cellOf(value: unknown): Cell {
  if (typeof value === "number") return value;
  return value === null || value === undefined ? "" : typeof value === "object" ? "{…}" : String(value).trim();
}

/** Rows that share no keys are slow to parse, and show in the first megabyte. Keys that begin with a digit may be dates. */
function checkKeys(text: string): void {
  checkColumnCount(new Set(text.slice(0, 1e6).match(/"[^"\d][^"]{0,200}":/g)).size);
}

function parse(text: string): unknown {
  checkExtent(text, ",", false);
  checkKeys(text);
  // Python writes NaN and Infinity, though JSON has no such words.
  const strict = text.replace(/([[,:]\s*)(NaN|-?Infinity)(?=\s*[,\]}])/g, '$1"$2"');
  try {
    return JSON.parse(strict);
  } catch (cause) {
    try {
      // JSON Lines has one value to a line.
      return JSON.parse(
        `[${strict
          .split("\n")
          .filter((line) => line.trim() !== "")
          .join(",")}]`,
      );
    } catch {
      throw new Error(`the file is not valid JSON: ${withoutControls((cause as Error).message)}`, { cause });
    }
  }
}

export function parseJson(text: string): Sheet {
  const { names, rows, warnings = [] } = findJsonTable(parse(text));
  const items = rows.map((row, k) => ({ line: k + 1, cells: row.map(cellOf) }));
  return { rows: names ? [{ line: 0, cells: names }, ...items] : items, lineName: "item", warnings };
}
