const WIDTH = 24;
const REDRAW_MILLISECONDS = 100;
const CLEAR_LINE = "\r\x1b[K";

interface Terminal {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/** Maps the items, with a progress bar if `terminal` is one. The bar is erased at the end, whatever happens. */
export function mapWithProgress<Item, Result>(
  label: string,
  items: readonly Item[],
  work: (item: Item) => Result,
  terminal: Terminal = process.stderr,
): Result[] {
  if (!terminal.isTTY) return items.map((item) => work(item));
  let drawnAt = -Infinity;
  try {
    return items.map((item, done) => {
      if (performance.now() - drawnAt >= REDRAW_MILLISECONDS) {
        drawnAt = performance.now();
        const bar = "#".repeat((WIDTH * done) / items.length).padEnd(WIDTH, "-");
        // A line that wraps could not be erased.
        terminal.write(CLEAR_LINE + `${label} ${done}/${items.length} [${bar}]`.slice(0, (terminal.columns || 80) - 1));
      }
      return work(item);
    });
  } finally {
    terminal.write(CLEAR_LINE);
  }
}
