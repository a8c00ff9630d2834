// The demo's work, all of which runs in the Worker.
import Papa from "papaparse";
import { conclude, estimate } from "../src/estimate/estimate.ts";
import { fitAsync } from "../src/estimate/fit.ts";
import { type Pausing, runInSlices, runToEnd, watched } from "../src/estimate/pausing.ts";
import type { Fit } from "../src/estimate/types.ts";
import type { FilterOptions } from "../src/filter/types.ts";
import { VolatilityFilter } from "../src/filter/volatility-filter.ts";
import { describeSeries } from "../src/io/describe.ts";
import { readSeriesAsync } from "../src/io/series.ts";
import type { ReadOptions } from "../src/io/types.ts";
import { PAPER_YEN, type SvModel, type SvParameters, svModel } from "../src/model/model.ts";
import { plotDensity, plotVolatility } from "../src/plot/index.ts";
import { html, Markup } from "../src/report/markup.ts";
import { reportOf } from "../src/report/page.ts";
import { sectionsOf } from "../src/report/sections.ts";
import { type ReportSeries, type Survey, Surveyor } from "../src/report/survey.ts";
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

interface Data {
  readonly name: string;
  readonly series: ReportSeries;
  /** Those of a simulation. */
  readonly states?: readonly number[];
  fit?: Fit;
}

const SIMULATED_LENGTH = 1000;
const PROGRESS_MILLISECONDS = 100;

function throttled(onProgress: OnProgress): OnProgress {
  let sentAt = -Infinity;
  return (stage, share) => {
    if (performance.now() - sentAt < PROGRESS_MILLISECONDS) return;
    sentAt = performance.now();
    onProgress(stage, share);
  };
}

function labelOf({ dates }: ReportSeries, step: number): string {
  return dates?.[step] ?? `period ${step + 1}`;
}

/** Each piece of long work stops the one before it. */
export class Session {
  #data: Data | undefined;
  /** The last finished survey, with its own data: another file may have come since. */
  #result: { data: Data; survey: Survey } | undefined;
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
    const [data, signal, tell] = [this.#current(), this.#restart(), throttled(onProgress)];
    data.fit ??= await fitAsync(data.series.returns, {
      leverage: "auto",
      signal,
      onProgress: ({ stage }) => tell(`Fitting: ${stage}`),
    });
    return data.fit.model;
  }

  /** On the grid, which is quick enough to follow a slider. */
  async preview(model: SvParameters, width: number): Promise<Overview> {
    const { series } = this.#current();
    const rows: { volatility: number }[] = [];
    const { logLikelihood } = await this.#pass(model, { engine: "grid" }, (filter, y) => rows.push(filter.update(y)));
    return { logLikelihood, figure: plotVolatility({ rows }, { width, dates: series.dates, unit: series.unit }) };
  }

  async survey(model: SvParameters, onProgress: OnProgress): Promise<void> {
    const [data, tell] = [this.#current(), throttled(onProgress)];
    const surveyor = new Surveyor(data.series, {});
    const filter = await this.#pass(model, {}, (filter, y) => {
      tell("Filtering", filter.steps / data.series.returns.length);
      surveyor.step(filter, y);
    });
    onProgress("Forecasting");
    this.#result = { data, survey: surveyor.conclude(filter, data.fit) };
  }

  /** The model of the last result, if that is about the series in hand. */
  settledModel(): SvModel | undefined {
    return this.#result?.data === this.#data ? this.#result?.survey.model : undefined;
  }

  draw(width: number): Overview & { sections: string; densities: number; backend: string } {
    const { survey } = this.#finished();
    const { series, filter, rows, latest } = survey;
    return {
      logLikelihood: filter.logLikelihood,
      figure: plotVolatility({ rows }, { width, dates: series.dates, unit: series.unit, band: latest.band }),
      sections: sectionsOf(survey, (draw) => html`<figure>${new Markup(draw({ width }))}</figure>`, false).text,
      densities: survey.densities.length,
      backend: filter.backend,
    };
  }

  drawDensity(place: number, width: number): { label: string; figure: string } {
    const { data, survey } = this.#finished();
    const step = survey.densities[Math.min(place, survey.densities.length - 1)];
    return {
      label: labelOf(data.series, step.index),
      figure: plotDensity(step, { width, state: data.states?.[step.index] }),
    };
  }

  download(kind: Download): File {
    const { data, survey } = this.#finished();
    const { dates, returns } = data.series;
    const stem = data.name.replace(/\.\w+$/, "");
    if (kind === "report") return new File([reportOf(survey, `Volatility of ${data.name}`)], `${stem}-report.html`);
    if (kind === "model") {
      // A fit that holds every parameter, so that the command's --model takes a moved model too.
      const fit = survey.fit ?? conclude(runToEnd(estimate(returns, survey.model, () => {})), survey.filter);
      return new File([JSON.stringify(fit, null, 2)], `${stem}-model.json`);
    }
    const rows = survey.rows.map((row, t) => ({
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

  #load(data: Data): Loaded {
    this.#data = data;
    return { name: data.name, description: describeSeries(data.series) };
  }

  #current(): Data {
    if (!this.#data) throw new Error("there is no series yet");
    return this.#data;
  }

  #finished(): { data: Data; survey: Survey } {
    if (!this.#result) throw new Error("there is no result yet");
    return this.#result;
  }

  async #pass(
    model: SvParameters,
    options: FilterOptions,
    step: (filter: VolatilityFilter, y: number) => void,
  ): Promise<VolatilityFilter> {
    const { series } = this.#current();
    const filter = new VolatilityFilter(svModel(model), options, (t) => labelOf(series, t));
    function* steps(): Pausing<VolatilityFilter> {
      for (const y of series.returns) yield void step(filter, y);
      return filter;
    }
    return runInSlices(watched(steps(), this.#restart()));
  }
}
