// One HTML file with no scripts, which loads nothing else.
import { describeAccuracy } from "../filter/accuracy.ts";
import { withoutControls } from "../format.ts";
import { describeSeriesOrBook } from "../risk/describe.ts";
import { answerOf } from "./answer.ts";
import type { ReportData } from "./data.ts";
import { type Content, html, Markup } from "./markup.ts";
import { type Placer, sectionsOf } from "./sections.ts";
import { STYLE, WIDTHS } from "./style.ts";

/** By this the command knows a page that it may replace. */
export const GENERATOR = '<meta name="generator" content="ratvol">';
export const PAPER =
  "Hanzon and Scherrer, “Filtering and estimation in stochastic volatility models with rationally distributed disturbances”";

export const placeAtAllWidths: Placer = (draw) =>
  html`${Object.entries(WIDTHS).map(
    ([name, width]) => html`<figure class="${name}">${new Markup(draw({ width }))}</figure>\n`,
  )}`;

export function pageOf(title: string, subtitle: string, main: Content, footer: string): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
${new Markup(GENERATOR)}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${withoutControls(title)}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<header><h1>${withoutControls(title)}</h1><p>${subtitle}</p></header>
<main>
${main}</main>
<footer><p>${footer}</p></footer>
</body>
</html>
`.text;
}

export function reportOf(data: ReportData, title: string): string {
  const { series, filter, rows } = data;
  const footer = `Made by ratvol, with the filter of ${PAPER}. Engine ${filter.engine}: ${describeAccuracy(filter.engine, rows)}.`;
  return pageOf(
    title,
    describeSeriesOrBook(series).join(" "),
    [answerOf(data), sectionsOf(data, placeAtAllWidths)],
    footer,
  );
}
