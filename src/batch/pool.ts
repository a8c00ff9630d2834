// Tasks on worker threads. This file and the command are all that need Node.
import { availableParallelism } from "node:os";
import { Piscina } from "piscina";
import { checkInteger } from "../checks.ts";

const MAX_THREADS = 1024;

export function checkThreads(threads: unknown = availableParallelism()): number {
  return checkInteger("threads", threads, 1, MAX_THREADS);
}

/** Gives `work` a way to run tasks on threads, which end with it, whatever happens. */
export async function withPool<Task, Value, Result>(
  threads: number,
  work: (run: (task: Task) => Promise<Value>) => Promise<Result>,
): Promise<Result> {
  const pool = new Piscina<Task, Value>({
    // The build puts one beside the library, and another beside the command.
    filename: new URL("./worker.js", import.meta.url).href,
    // A thread starts only when a task finds none free.
    minThreads: 0,
    maxThreads: threads,
    idleTimeout: Infinity,
    // Flags of the caller's process, such as --input-type, would stop a worker from loading.
    execArgv: [],
    recordTiming: false,
  });
  try {
    return await work((task) => pool.run(task));
  } finally {
    await pool.destroy();
  }
}
