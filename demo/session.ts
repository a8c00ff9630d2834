// The demo's work, all of which runs in the Worker.
import Papa from "papaparse";
import { analyze, type KnownSeries } from "../src/analysis/analysis.ts";
import { optionsOfFit, type Plan, planOf } from "../src/analysis/plan.ts";
import type { Fit } from "../src/estimate/types.ts";
import { keepNothing, keepRow } from "../src/filter/run.ts";
import { counted } from "../src/format.ts";
import { readSeriesAsync } from "../src/io/series.ts";
import type { ReadOptions, Series } from "../src/io/types.ts";
import type { SvModel, SvParameters } from "../src/model/model.ts";
import { type Pausing, type Progress, runInSlices, runToEnd, watched } from "../src/pausing.ts";
import { plotDensity, plotVolatility } from "../src/plot/index.ts";
import { answerOf } from "../src/report/answer.ts";
import { gatherReport, type ReportData } from "../src/report/data.ts";
import { html, Markup } from "../src/report/markup.ts";
import { reportOf } from "../src/report/page.ts";
import { obstacleTo, recording, type TrackRecord } from "../src/report/record.ts";
import { sectionsOf } from "../src/report/sections.ts";
import { bookOf } from "../src/risk/book.ts";
import { describeSeriesOrBook } from "../src/risk/describe.ts";
import { simulate } from "../src/simulate/index.ts";

/** `share` is undefined where the length of the work is unknown. */
export type OnProgress = (stage: string, share?: number) => void;
export type Download = "rows" | "model" | "report";

export interface Loaded {
  readonly name: string;
  readonly description: string;
}

export interface Overview {
  readonly logLikelihood: number;
  readonly figure: string;
}

interface Source {
  readonly name: string;
  readonly series: KnownSeries;
  /** The true states of a simulation. */
  readonly states?: readonly number[];
  fit?: Fit;
  /** The fit's track record out of sample. */
  record?: TrackRecord;
}

/** A model much like a stock index's daily returns. */
const SIMULATED = {
  a: 0.98,
  sigma: 0.12,
  psi: 0.9,
  dofU: 11,
  leverage: -0.8,
  mean: 0.03,
  skew: -0.3,
  fastLeverage: -0.05,
};
const SIMULATED_LENGTH = 1000;
const NO_RECORD_YET = "The test out of sample has not finished.";
const PROGRESS_MILLISECONDS = 100;

function labelOf({ dates }: KnownSeries, step: number): string {
  return dates?.[step] ?? `period ${step + 1}`;
}

async function readFile(file: File, options: ReadOptions): Promise<Series> {
  return readSeriesAsync(await file.arrayBuffer(), options).catch((cause: Error) => {
    throw new Error(`Cannot use ${file.name}: ${cause.message}`, { cause });
  });
}

/** The plan that holds the model, with the calibration of the series' fit. */
function planAt({ fit }: Source, model: SvModel, alwaysFits: boolean = false): Plan {
  return planOf(optionsOfFit({ ...fit, model }), { alwaysFits });
}

/** Each piece of long work stops the one before it. */
export class Session {
  #source: Source | undefined;
  /** The last finished report, with its own series: another file may have come since. */
  #result: { source: Source; data: ReportData } | undefined;
  #running: AbortController = new AbortController();

  cancel(): void {
    this.#running.abort();
    this.#running = new AbortController();
  }

  /** With `amounts`, one for each file, the files make a book. */
  async open(files: readonly File[], options: ReadOptions, amounts?: readonly number[]): Promise<Loaded> {
    const signal = this.#restart();
    const all = await Promise.all(files.map((file) => readFile(file, options)));
    signal.throwIfAborted();
    const name = files.length === 1 ? files[0].name : `A book of ${counted(files.length, "position")}`;
    const positions = amounts?.map((amount, k) => ({ name: files[k].name, amount, series: all[k] }));
    return this.#load({ name, series: positions ? bookOf(positions) : all[0] });
  }

