// Long work that pauses often, so that its caller can report progress, stop it, or let other things run.
import { checkInstance } from "./checks.ts";

export interface Progress {
  /** What the work is doing, in a few words. */
  readonly stage: string;
  /** Known only where the stage has a fixed length. */
  readonly done?: number;
  readonly total?: number;
}

/** Work on tasks that are independent, and plain data like their results. */
export interface Job<Task, Result> {
  /** It names the job, too. */
  readonly stage: string;
  /** The task's share of the progress. */
  sizeOf(task: Task): number;
  /** About how many steps of a coarse grid the task takes. */
  stepsOf(task: Task): number;
  run(task: Task): Pausing<Result>;
}

/** Tasks that whoever runs the work may do on other threads, and so fill in the results. Otherwise the work does them itself. */
export class Offer<Task = unknown, Result = unknown> {
  readonly job: Job<Task, Result>;
  readonly tasks: readonly Task[];
  readonly total: number;
  results: Result[] | undefined;

  constructor(job: Job<Task, Result>, tasks: readonly Task[]) {
    this.job = job;
    this.tasks = tasks;
    this.total = tasks.reduce((sum, task) => sum + job.sizeOf(task), 0);
  }
}

/** A pause gives the progress if that has changed, or an offer. */
export type Pausing<Result> = Generator<Progress | Offer | undefined, Result, void>;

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
    else if (!(state.value instanceof Offer)) latest = state.value;
    onPause?.(latest, passes);
    yield state.value;
  }
}

/** The same work as a part of a larger one, whose progress it leaves as it stands. */
export function* quietly<Result>(work: Pausing<Result>): Pausing<Result> {
  for (;;) {
    const state = work.next();
    if (state.done) return state.value;
    yield;
  }
}

export function chunksOf<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, k) => items.slice(k * size, (k + 1) * size));
}

/** The results of the tasks, in their order. */
export function* runTasks<Task, Result>(job: Job<Task, Result>, tasks: readonly Task[]): Pausing<Result[]> {
  const offer = new Offer(job, tasks);
  const { total } = offer;
  yield { stage: job.stage, done: 0, total };
  yield offer;
  if (offer.results) return offer.results;
  const results: Result[] = [];
  let done = 0;
  for (const task of tasks) {
    results.push(yield* quietly(job.run(task)));
    done += job.sizeOf(task);
    yield { stage: job.stage, done, total };
  }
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
    if (performance.now() - resumed < SLICE_MILLISECONDS) continue;
    await new Promise((resolve) => setTimeout(resolve));
    resumed = performance.now();
  }
}
