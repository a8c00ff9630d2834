// Long work that pauses often, so that its caller can report progress, stop it, or let other things run.
import { checkInstance } from "./checks.ts";

export interface Progress {
  /** What the work is doing, in a few words. */
  readonly stage: string;
  /** Known only where the stage has a fixed length. */
  readonly done?: number;
  readonly total?: number;
}

/** A pause gives the progress if that has changed, or a promise to wait for, which only `runInSlices` can do. */
export type Pausing<Result> = Generator<Progress | Promise<unknown> | undefined, Result, void>;

/** Work on tasks that are independent, and plain data like their results. */
export interface Job<Task, Result> {
  /** It names the job, too. */
  readonly stage: string;
  /** The task's share of the progress. */
  sizeOf(task: Task): number;
  run(task: Task): Pausing<Result>;
}

/** A way to do a job's tasks, with the results in their order. The command's uses all cores. */
export type Runner = <Task, Result>(job: Job<Task, Result>, tasks: readonly Task[]) => Pausing<Result[]>;

export interface Controls {
  /** Called at each pause, with the latest progress and the number of pauses that gave none: a search's passes. */
  readonly onPause?: (progress: Progress, passes: number) => void;
  /** Once it is aborted, the next pause throws its reason. */
  readonly signal?: AbortSignal;
}

const SLICE_MILLISECONDS = 30;

export function checkControls({ onProgress, signal }: { onProgress?: unknown; signal?: unknown }): void {
  if (onProgress !== undefined)
    checkInstance("onProgress", onProgress, (value) => typeof value === "function", "a function");
  if (signal !== undefined) checkInstance("signal", signal, (value) => value instanceof AbortSignal, "an AbortSignal");
}

/** The same work, under the controls. */
export function* watched<Result>(work: Pausing<Result>, { signal, onPause }: Controls): Pausing<Result> {
  let latest: Progress = { stage: "" };
  for (let passes = 0; ; ) {
    signal?.throwIfAborted();
    const state = work.next();
    if (state.done) return state.value;
    if (state.value === undefined) passes++;
    else if (!(state.value instanceof Promise)) latest = state.value;
    onPause?.(latest, passes);
    yield state.value;
  }
}

/** The same work as a part of a larger one, whose progress it leaves as it stands. */
export function* quietly<Result>(work: Pausing<Result>): Pausing<Result> {
  for (;;) {
    const state = work.next();
    if (state.done) return state.value;
    yield state.value instanceof Promise ? state.value : undefined;
  }
}

/** The runner that does one task after another, on this thread. */
export function* inTurn<Task, Result>(job: Job<Task, Result>, tasks: readonly Task[]): Pausing<Result[]> {
  const total = tasks.reduce((sum, task) => sum + job.sizeOf(task), 0);
  const results: Result[] = [];
  let done = 0;
  for (const task of tasks) {
    yield { stage: job.stage, done, total };
    results.push(yield* quietly(job.run(task)));
    done += job.sizeOf(task);
  }
  yield { stage: job.stage, done, total };
  return results;
}

export function runToEnd<Result>(work: Pausing<Result>): Result {
  for (;;) {
    const state = work.next();
    if (state.done) return state.value;
  }
}

/** Lets timers and events run between slices of the work. */
export async function runInSlices<Result>(work: Pausing<Result>): Promise<Result> {
  for (let resumed = performance.now(); ; ) {
    const state = work.next();
    if (state.done) return state.value;
    if (state.value instanceof Promise) await state.value;
    if (performance.now() - resumed < SLICE_MILLISECONDS) continue;
    await new Promise((resolve) => setTimeout(resolve));
    resumed = performance.now();
  }
}
