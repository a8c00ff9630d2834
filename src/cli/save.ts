// Files that the command writes.
import { constants } from "node:fs";
import { access, readFile, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { reasonOf } from "./input.ts";
import { flushOutput } from "./output.ts";

const LARGEST_SAVED = 1e8;

/** The kind of file that may be replaced. */
interface Kind {
  readonly noun: string;
  isOne(text: string): boolean;
}

const SAVED: Kind = { noun: "a file that ratvol has saved", isOne: (text) => /"format": ?"ratvol-/.test(text) };

/** Before long work: refuses a path that cannot be written, or whose file is not ours to replace. */
export async function checkWritable(
  path: string,
  inputs: readonly (string | undefined)[],
  kind: Kind = SAVED,
): Promise<void> {
  const [target, ...sources] = await Promise.all(
    [path, ...inputs].map((name = "") => stat(name).catch(() => undefined)),
  );
  if (target && !target.isFile())
    throw new Error(`cannot write "${path}": it is ${target.isDirectory() ? "a folder" : "no ordinary file"}`);
  if (target && sources.some((source) => target.dev === source?.dev && target.ino === source.ino))
    throw new Error(`cannot write "${path}": it is the input`);
  if (target && target.size > 0 && !(target.size < LARGEST_SAVED && kind.isOne(await readFile(path, "utf8")))) {
    throw new Error(`cannot write "${path}": it exists, and is not ${kind.noun}; remove it, or choose another name`);
  }
  await access(dirname(path), constants.W_OK).catch((cause) => {
    throw new Error(
      `cannot write "${path}": ${cause.code === "ENOENT" ? "its folder does not exist" : reasonOf(cause)}`,
      { cause },
    );
  });
}

/** Replaces the file in one step, so that a process that is killed leaves the old one whole. */
export async function saveFile(path: string, text: string): Promise<void> {
  // A state must not outlast the rows that led to it.
  flushOutput();
  const target = await realpath(path).catch(() => path);
  const draft = `${target}.${process.pid}.tmp`;
  try {
    await writeFile(draft, text, { flush: true, mode: (await stat(target).catch(() => undefined))?.mode });
    await rename(draft, target);
  } catch (cause) {
    await rm(draft, { force: true });
    throw new Error(`cannot write "${path}": ${reasonOf(cause)}`, { cause });
  }
}
