// From bytes to text.

const MARKS: readonly [number[], string][] = [
  [[0xef, 0xbb, 0xbf], "utf-8"],
  [[0xff, 0xfe], "utf-16le"],
  [[0xfe, 0xff], "utf-16be"],
];
const NOT_TEXT: readonly [number[], string][] = [
  [[0xd0, 0xcf, 0x11, 0xe0], "an old or encrypted Excel workbook; save it as .xlsx or CSV"],
  [[0x1f, 0x8b], "compressed with gzip; unpack it first"],
  [[0x25, 0x50, 0x44, 0x46], "a PDF; save the table as CSV"],
  [[0xff, 0xfe, 0, 0], "in UTF-32; save it in UTF-8"],
];

function startsWith(bytes: Uint8Array, start: readonly number[]): boolean {
  return start.every((byte, i) => bytes[i] === byte);
}

export function isZip(bytes: Uint8Array): boolean {
  return startsWith(bytes, [0x50, 0x4b, 3, 4]);
}

/** Without a mark, UTF-16 shows in the zero byte beside each digit. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const head = bytes.subarray(0, 1000);
  const zerosAt = (parity: number): number => head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  return zerosAt(1) > head.length / 4 ? "utf-16le" : zerosAt(0) > head.length / 4 ? "utf-16be" : undefined;
}

export function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding);
  } catch (cause) {
    throw new RangeError(`--encoding must be a name such as windows-1251 or shift_jis, but it is "${encoding}"`, {
      cause,
    });
  }
}

/** A code page changes only names and signs, never a digit, so a wrong guess cannot change a number. */
export function decode(bytes: Uint8Array, encoding?: string): string {
  const kind = NOT_TEXT.find(([start]) => startsWith(bytes, start));
  if (kind) throw new Error(`the file is ${kind[1]}`);
  const known = MARKS.find(([start]) => startsWith(bytes, start))?.[1] ?? encoding ?? unmarkedUtf16(bytes);
  if (known !== undefined) return decoderFor(known).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Some versions of Node take this code page for Latin-1, which lacks the euro sign and the dashes.
    return decoderFor("windows-1252")
      .decode(bytes)
      .replaceAll("\x80", "€")
      .replace(/[\x96\x97]/g, "–")
      .replaceAll("\x92", "’");
  }
}
