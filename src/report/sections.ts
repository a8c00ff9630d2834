// The parts of a report. The demo shows the same ones.
import { describeMethod, parameterCells, remarksOn } from "../estimate/format-fit.ts";
import { stepCells, sumCells } from "../forecast/describe.ts";
import { counted, percentOf, pValue, rounded } from "../format.ts";
import { feedbackOf, shownParameters } from "../model/model.ts";
import { PARAMETERS } from "../model/parameters.ts";
import { plotAbsReturns } from "../plot/abs-returns.ts";
import { plotAutocorrelations } from "../plot/autocorrelations.ts";
import { plotDensities } from "../plot/densities.ts";
import { plotForecast } from "../plot/forecast.ts";
import type { PlotOptions } from "../plot/options.ts";
import { plotResiduals } from "../plot/residuals.ts";
import { plotValueAtRisk } from "../plot/value-at-risk.ts";
import { plotVolatility } from "../plot/volatility.ts";
import type { ReportData } from "./data.ts";
import { type Content, html, type Markup, table } from "./markup.ts";

/** Puts a figure on the page, at one width or at several. */
export type Placer = (draw: (options: PlotOptions) => string) => Markup;

const MAX_STEP_ROWS = 10;
const SIGNIFICANT = 0.05;

function section(heading: string, ...contents: Content[]): Markup {
  return html`<section>\n<h2>${heading}</h2>\n${contents}\n</section>\n`;
}

function keyFigures({ series, latest, forecast }: ReportData): Markup {
  const size = (value: number): string =>
    value === Infinity ? "infinite" : `${rounded(value, 3)}${series.unit ?? ""}`;
  const card = (label: Content, value: number, remark: string): Markup =>
    html`<div><dt>${label}</dt><dd><b>${size(value)}</b>${remark}</dd></div>`;
  const [next] = forecast.rows;
  const band = `${percentOf(latest.band)} band ${size(latest.volatilityLower)} to ${size(latest.volatilityUpper)}`;
  return html`<dl class="figures">${[
    card(
      latest.date ? html`Volatility on <time>${latest.date}</time>` : "Latest volatility",
      latest.volatility,
      `per period; ${band}`,
    ),
    latest.annualizedVolatility !== null &&
      card("Annualized", latest.annualizedVolatility, `at ${series.periodsPerYear} periods a year`),
    card(`${percentOf(forecast.level)} value at risk`, next.valueAtRisk, "a loss in the next period"),
    card("Expected shortfall", next.expectedShortfall, "the mean loss beyond that"),
  ]}</dl>\n`;
}

function warningList({ warnings }: ReportData): Content {
  const items = warnings.map((warning) => html`<li>${warning}</li>`);
  return items.length > 0 && html`<section class="warnings"><h2>Warnings</h2><ul>${items}</ul></section>\n`;
}

function forecastSection({ series, rows, forecast }: ReportData, place: Placer): Markup {
  const { horizon, simulation } = forecast;
  const stride = Math.ceil(horizon / MAX_STEP_ROWS);
  const steps = stepCells(forecast).filter((_, h) => h <= 1 || h === horizon || h % stride === 0);
  const unit = series.unit ? `, in ${series.unit}` : "";
  const past = { returns: series.returns, volatilities: rows.map((row) => row.volatility) };
  return section(
    "Forecast",
    place((options) =>
      plotForecast(forecast, { ...options, ...past, title: `The next ${counted(horizon, "period")}` }),
    ),
    table(`Each period's own return${unit}. Losses are positive.`, steps),
    simulation && [
      table(`The sum of the ${horizon} returns${unit}`, [["measure", "value"], ...sumCells(forecast)]),
      html`<p>After ± comes the standard error of a simulation with ${counted(simulation.paths, "path")}.</p>`,
    ],
  );
}

