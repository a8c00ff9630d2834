// Long work that pauses often, so that its caller can report progress, stop it, or let other things run.
import { checkInstance } from "./checks.ts";

export interface Progress {
  /** What the work is doing, in a few words. */
  readonly stage: string;
  /** Known only where the stage has a fixed length. */
  readonly done?: number;
  readonly total?: number;
}

/** A pause gives the progress if that has changed. */
export type Pausing<Result> = Generator<Progress | undefined, Result, void>;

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
    if (state.value) latest = state.value;
    else passes++;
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
