// gzip and zip, by fflate's synchronous half, so no Worker starts. fflate verifies no checksum, so this module does.
import { Gunzip, unzipSync } from "fflate/browser";
import { checkUnpackedSize, MAX_BYTES } from "../limits.ts";

export interface Archive {
  readonly names: readonly string[];
  /**
   * Refuses once the members taken so far pass `limit` bytes, before it unpacks the one that does.
   * `inspect` may refuse the member before time is spent on its checksum.
   */
  take(name: string, limit: number, inspect?: (member: Uint8Array) => void): Uint8Array;
}

/** Deflate's largest compression ratio. */
const MAX_RATIO = 1032;
/** The limit is checked after this many packed bytes. */
const SLICE = 8192;
const MAX_MEMBERS = 10_000;
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc;
}

function int32At(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

function damaged(kind: string, cause?: unknown): Error {
  return new Error(`the file is ${kind} that is cut short, damaged or encrypted; fetch or save it again`, { cause });
}

/** Files that were joined with `cat` unpack to the joined text. */
export function gunzip(bytes: Uint8Array): Uint8Array {
  // The system gives memory only to the part that is written.
  const whole = new Uint8Array(Math.min(MAX_BYTES, MAX_RATIO * bytes.length));
  // Where each member ends, in the packed and in the unpacked bytes.
  const ends: [packed: number, unpacked: number][] = [];
  let size = 0;
  const stream = new Gunzip((chunk) => {
    if (size + chunk.length <= whole.length) whole.set(chunk, size);
    size += chunk.length;
  });
  stream.onmember = (offset) => ends.push([offset, size]);
  for (let at = 0; at < bytes.length; at += SLICE) {
    try {
      stream.push(bytes.subarray(at, at + SLICE), at + SLICE >= bytes.length);
    } catch (cause) {
      throw damaged("a gzip archive", cause);
    }
    checkUnpackedSize(size, MAX_BYTES);
  }
  ends.push([bytes.length, size]);
  const isIntact = ends.every(
    ([packed, end], k) => crc32(whole.subarray(ends[k - 1]?.[1] ?? 0, end)) === int32At(bytes, packed - 8),
  );
  if (!isIntact) throw damaged("a gzip archive");
  return whole.subarray(0, size);
}

/** Whether a record of the zip's directory, which stands at its end, has this checksum. */
function isListed(bytes: Uint8Array, crc: number): boolean {
  for (let at = bytes.length - 46; at >= 0; at--)
    if (bytes[at] === 0x50 && int32At(bytes, at) === 0x02014b50 && int32At(bytes, at + 16) === crc) return true;
  return false;
}

export function openZip(bytes: Uint8Array): Archive {
  const unzip = (filter: (file: { name: string; originalSize: number }) => boolean): Record<string, Uint8Array> => {
    try {
      return unzipSync(bytes, { filter });
    } catch (cause) {
      throw damaged("a zip archive or a workbook", cause);
    }
  };
  const sizes = new Map<string, number>();
  let count = 0;
  unzip(({ name, originalSize }) => {
    // Two members of one name would both be unpacked.
    if (++count > MAX_MEMBERS || (sizes.has(name) && originalSize > 0)) throw new RangeError("bad directory");
    sizes.set(name, originalSize);
    return false;
  });
  let taken = 0;
  return {
    names: [...sizes.keys()],
    take(name, limit, inspect) {
      taken += sizes.get(name) ?? 0;
      checkUnpackedSize(taken, limit);
      const member = unzip((file) => file.name === name)[name];
      inspect?.(member);
      if (!isListed(bytes, crc32(member))) throw damaged("a zip archive or a workbook");
      return member;
    },
  };
}
