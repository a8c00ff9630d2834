// The page only passes events to the Worker, and shows what comes back.
import { proxy, wrap } from "comlink";
import type { SvModel } from "../src/model/model.ts";
import { cancelJob, isIdle, type Job, runJob, showError } from "./activity.ts";
import { askAmounts, bookForm, readAmounts } from "./amounts.ts";
import { find, oneAtATime, save, showValue } from "./dom.ts";
import { form, readOptions, withFieldNames } from "./read-options.ts";
import type { Download, Loaded, Overview, Session } from "./session.ts";
import { moveSlider, setSliders } from "./sliders.ts";

/** The Worker's code, from the build. As a blob it falls under the page's policy, and starts from a file: URL too. */
declare const WORKER_SOURCE: string;

/** A slider must rest this long before the full filter runs. */
const REST_MILLISECONDS = 300;
/** The page opens on the same simulation for everyone. */
const OPENING_SEED = 1;

const worker = new Worker(URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" })));
worker.addEventListener("error", ({ message }) => showError(`The Worker has stopped: ${message}`));
const session = wrap<Session>(worker);
const scrub = find<HTMLInputElement>("#scrub");
const picker = find<HTMLInputElement>("#file");
const settled = find("#settled");
const answer = find("#answer");

let files: File[] = [];
let model: SvModel | undefined;
let drawnWidth = 0;

function width(): number {
  return Math.max(280, find("main").clientWidth);
}

function showOverview({ logLikelihood, figure }: Overview): void {
  find("#likelihood").textContent = `log-likelihood ${logLikelihood.toFixed(2)}`;
  find("#preview").innerHTML = figure;
}

/** Results that no longer belong to the sliders fade, and cannot be downloaded. */
function setStale(isStale: boolean): void {
  for (const part of [answer, settled]) {
    part.classList.toggle("stale", isStale);
    part.inert = isStale;
  }
}

const drawDensity = oneAtATime(async () => {
  const { label, figure } = await session.drawDensity(scrub.valueAsNumber, width());
  showValue(scrub, label);
  find("#density").innerHTML = figure;
});

/** Shows the last result, unless `isWanted` stops being true. */
async function draw(isWanted: () => boolean): Promise<void> {
  const wanted = width();
  const drawn = await session.draw(wanted);
  if (!isWanted()) return;
  drawnWidth = wanted;
  showOverview(drawn);
  answer.innerHTML = drawn.answer;
  find("#sections").innerHTML = drawn.sections;
  find("#backend").textContent = `The filter ran on ${drawn.backend === "wasm" ? "WebAssembly" : "pure TypeScript"}.`;
  scrub.max = String(drawn.densities - 1);
  if (settled.hidden) scrub.value = scrub.max;
  await drawDensity();
  if (!isWanted()) return;
  settled.hidden = false;
  setStale(false);
  if (drawnWidth !== width()) await draw(isWanted);
}

/** Work that was cancelled or failed leaves the last result, and the sliders go back to it. */
async function run(stage: string, work: (job: Job) => Promise<void>): Promise<void> {
  await runJob(stage, work);
  const last = settled.inert ? await session.settledModel() : undefined;
  if (!last || !isIdle()) return;
  model = last;
  setSliders(last);
  await draw(isIdle);
}

async function evaluate(chosen: SvModel, { signal, onProgress }: Job, rest: number): Promise<void> {
  setStale(true);
  // The grid cannot reach every model. The full filter can, and reports its own errors.
  const overview = await session.preview(chosen, width()).catch(() => undefined);
  signal.throwIfAborted();
  if (overview) showOverview(overview);
  await new Promise((resolve) => setTimeout(resolve, rest));
  signal.throwIfAborted();
  await session.gather(chosen, proxy(onProgress));
  signal.throwIfAborted();
  await draw(() => !signal.aborted);
  signal.throwIfAborted();
  // The track record takes several fits, and the answer does not wait for it.
  if (await session.addRecord(proxy(onProgress))) await draw(() => !signal.aborted);
}

async function fitAndDraw(job: Job): Promise<void> {
  const fitted = await session.fit(proxy(job.onProgress));
  job.signal.throwIfAborted();
  model = fitted;
  setSliders(fitted);
  find("#parameters").hidden = false;
  await evaluate(fitted, job, 0);
}

function load(stage: string, loading: () => Promise<Loaded>): Promise<void> {
  return run(stage, async (job) => {
    // Even after a cancel the page must name the series that the Worker holds.
    const { name, description } = await loading();
    find("#name").textContent = name;
    find("#description").textContent = description;
    for (const selector of ["#answer", "#preview", "#likelihood"]) find(selector).replaceChildren();
    find("#parameters").hidden = settled.hidden = true;
    setStale(true);
    find("#results").hidden = false;
    job.signal.throwIfAborted();
    await fitAndDraw(job);
  });
}

function read(): void {
  load(`Reading ${files.length === 1 ? files[0].name : `${files.length} files`}`, async () => {
    const amounts = readAmounts(files);
    return session.open(files, readOptions(), amounts).catch(({ message }: Error) => {
      throw new Error(withFieldNames(message));
    });
  });
}

function stop(message: string): void {
  cancelJob(message);
  session.cancel();
}

function cancel(): void {
  if (!isIdle()) stop("Cancelled.");
}

function choose(chosen: readonly File[]): void {
  files = [...chosen];
  find<HTMLButtonElement>("#reread").disabled = files.length === 0;
  askAmounts(files);
}

function open(chosen: FileList | null | undefined): void {
  if (!chosen?.length) return;
  choose([...chosen]);
  showError("");
  if (files.length === 1) read();
  else stop("Type an amount for each file.");
}

function simulate(seed?: number): void {
  choose([]);
  load("Simulating", () => session.simulate(seed));
}

find("#choose").addEventListener("click", () => picker.click());
picker.addEventListener("change", () => {
  open(picker.files);
  // Clearing the picker lets the same file, once mended, be chosen again.
  picker.value = "";
});
for (const submitted of [form, bookForm]) {
  submitted.addEventListener("submit", (event) => {
    event.preventDefault();
    if (files.length > 0) read();
  });
}
for (const name of ["dragover", "dragleave", "drop"] as const) {
  document.addEventListener(name, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dragging", name === "dragover");
    if (name === "drop") open(event.dataTransfer?.files);
  });
}
find("#simulate").addEventListener("click", () => simulate());
find("#fit").addEventListener("click", () => run("Fitting", fitAndDraw));
find("#cancel").addEventListener("click", cancel);
document.addEventListener("keydown", ({ key }) => key === "Escape" && cancel());
find("#parameters").addEventListener("input", ({ target }) => {
  const moved = moveSlider(model as SvModel, target as HTMLInputElement);
  model = moved;
  run("Filtering", (job) => evaluate(moved, job, REST_MILLISECONDS));
});
scrub.addEventListener("input", drawDensity);
for (const button of document.querySelectorAll<HTMLElement>("[data-download]"))
  button.addEventListener("click", async () => save(await session.download(button.dataset.download as Download)));
addEventListener(
  "resize",
  oneAtATime(async () => {
    if (drawnWidth > 0 && drawnWidth !== width() && !settled.inert) await draw(() => !settled.inert);
  }),
);
simulate(OPENING_SEED);
