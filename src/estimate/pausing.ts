// Long work that pauses often, so that its caller can report progress, stop it, or let other things run.
import { checkInstance } from "../checks.ts";

export type Pausing<Result> = Generator<void, Result, void>;

const SLICE_MILLISECONDS = 30;

export function checkControls({ onProgress, signal }: { onProgress?: unknown; signal?: unknown }): void {
  if (onProgress !== undefined)
    checkInstance("onProgress", onProgress, (value) => typeof value === "function", "a function");
  if (signal !== undefined) checkInstance("signal", signal, (value) => value instanceof AbortSignal, "an AbortSignal");
}

/** The same work. At each pause it calls `report`, and throws the signal's reason if that is aborted. */
export function* watched<Result>(
  work: Pausing<Result>,
  signal: AbortSignal | undefined,
  report?: () => void,
): Pausing<Result> {
  for (;;) {
    signal?.throwIfAborted();
    const state = work.next();
    if (state.done) return state.value;
    report?.();
    yield;
  }
}

export function runToEnd<Result>(work: Pausing<Result>): Result {
  for (;;) {
    const state = work.next();
    if (state.done) return state.value;
  }
}

export async function runInSlices<Result>(work: Pausing<Result>): Promise<Result> {
  for (let resumed = performance.now(); ; ) {
    const state = work.next();
    if (state.done) return state.value;
    if (performance.now() - resumed < SLICE_MILLISECONDS) continue;
    await new Promise((resolve) => setTimeout(resolve));
    resumed = performance.now();
  }
}
