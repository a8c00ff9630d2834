// `ratvol risk`: how much a book can lose, on one screen.
import { type Analysis, analyze, forecastOf } from "../analysis/analysis.ts";
import { describeMethod } from "../estimate/format-fit.ts";
import type { Fit } from "../estimate/types.ts";
import { keepNothing } from "../filter/run.ts";
import { checkHorizon } from "../forecast/options.ts";
import type { Risk } from "../forecast/types.ts";
import { counted, percentOf, rounded } from "../format.ts";
import { describeSeries } from "../io/describe.ts";
import type { Series } from "../io/types.ts";
import { isBook } from "../risk/book.ts";
import { bookHeadline, contributionCells, describeBook, headline, money } from "../risk/describe.ts";
import { bookLossOf, lossOf } from "../risk/loss.ts";
import { fitOfBook } from "../risk/saved.ts";
import type { Book, BookLoss, Loss } from "../risk/types.ts";
import { planFrom, withWarnings } from "./analysis.ts";
import { loadSeriesOrBook } from "./book.ts";
import type { BookFlags } from "./book-flags.ts";
import { describeCalibration, printRemarks, table } from "./describe.ts";
import type { ForecastFlags } from "./flags.ts";
import { commonKeys } from "./keys.ts";
import { printCsv, printJson, printLines, printNote } from "./output.ts";
import { runWithProgress } from "./progress.ts";
import { checkWritable, saveFile } from "./save.ts";

const MAX_POSITION_ROWS = 8;
const MAX_WARNINGS = 5;

/** The figures of every column but the first end in one place. */
function alignedRight(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, k) => Math.max(...rows.map((row) => row[k].length)));
  return table(rows.map((row) => row.map((cell, k) => (k === 0 ? cell : cell.padStart(widths[k])))));
}

function describeFigures(loss: Loss, show: (value: number) => string, gross?: number): string[] {
  const row = (label: string, name: keyof Risk): string[] => [
    label,
    loss[name] === Infinity ? "infinite" : show(loss[name]),
    loss.standardErrors && loss[name] < Infinity ? `± ${show(loss.standardErrors[name])} by simulation` : "",
    gross && loss[name] < Infinity ? `${rounded((100 * loss[name]) / gross, 3)}% of the gross value` : "",
  ];
  const rows = [
    row(`${percentOf(loss.level)} value at risk`, "valueAtRisk"),
    row("expected shortfall", "expectedShortfall"),
  ];
  return alignedRight(rows.map((cells) => cells.filter((_, k) => rows[0][k] !== "")));
}

function describeBookLoss(loss: BookLoss, book: Book): string[] {
  return [
    bookHeadline(loss, book),
    "",
    ...describeFigures(loss, (value) => money(value, book.gross), book.gross),
    "",
    ...(book.positions.length > 1 ? [...alignedRight(contributionCells(loss, MAX_POSITION_ROWS)), ""] : []),
    ...describeBook(book),
  ];
}

function describeSeriesLoss(loss: Loss, series: Series): string[] {
  const show = (value: number): string => `${rounded(value, 3)}${series.unit ?? ""}`;
  const sentence = headline(loss, "this series", show(loss.valueAtRisk), series.dates);
  return [sentence, "", ...describeFigures(loss, show), "", `${describeSeries(series)}.`];
}

function describeBasis({ fit, posterior }: Analysis, { calibrationFactor }: Loss): string[] {
  const steps = [
    posterior && `averaged over ${counted(posterior.draws.length, "draw")} from the posterior`,
    describeCalibration(calibrationFactor),
  ].filter(Boolean);
  return [
    `${fit ? describeMethod(fit) : "Model, as given"}.`,
    ...(steps.length > 0 ? [`The figures are ${steps.join(", and ")}.`] : []),
  ];
}

/** A row for each position, which repeats the book's figures, or one row for a series. */
function csvRows(loss: Loss | BookLoss, after: string | null): object[] {
  const { level, horizon, valueAtRisk, expectedShortfall } = loss;
  const figures = { after, level, horizon, valueAtRisk, expectedShortfall };
  return "positions" in loss ? loss.positions.map((position) => ({ ...position, ...figures })) : [figures];
}

export async function runRisk(files: readonly string[], given: ForecastFlags & BookFlags): Promise<void> {
  const flags = { preset: "auto" as const, ...given };
  checkHorizon(flags, false);
  if (flags.save !== undefined) await checkWritable(flags.save, [...files, flags.book, flags.model]);
  const { planFor } = await planFrom(flags, { alwaysFits: flags.save !== undefined });
  const series = await loadSeriesOrBook(files, flags);
  const filtered = await runWithProgress(analyze(series, planFor(series), keepNothing), flags);
  const forecast = await runWithProgress(forecastOf(filtered, flags), flags);
  const book = isBook(series) ? series : undefined;
  const analysis = withWarnings(filtered, forecast.warnings);
  const loss = book ? bookLossOf(forecast, book) : lossOf(forecast, 1);
  const after = series.dates?.at(-1) ?? null;
  const lines = [
    ...(book ? describeBookLoss(loss as BookLoss, book) : describeSeriesLoss(loss, series)),
    ...describeBasis(analysis, loss),
  ];
  if (flags.json) await printJson({ ...commonKeys(analysis), after, draws: forecast.draws, ...loss });
  else if (flags.csv) {
    printNote(lines[0]);
    await printCsv(csvRows(loss, after));
  } else await printLines(lines);

  // Those on single series, which begin with its name, can run to hundreds.
  const hidden = new Set(analysis.warnings.filter((warning) => warning.startsWith('"')).slice(MAX_WARNINGS));
  printRemarks({ ...analysis, warnings: analysis.warnings.filter((warning) => !hidden.has(warning)) });
  if (hidden.size > 0) printNote(`warning: --json has ${counted(hidden.size, "more warning")} on single series.`);
  if (flags.save !== undefined)
    await saveFile(flags.save, `${JSON.stringify(fitOfBook(analysis.fit as Fit, series), null, 2)}\n`);
}