  simulate(chosenSeed?: number): Loaded {
    this.cancel();
    const { returns, states, seed } = simulate(SIMULATED, { length: SIMULATED_LENGTH, seed: chosenSeed });
    return this.#load({
      name: `A simulated series, not market data (seed ${seed})`,
      series: { returns, unit: "%" },
      states,
    });
  }

  async fit(onProgress: OnProgress): Promise<SvModel> {
    const source = this.#current();
    const plan = planOf({ preset: "auto" });
    source.fit ??= (await this.#run(analyze(source.series, plan, keepNothing), onProgress)).fit as Fit;
    return source.fit.model;
  }

  /** The volatility on the grid, which is quick enough to follow a slider. */
  async preview(model: SvParameters, width: number): Promise<Overview> {
    const { series } = this.#current();
    const { kept: rows, filter } = await this.#run(analyze(series, planOf({ ...model, engine: "grid" }), keepRow));
    const figure = plotVolatility({ rows }, { width, dates: series.dates, unit: series.unit });
    return { logLikelihood: filter.logLikelihood, figure };
  }

  async gather(model: SvModel, onProgress: OnProgress): Promise<void> {
    const source = this.#current();
    const { series, fit } = source;
    const plan = planAt(source, model);
    const data = await this.#run(gatherReport(series, plan, {}, { earlierFit: fit, keepsLimits: true }), onProgress);
    this.#result = {
      source,
      data: { ...data, record: obstacleTo(series, plan, fit) ?? source.record ?? NO_RECORD_YET },
    };
  }

  /** Gives the last result its record out of sample. False if it needs none. */
  async addRecord(onProgress: OnProgress): Promise<boolean> {
    const { source, data } = this.#finished();
    if (data.record !== NO_RECORD_YET) return false;
    source.record = await this.#run(recording(source.series, planAt(source, data.model), source.fit), onProgress);
    this.#result = { source, data: { ...data, record: source.record } };
    return true;
  }

  /** The model of the last result, if that is about the series in hand. */
  settledModel(): SvModel | undefined {
    return this.#result?.source === this.#source ? this.#result?.data.model : undefined;
  }

  draw(width: number): Overview & { answer: string; sections: string; densities: number; backend: string } {
    const { data } = this.#finished();
    const { series, filter, rows, latest } = data;
    return {
      logLikelihood: filter.logLikelihood,
      figure: plotVolatility({ rows }, { width, dates: series.dates, unit: series.unit, band: latest.band }),
      answer: answerOf(data).text,
      sections: sectionsOf(data, (draw) => html`<figure>${new Markup(draw({ width }))}</figure>`, false).text,
      densities: data.densities.length,
      backend: filter.backend,
    };
  }

  drawDensity(place: number, width: number): { label: string; figure: string } {
    const { source, data } = this.#finished();
    const step = data.densities[Math.min(place, data.densities.length - 1)];
    return {
      label: labelOf(data.series, step.index),
      figure: plotDensity(step, { width, state: source.states?.[step.index] }),
    };
  }

  download(kind: Download): File {
    const { source, data } = this.#finished();
    const { dates, returns } = data.series;
    const stem = source.name.replace(/\.\w+$/, "");
    if (kind === "report") return new File([reportOf(data, source.name)], `${stem}-report.html`);
    if (kind === "model") {
      // A fit that holds every parameter, so that the command's --model takes a moved model too.
      const fit = data.fit ?? runToEnd(analyze(data.series, planAt(source, data.model, true), keepNothing)).fit;
      return new File([JSON.stringify(fit, null, 2)], `${stem}-model.json`);
    }
    const rows = data.rows.map((row, t) => ({
      ...(dates && { date: dates[t] }),
      return: Number.isNaN(returns[t]) ? null : returns[t],
      ...row,
      valueAtRisk: data.inSample?.limits[t],
    }));
    return new File([Papa.unparse(rows, { newline: "\n" })], `${stem}-volatility.csv`);
  }

  #restart(): AbortSignal {
    this.cancel();
    return this.#running.signal;
  }

  #load(source: Source): Loaded {
    this.#source = source;
    return { name: source.name, description: describeSeriesOrBook(source.series).join(" ") };
  }

  #current(): Source {
    if (!this.#source) throw new Error("there is no series yet");
    return this.#source;
  }

  #finished(): { source: Source; data: ReportData } {
    if (!this.#result) throw new Error("there is no result yet");
    return this.#result;
  }

  #run<Result>(work: Pausing<Result>, onProgress?: OnProgress): Promise<Result> {
    let sentAt = -Infinity;
    const onPause = ({ stage, done = 0, total }: Progress): void => {
      if (performance.now() - sentAt < PROGRESS_MILLISECONDS) return;
      sentAt = performance.now();
      onProgress?.(stage[0].toUpperCase() + stage.slice(1), total && done / total);
    };
    return runInSlices(watched(work, { signal: this.#restart(), onPause }));
  }
}
