// From a file that is not packed to rows of cells.
import type { ReadOptions, Sheet } from "../types.ts";
import { decodeTable, startsWith } from "./decode.ts";
import { parseDelimited } from "./delimited.ts";
import { looksLikeJson, parseJson } from "./json.ts";

export const GZIP = [0x1f, 0x8b];
const ZIP = [0x50, 0x4b, 3, 4];

/** Whether the file is packed with gzip or zip, as a workbook is too. */
export function isPacked(contents: string | Uint8Array): contents is Uint8Array {
  return typeof contents !== "string" && (startsWith(contents, GZIP) || startsWith(contents, ZIP));
}

export function parseText(contents: string | Uint8Array, options: ReadOptions): Sheet {
  if (options.sheet !== undefined) throw new Error("--sheet is for a workbook, but the file is text");
  const decoded =
    typeof contents === "string" ? { text: contents, warnings: [] } : decodeTable(contents, options.encoding);
  const text = decoded.text.replace(/^\uFEFF+/, "");
  const sheet = looksLikeJson(text) ? parseJson(text) : parseDelimited(text, options.decimal);
  return { ...sheet, warnings: [...decoded.warnings, ...sheet.warnings] };
}
