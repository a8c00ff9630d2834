// From bytes to text.
import { quoted } from "../../format.ts";
import { looksLikeDate } from "../date-spellings.ts";
import { isKnownName } from "../names.ts";

const BYTE_ORDER_MARKS: readonly [number[], string][] = [
  [[0xef, 0xbb, 0xbf], "utf-8"],
  [[0xff, 0xfe], "utf-16le"],
  [[0xfe, 0xff], "utf-16be"],
];
const NOT_TEXT: readonly [number[], string][] = [
  [[0xd0, 0xcf, 0x11, 0xe0], "an old or encrypted Excel workbook; save it as .xlsx or CSV"],
  [[0xfd, 0x37, 0x7a, 0x58], "compressed with xz; unpack it first"],
  [[0x28, 0xb5, 0x2f, 0xfd], "compressed with zstd; unpack it first"],
  [[0x42, 0x5a, 0x68], "compressed with bzip2; unpack it first"],
  [[0x25, 0x50, 0x44, 0x46], "a PDF; save the table as CSV"],
  [[0xff, 0xfe, 0, 0], "in UTF-32; save it in UTF-8"],
];

const WESTERN = "windows-1252";
const CODE_PAGES = [WESTERN, "shift_jis", "gbk", "windows-1251", "euc-kr", "big5", "windows-1250", "windows-1254"];
/** A code page shows in this many bytes at the start. */
const HEAD = 4000;

export function startsWith(bytes: Uint8Array, start: readonly number[]): boolean {
  return start.every((byte, i) => bytes[i] === byte);
}

/** Without a byte order mark, UTF-16 shows in the zero byte beside each digit. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const head = bytes.subarray(0, 1000);
  const zerosAt = (parity: number): number => head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  return zerosAt(1) > head.length / 4 ? "utf-16le" : zerosAt(0) > head.length / 4 ? "utf-16be" : undefined;
}

export function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding);
  } catch (cause) {
    throw new RangeError(`--encoding must be a name such as windows-1251 or shift_jis, but it is ${quoted(encoding)}`, {
      cause,
    });
  }
}

function decodeAs(bytes: Uint8Array, encoding: string): string {
  const text = decoderFor(encoding).decode(bytes);
  if (encoding !== WESTERN) return text;
  // Some versions of Node take this code page for Latin-1, which lacks the euro sign and the dashes.
  return text
    .replaceAll("\x80", "€")
    .replace(/[\x96\x97]/g, "–")
    .replaceAll("\x92", "’");
}

/** How many cells, beyond ASCII, are a known name of a column or a date under this encoding. */
function senseUnder(head: Uint8Array, encoding: string): number {
  let text: string;
  try {
    text = decodeAs(head, encoding);
  } catch {
    // A platform need not have every code page.
    return 0;
  }
  const cells = text.split(/[,;\t|"\r\n]/).map((cell) => cell.trim());
  // Without its letters beyond ASCII, a garbled name may still spell a known one.
  const hasLetters = (cell: string): boolean => /(?!\p{ASCII})\p{L}/u.test(cell) && !cell.includes("\uFFFD");
  return cells.filter((cell) => hasLetters(cell) && (isKnownName(cell) || looksLikeDate(cell))).length;
}

/** Western words are mostly ASCII, and those of other scripts are not. */
function seemsGarbled(head: Uint8Array): boolean {
  const words = decodeAs(head, WESTERN).match(/[^\s\d,;|".]{4,}/g) ?? [];
  return words.some((word) => word.replace(/\p{ASCII}/gu, "").length >= word.length / 2);
}

/** A code page changes only names and signs, never a digit, so a wrong guess cannot change a number. */
export function decodeTable(bytes: Uint8Array, encoding?: string): { text: string; warnings: string[] } {
  const kind = NOT_TEXT.find(([start]) => startsWith(bytes, start));
  if (kind) throw new Error(`the file is ${kind[1]}`);
  const known = BYTE_ORDER_MARKS.find(([start]) => startsWith(bytes, start))?.[1] ?? encoding ?? unmarkedUtf16(bytes);
  try {
    return {
      text: known ? decodeAs(bytes, known) : new TextDecoder("utf-8", { fatal: true }).decode(bytes),
      warnings: [],
    };
  } catch {
    const head = bytes.subarray(0, HEAD);
    const senses = CODE_PAGES.map((page) => senseUnder(head, page));
    const best = Math.max(...senses);
    const advice = `The text is not Unicode, and was read as ${WESTERN}. If its names are garbled, add --encoding with a name such as shift_jis, gbk or windows-1251.`;
    return {
      text: decodeAs(bytes, CODE_PAGES[senses.indexOf(best)]),
      warnings: best === 0 && seemsGarbled(head) ? [advice] : [],
    };
  }
}
