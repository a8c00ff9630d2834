import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { withoutControls } from "../format.ts";
import { decodeTable } from "../io/formats/decode.ts";
import { checkSize } from "../io/limits.ts";
import { READ_KEYS } from "../io/options.ts";
import { readColumnsAsync, readSeriesAsync } from "../io/series.ts";
import type { ColumnResult, ReadOptions, Series } from "../io/types.ts";
import { printWarnings } from "./output.ts";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  ENOSPC: "the disk is full",
  EACCES: "permission is denied",
};

export function reasonOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

/** A file, or standard input for "-". */
export async function readBytes(file: string): Promise<Uint8Array> {
  try {
    if (file !== "-") checkSize((await stat(file)).size);
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of file === "-" ? process.stdin : createReadStream(file)) {
      size += chunk.length;
      checkSize(size);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (cause) {
    throw new Error(`cannot read "${withoutControls(file)}": ${reasonOf(cause)}`, { cause });
  }
}

/** Opens what an earlier run saved. `flag` named the file. */
export async function loadSaved<Saved>(flag: string, file: string, open: (text: string) => Saved): Promise<Saved> {
  const bytes = await readBytes(file);
  try {
    return open(decodeTable(bytes).text);
  } catch (cause) {
    throw new Error(`cannot use ${flag} "${withoutControls(file)}": ${(cause as Error).message}`, { cause });
  }
}

export function readOptionsOf(flags: ReadOptions): ReadOptions {
  return Object.fromEntries(READ_KEYS.map((key) => [key, flags[key]]));
}

export async function loadSeries(file: string, flags: ReadOptions): Promise<Series> {
  return readSeriesAsync(await readBytes(file), readOptionsOf(flags));
}

export async function loadColumns(file: string, flags: ReadOptions): Promise<ColumnResult[]> {
  const columns = await readColumnsAsync(await readBytes(file), readOptionsOf(flags));
  printWarnings(columns[0].notes?.map((note) => `${withoutControls(file)}: ${note}`) ?? []);
  return columns;
}