function describeRecord({ forecast: { level }, scores, fit }: ReportData): string[] {
  const { violations, expectedViolations, kupiec, independence } = scores;
  const tendency = violations > expectedViolations ? "understates" : "overstates";
  const conclusion = kupiec.pValue < SIGNIFICANT ? `so the model ${tendency} this risk` : "which chance can explain";
  return [
    `Losses went beyond the ${percentOf(level)} value at risk ${counted(violations, "time")}, against ${expectedViolations.toFixed(1)} expected`,
    expectedViolations < 1
      ? ". The series is too short to test that."
      : `, ${conclusion} (Kupiec's p ${pValue(kupiec)}). The test for runs of violations has p ${pValue(independence)}.`,
    " Each limit uses only earlier returns, but this is no test out of sample",
    fit ? " for the returns that the model was fitted to." : " if the parameters came from these returns.",
  ];
}

function riskSection(data: ReportData, place: Placer): Markup {
  const limits = data.rows.map((row) => row.valueAtRisk);
  const own = { level: data.forecast.level, title: "Returns and their limits" };
  return section(
    "Value at risk",
    place((options) => plotValueAtRisk(data.series.returns, limits, { ...options, ...own })),
    html`<p>${describeRecord(data)}</p>`,
  );
}

function modelSection({ model, fit, filter }: ReportData): Markup {
  const meaning = html`<p>A hidden state drives the volatility. <var>a</var> is its persistence, <var>sigma</var> the
size of its shocks, and <var>psi</var> a typical volatility. The lower <var>dofU</var>, the heavier the returns' tails.
${feedbackOf(model).map((name) => html` <var>${name}</var> is the ${PARAMETERS[name].help}.`)}</p>`;
  const [parameters, remarks] = fit
    ? [table(describeMethod(fit), parameterCells(fit)), remarksOn(fit)]
    : [
        table("Model, as given", [["parameter", "value"], ...shownParameters(model)]),
        [`log-likelihood ${filter.logLikelihood.toFixed(2)}`],
      ];
  return section(
    "Model",
    meaning,
    parameters,
    remarks.map((remark) => html`<p>${remark}</p>`),
  );
}

function checksSection({ series, model, rows, diagnostics }: ReportData, place: Placer): Markup {
  const forecasts = place((options) => plotAbsReturns(series.returns, { rows }, { ...options, mean: model.mean }));
  if (!diagnostics) return section("Checks", forecasts, html`<p>The series is too short for tests.</p>`);
  const { residualMean, residualVariance, ljungBox, lags } = diagnostics;
  return section(
    "Checks",
    forecasts,
    place((options) => plotAutocorrelations(diagnostics, options)),
    place((options) => plotResiduals(diagnostics, options)),
    table(`The normal residuals, with Ljung-Box tests of ${counted(lags, "lag")}`, [
      ["check", "found", "if the model is right"],
      ["mean", residualMean.toFixed(3), "about 0"],
      ["variance", residualVariance.toFixed(3), "about 1"],
      ["p for direction", pValue(ljungBox.residuals), `seldom below ${SIGNIFICANT}`],
      ["p for clustering", pValue(ljungBox.squares), `seldom below ${SIGNIFICANT}`],
    ]),
  );
}

function densitySection({ series: { returns }, densities }: ReportData, place: Placer): Content {
  if (densities.length < 2) return undefined;
  const stride = densities[1].index;
  const rows = returns.map((_, t) => densities[Math.floor(t / stride)]);
  return section(
    "The hidden state",
    place((options) => plotDensities({ rows }, options)),
  );
}

/** The demo shows the volatility elsewhere, beside its sliders. */
export function sectionsOf(data: ReportData, placeAny: Placer, withVolatility: boolean = true): Markup {
  const { series, rows, latest } = data;
  const place: Placer = (draw) => placeAny((options) => draw({ ...options, dates: series.dates, unit: series.unit }));
  const title = "Given the returns up to each period";
  return html`${[
    keyFigures(data),
    warningList(data),
    withVolatility &&
      section(
        "Volatility",
        place((options) => plotVolatility({ rows }, { ...options, band: latest.band, title })),
      ),
    forecastSection(data, place),
    riskSection(data, place),
    modelSection(data),
    checksSection(data, place),
    densitySection(data, place),
  ]}`;
}
