// Files that the command writes.
import { constants } from "node:fs";
import { access, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { reasonOf } from "./input.ts";

/** Before long work: refuses a path that cannot be written, or that is the input. */
export async function checkWritable(path: string, inputs: readonly (string | undefined)[]): Promise<void> {
  const [target, ...sources] = await Promise.all(
    [path, ...inputs].map((name = "") => stat(name).catch(() => undefined)),
  );
  if (target && !target.isFile())
    throw new Error(`cannot write "${path}": it is ${target.isDirectory() ? "a folder" : "no ordinary file"}`);
  if (target && sources.some((source) => target.dev === source?.dev && target.ino === source.ino))
    throw new Error(`cannot write "${path}": it is the input`);
  await access(dirname(path), constants.W_OK).catch((cause) => {
    throw new Error(
      `cannot write "${path}": ${cause.code === "ENOENT" ? "its folder does not exist" : reasonOf(cause)}`,
      { cause },
    );
  });
}

/** Replaces the file in one step, so that a process that is killed leaves the old one whole. */
export async function saveFile(path: string, text: string): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const draft = `${target}.${process.pid}.tmp`;
  try {
    await writeFile(draft, text, { flush: true });
    await rename(draft, target);
  } catch (cause) {
    await rm(draft, { force: true });
    throw new Error(`cannot write "${path}": ${reasonOf(cause)}`, { cause });
  }
}
