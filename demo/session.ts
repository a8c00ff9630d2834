// The demo's work, all of which runs in the Worker.
import Papa from "papaparse";
import { analyze, type KnownSeries } from "../src/analysis/analysis.ts";
import { optionsOfFit, planOf } from "../src/analysis/plan.ts";
import type { Fit } from "../src/estimate/types.ts";
import { keepNothing, keepRow } from "../src/filter/run.ts";
import { describeSeries } from "../src/io/describe.ts";
import { readSeriesAsync } from "../src/io/series.ts";
import type { ReadOptions } from "../src/io/types.ts";
import { PAPER_YEN, type SvModel, type SvParameters } from "../src/model/model.ts";
import { type Pausing, type Progress, runInSlices, runToEnd, watched } from "../src/pausing.ts";
import { plotDensity, plotVolatility } from "../src/plot/index.ts";
import { gatherReport, type ReportData } from "../src/report/data.ts";
import { html, Markup } from "../src/report/markup.ts";
import { reportOf } from "../src/report/page.ts";
import { sectionsOf } from "../src/report/sections.ts";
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
  /** Those of a simulation. */
  readonly states?: readonly number[];
  fit?: Fit;
}

const SIMULATED_LENGTH = 1000;
const PROGRESS_MILLISECONDS = 100;

function labelOf({ dates }: KnownSeries, step: number): string {
  return dates?.[step] ?? `period ${step + 1}`;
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

  async open(file: File, options: ReadOptions): Promise<Loaded> {
    const signal = this.#restart();
    const series = await readSeriesAsync(await file.arrayBuffer(), options);
    signal.throwIfAborted();
    return this.#load({ name: file.name, series });
  }

  simulate(): Loaded {
    this.cancel();
    const { returns, states, seed } = simulate(PAPER_YEN, { length: SIMULATED_LENGTH });
    return this.#load({ name: `The paper's yen model, seed ${seed}`, series: { returns, unit: "%" }, states });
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
    this.#result = {
      source,
      data: await this.#run(
        gatherReport(source.series, planOf(optionsOfFit({ ...source.fit, model })), {}, source.fit),
        onProgress,
      ),
    };
  }

  /** The model of the last result, if that is about the series in hand. */
  settledModel(): SvModel | undefined {
    return this.#result?.source === this.#source ? this.#result?.data.model : undefined;
  }

  draw(width: number): Overview & { sections: string; densities: number; backend: string } {
    const { data } = this.#finished();
    const { series, filter, rows, latest } = data;
    return {
      logLikelihood: filter.logLikelihood,
      figure: plotVolatility({ rows }, { width, dates: series.dates, unit: series.unit, band: latest.band }),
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
    if (kind === "report") return new File([reportOf(data, `Volatility of ${source.name}`)], `${stem}-report.html`);
    if (kind === "model") {
      // A fit that holds every parameter, so that the command's --model takes a moved model too.
      const fit =
        data.fit ??
        runToEnd(
          analyze(
            data.series,
            planOf(optionsOfFit({ ...source.fit, model: data.model }), { alwaysFits: true }),
            keepNothing,
          ),
        ).fit;
      return new File([JSON.stringify(fit, null, 2)], `${stem}-model.json`);
    }
    const rows = data.rows.map((row, t) => ({
      ...(dates && { date: dates[t] }),
      return: Number.isNaN(returns[t]) ? null : returns[t],
      ...row,
    }));
    return new File([Papa.unparse(rows, { newline: "\n" })], `${stem}-volatility.csv`);
  }

  #restart(): AbortSignal {
    this.cancel();
    return this.#running.signal;
  }

  #load(source: Source): Loaded {
    this.#source = source;
    return { name: source.name, description: describeSeries(source.series) };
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
