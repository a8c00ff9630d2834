// The top of a report: the figures that people act on, and every reason to doubt them.
import { periodOf } from "../dates.ts";
import { sumOfOne } from "../forecast/sum.ts";
import { percentOf, rounded } from "../format.ts";
import { isBook } from "../risk/book.ts";
import { bookHeadline, contributionCells, headline, money } from "../risk/describe.ts";
import { bookLossOf, lossOf } from "../risk/loss.ts";
import { checksOf } from "./checks.ts";
import type { ReportData } from "./data.ts";
import { type Content, html, type Markup, table } from "./markup.ts";

const MAX_POSITION_ROWS = 15;

function sizeIn({ unit = "" }: { unit?: string | undefined }, value: number): string {
  return value === Infinity ? "infinite" : `${rounded(value, 3)}${unit}`;
}

function card(label: Content, figure: string, remark: string): Markup {
  return html`<div><dt>${label}</dt><dd><b>${figure}</b>${remark}</dd></div>`;
}

/** A line would otherwise break at the date's hyphens. */
function withWholeDate(sentence: string, date: string | null): Content {
  return date === null ? sentence : sentence.split(date).map((part, k) => [k > 0 && html`<time>${date}</time>`, part]);
}

function keyFigures({ series, latest, forecast }: ReportData): Markup {
  const period = periodOf(series.dates);
  const size = (value: number): string => sizeIn(series, value);
  const next = { ...forecast, horizon: 1, sum: sumOfOne(forecast.rows[0]) };
  const { valueAtRisk, expectedShortfall } = next.rows[0];
  const book = isBook(series) ? series : undefined;
  const loss = (value: number): string => (book ? money((value * book.gross) / 100, book.gross) : size(value));
  const ofBook = book && bookLossOf(next, book);
  const sentence = ofBook
    ? bookHeadline(ofBook, book)
    : headline(lossOf(next, 1), "this series", size(valueAtRisk), series.dates);
  const band = `${percentOf(latest.band)} band ${size(latest.volatilityLower)} to ${size(latest.volatilityUpper)}`;
  const cards = [
    card(`${percentOf(forecast.level)} value at risk`, loss(valueAtRisk), `a loss in the next ${period}`),
    card("Expected shortfall", loss(expectedShortfall), "the mean loss beyond that"),
    card(
      latest.date ? html`Volatility on <time>${latest.date}</time>` : "Latest volatility",
      size(latest.volatility),
      `per ${period}; ${band}`,
    ),
    latest.annualizedVolatility !== null &&
      card("Annualized", size(latest.annualizedVolatility), `at ${series.periodsPerYear} ${period}s a year`),
  ];
  const positions =
    ofBook &&
    ofBook.positions.length > 1 &&
    table(
      "Each position's part in the value at risk. That of a hedge is negative.",
      contributionCells(ofBook, MAX_POSITION_ROWS),
    );
  return html`<p class="headline">${withWholeDate(sentence, latest.date)}</p>\n<dl class="figures">${cards}</dl>\n${positions}`;
}

function box(kind: string, heading: string, items: readonly Content[], ending?: Content): Content {
  const list = items.map((item) => html`<li>${item}</li>`);
  return list.length > 0 && html`<section class="box ${kind}"><h2>${heading}</h2><ul>${list}</ul>${ending}</section>\n`;
}

function failures(data: ReportData): Content {
  const checks = checksOf(data);
  const tested = Object.values(checks)
    .flat()
    .filter(({ outcome }) => outcome !== "untested");
  const failed = tested.filter(({ outcome }) => outcome === "fails");
  if (failed.length === 0)
    return tested.length > 0 && html`<p class="box passed">All ${tested.length} checks below pass.</p>\n`;
  const items = failed.map((check) => [check.verdict, checks.valueAtRisk.includes(check) && ` ${check.evidence}`]);
  const isPlain = data.fit !== undefined && data.fit.preset !== "auto";
  const advice = isPlain && html`<p>The whole model, <code>--preset auto</code>, usually forecasts better.</p>`;
  return box(
    "failures",
    `${failed.length} of ${tested.length} checks ${failed.length === 1 ? "fails" : "fail"}`,
    items,
    advice,
  );
}

export function answerOf(data: ReportData): Markup {
  const notes = data.notes.map((note) => html`<p class="note">${note}</p>\n`);
  return html`${[keyFigures(data), failures(data), box("warnings", "Warnings", data.warnings), notes]}`;
}
