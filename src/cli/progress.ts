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

/** Gives `work` a line of status, which is erased at the end, whatever happens. */
export function withStatus<Result>(work: (show: Show) => Result, terminal?: Terminal): Result {
  const { show, clear } = statusLine(terminal);
  try {
    return work(show);
  } finally {
    clear();
  }
}

export function progressBar(label: string, done: number, total: number): string {
  return `${label} ${done}/${total} [${"#".repeat((WIDTH * done) / total).padEnd(WIDTH, "-")}]`;
}

/** Maps the items, with a progress bar. */
export function mapWithProgress<Item, Result>(
  label: string,
  items: readonly Item[],
  work: (item: Item) => Result,
  terminal?: Terminal,
): Result[] {
  return withStatus(
    (show) =>
      items.map((item, done) => {
        show(() => progressBar(label, done, items.length));
        return work(item);
      }),
    terminal,
  );
}
