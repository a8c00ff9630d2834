import { availableParallelism } from "node:os";
import { checkInteger } from "../checks.ts";

const MAX_THREADS = 1024;

export function checkThreads(threads: unknown = availableParallelism()): number {
  return checkInteger("threads", threads, 1, MAX_THREADS);
}
