import { type Pausing, type Progress, runToEnd, watched } from "../pausing.ts";

const WIDTH = 24;
const REDRAW_MILLISECONDS = 100;
const CLEAR_LINE = "\r\x1b[K";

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

/** Does the work under a line of status, which is erased at the end, whatever happens. */
export async function runWithProgress<Result>(work: Pausing<Result>, terminal?: Terminal): Promise<Result> {
  const { show, clear } = statusLine(terminal);
  try {
    return runToEnd(watched(work, { onPause: (progress, passes) => show(() => describeProgress(progress, passes)) }));
  } finally {
    clear();
  }
}
