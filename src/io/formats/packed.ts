// From a workbook or an archive to rows of cells.
import { listed, quoted } from "../../format.ts";
import { MAX_BYTES } from "../limits.ts";
import type { ReadOptions, Sheet } from "../types.ts";
import { type Archive, gunzip, openZip } from "./archive.ts";
import { startsWith } from "./decode.ts";
import { GZIP, isPacked, parseText } from "./text.ts";
import { isWorkbook, parseWorkbook } from "./workbook.ts";

/** Enough layers for a workbook in a zip, sent with gzip. A limit is needed, since an archive can hold itself. */
const MAX_WRAPPINGS = 3;
/** Folders, and what systems and authors add to an archive. */
const CLUTTER = /\/$|(^|\/)(\.|__MACOSX\/|(thumbs\.db|desktop\.ini)$)/i;
const PROSE = /(^|\/)(read.?me|licen[cs]e|copying|notes?|disclaimer)\b[^/]*$|\.(pdf|html?|md|docx?|png|checksum)$/i;

function parseZip(archive: Archive, options: ReadOptions, depth: number): Sheet {
  if (isWorkbook(archive)) return parseWorkbook(archive, options.sheet);
  if (archive.names.some((name) => name === "mimetype" || name === "[Content_Types].xml"))
    throw new Error("the file is an office document, but no .xlsx workbook; save it as .xlsx or CSV");
  const files = archive.names.filter((name) => !CLUTTER.test(name));
  const isPicked = files.includes(options.sheet ?? "/");
  const tables = files.filter((name) => (isPicked ? name === options.sheet : files.length === 1 || !PROSE.test(name)));
  if (tables.length === 0) throw new Error("the zip archive holds no table");
  if (tables.length > 1)
    throw new Error(`the zip archive holds several files; pick one of ${listed(tables)} with --sheet`);
  const inner = archive.take(tables[0], MAX_BYTES);
  const sheet = parseAny(inner, isPicked ? { ...options, sheet: undefined } : options, depth + 1);
  const others = isPicked ? [] : files.filter((name) => name !== tables[0]);
  const notes = others.length > 0 ? [`Read ${quoted(tables[0])} from the archive, and not ${listed(others)}.`] : [];
  return { ...sheet, warnings: [...notes, ...sheet.warnings] };
}

export function parseAny(contents: string | Uint8Array, options: ReadOptions, depth: number = 0): Sheet {
  if (!isPacked(contents)) return parseText(contents, options);
  if (depth >= MAX_WRAPPINGS) throw new Error("the file is an archive within archives; unpack it first");
  return startsWith(contents, GZIP)
    ? parseAny(gunzip(contents), options, depth + 1)
    : parseZip(openZip(contents), options, depth);
}
