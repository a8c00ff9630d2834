import { setImmediate } from "node:timers/promises";
import { checkThreads } from "../batch/threads.ts";
import { Offer, type Pausing, type Progress, watched } from "../pausing.ts";

const WIDTH = 24;
const REDRAW_MILLISECONDS = 100;
/** This often, work lets the threads of other work have their next tasks. */
const SLICE_MILLISECONDS = 10;
const CLEAR_LINE = "\r\x1b[K";

/** Threads take as long to start as this many steps. */
const WORTH_THREADS = 1e6;

interface Terminal {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

type Show = (status: () => string) => void;

/** A line of status to rewrite and erase, if `terminal` is one. */
export function statusLine(terminal: Terminal = process.stderr): { show: Show; clear: () => void } {
  if (!terminal.isTTY) return { show: () => {}, clear: () => {} };
  let drawnAt = -Infinity;
  return {
    show(status) {
      if (performance.now() - drawnAt < REDRAW_MILLISECONDS) return;
      drawnAt = performance.now();
      // A line that wraps could not be erased.
      terminal.write(CLEAR_LINE + status().slice(0, (terminal.columns || 80) - 1));
    },
    clear() {
      drawnAt = -Infinity;
      terminal.write(CLEAR_LINE);
    },
  };
}

export function describeProgress({ stage, done, total }: Progress, passes: number = 0): string {
  if (done === undefined || total === undefined) return passes > 0 ? `${stage}, pass ${passes}` : stage;
  return `${stage} ${done}/${total} [${"#".repeat((WIDTH * done) / total).padEnd(WIDTH, "-")}]`;
}

function isWorthThreads({ job, tasks }: Offer): boolean {
  return tasks.length > 1 && tasks.reduce((total: number, task) => total + job.stepsOf(task), 0) > WORTH_THREADS;
}

/** Does the work under a line of status, which is erased at the end, whatever happens. Its long jobs run on all cores. Work in the background shows no status, and leaves one core free. */
export async function runWithProgress<Result>(
  given: Pausing<Result>,
  options: { threads?: number; terminal?: Terminal; isBackground?: boolean } = {},
): Promise<Result> {
  const threads = checkThreads(options.threads);
  const { show, clear } = statusLine(options.isBackground ? { write: () => {} } : options.terminal);
  const onPause = (progress: Progress, passes?: number): void => show(() => describeProgress(progress, passes));
  const work = watched(given, { onPause });
  try {
    for (let resumed = performance.now(); ; ) {
      if (performance.now() - resumed > SLICE_MILLISECONDS)
        resumed = await setImmediate().then(() => performance.now());
      const { done, value } = work.next();
      if (done) return value;
      if (threads > 1 && value instanceof Offer && isWorthThreads(value))
        return await (await import("./threads.ts")).finishOnThreads(
          work,
          value,
          options.isBackground ? threads - 1 : threads,
          onPause,
        );
    }
  } finally {
    clear();
  }
}
