// From a file's contents to rows of cells, whatever its format and wrapping.
import { listed, quoted } from "../../format.ts";
import { MAX_BYTES } from "../limits.ts";
import type { ReadOptions, Sheet } from "../types.ts";
import { type Archive, gunzip, openZip } from "./archive.ts";
import { decodeTable, startsWith } from "./decode.ts";
import { parseDelimited } from "./delimited.ts";
import { looksLikeJson, parseJson } from "./json.ts";
import { isWorkbook, parseWorkbook } from "./workbook.ts";

const GZIP = [0x1f, 0x8b];
const ZIP = [0x50, 0x4b, 3, 4];
/** A workbook in a zip, sent with gzip. An archive can hold itself. */
const MAX_WRAPPINGS = 3;
/** Folders, and what systems and authors add to an archive. */
const BY_THE_WAY = /\/$|(^|\/)(\.|__MACOSX\/|(thumbs\.db|desktop\.ini)$)/i;
const PROSE = /(^|\/)(read.?me|licen[cs]e|copying|notes?|disclaimer)\b[^/]*$|\.(pdf|html?|md|docx?|png|checksum)$/i;

function parseText(whole: string, options: ReadOptions): Sheet {
  if (options.sheet !== undefined) throw new Error("--sheet is for a workbook, but the file is text");
  const text = whole.replace(/^\uFEFF+/, "");
  return looksLikeJson(text) ? parseJson(text) : parseDelimited(text, options.decimal);
}

function parseZip(archive: Archive, options: ReadOptions, depth: number): Sheet {
  if (isWorkbook(archive)) return parseWorkbook(archive, options.sheet);
  if (archive.names.some((name) => name === "mimetype" || name === "[Content_Types].xml"))
    throw new Error("the file is an office document, but no .xlsx workbook; save it as .xlsx or CSV");
  const files = archive.names.filter((name) => !BY_THE_WAY.test(name));
  const isPicked = files.includes(options.sheet ?? "/");
  const tables = files.filter((name) => (isPicked ? name === options.sheet : files.length === 1 || !PROSE.test(name)));
  if (tables.length === 0) throw new Error("the zip archive holds no table");
  if (tables.length > 1)
    throw new Error(`the zip archive holds several files; pick one of ${listed(tables)} with --sheet`);
  const inner = archive.take(tables[0], MAX_BYTES);
  const sheet = parseContents(inner, isPicked ? { ...options, sheet: undefined } : options, depth + 1);
  const others = isPicked ? [] : files.filter((name) => name !== tables[0]);
  const notes = others.length > 0 ? [`Read ${quoted(tables[0])} from the archive, and not ${listed(others)}.`] : [];
  return { ...sheet, warnings: [...notes, ...sheet.warnings] };
}

export function parseContents(contents: string | Uint8Array, options: ReadOptions, depth: number = 0): Sheet {
  if (typeof contents === "string") return parseText(contents, options);
  if (depth > MAX_WRAPPINGS) throw new Error("the file is an archive within archives; unpack it first");
  if (startsWith(contents, GZIP)) return parseContents(gunzip(contents), options, depth + 1);
  if (startsWith(contents, ZIP)) return parseZip(openZip(contents), options, depth);
  const { text, warnings } = decodeTable(contents, options.encoding);
  const sheet = parseText(text, options);
  return { ...sheet, warnings: [...warnings, ...sheet.warnings] };
}
