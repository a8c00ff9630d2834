// The status line, with its progress bar, its cancel button and its error.
import { find } from "./dom.ts";

export interface Job {
  /** Aborted once the job is cancelled, or another has begun. */
  readonly signal: AbortSignal;
  onProgress(stage: string, share?: number): void;
}

const status = find("#status");
const error = find("#error");
const cancel = find("#cancel");
const progress = find<HTMLProgressElement>("#progress");
let running = new AbortController();

function rest(message: string): void {
  // A hidden button would drop the keyboard's focus.
  if (document.activeElement === cancel) find(find("#results").hidden ? "#choose" : "#fit").focus();
  progress.hidden = cancel.hidden = true;
  status.textContent = message;
}

export function showError(message: string): void {
  error.textContent = message;
  if (message) error.scrollIntoView({ block: "nearest" });
}

export function isIdle(): boolean {
  return cancel.hidden === true;
}

export function cancelJob(message: string): void {
  running.abort();
  rest(message);
}

export async function runJob(stage: string, work: (job: Job) => Promise<void>): Promise<void> {
  running.abort();
  running = new AbortController();
  const { signal } = running;
  const onProgress = (name: string, share?: number): void => {
    if (signal.aborted || isIdle()) return;
    if (status.textContent !== `${name}…`) status.textContent = `${name}…`;
    if (share === undefined) progress.removeAttribute("value");
    else progress.value = share;
  };
  showError("");
  progress.hidden = cancel.hidden = false;
  onProgress(stage);
  try {
    await work({ signal, onProgress });
    if (!signal.aborted) rest("Done.");
  } catch (cause) {
    if (signal.aborted) return;
    rest("Stopped.");
    showError((cause as Error).message);
  }
}
