// Tasks on worker threads.
import { Piscina } from "piscina";

/** Gives `work` a way to run tasks on threads, which end with it, whatever happens. */
export async function withPool<Task, Value, Result>(
  threads: number,
  work: (run: (task: Task) => Promise<Value>) => Promise<Result>,
  worker: string = "./worker.js",
): Promise<Result> {
  const pool = new Piscina<Task, Value>({
    // The build puts one worker's script beside the library, and another beside the command.
    filename: new URL(worker, import.meta.url).href,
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
