// Long work, whose independent tasks go to threads where that pays.
import { withPool } from "../batch/pool.ts";
import { Offer, type Pausing, type Progress } from "../pausing.ts";

/** Takes the work on from its `first` offer. The results do not depend on the number of threads. */
export function finishOnThreads<Result>(
  work: Pausing<Result>,
  first: Offer,
  threads: number,
  onProgress: (progress: Progress) => void,
): Promise<Result> {
  const drive = async (run: (task: { stage: string; task: unknown }) => Promise<unknown>): Promise<Result> => {
    for (let state: ReturnType<typeof work.next> = { value: first }; ; state = work.next()) {
      if (state.done) return state.value;
      if (!(state.value instanceof Offer)) continue;
      const { job, tasks, total } = state.value;
      const { stage } = job;
      let done = 0;
      onProgress({ stage, done, total });
      // Later tasks are the longer ones, and so go first.
      const pending = tasks.toReversed().map(async (task) => {
        const result = await run({ stage, task });
        done += job.sizeOf(task);
        onProgress({ stage, done, total });
        return result;
      });
      state.value.results = (await Promise.all(pending)).reverse();
    }
  };
  return withPool(threads, drive, "./jobs.js");
}
