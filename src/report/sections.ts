// The parts of a report below its answer. The demo shows the same ones.
import { labelOf } from "../analysis/analysis.ts";
import { ABOUT_LEADS, scoreCells } from "../backtest/describe.ts";
import type { Backtest } from "../backtest/types.ts";
import { periodOf } from "../dates.ts";
import {
  describeMethod,
  describePosterior,
  parameterCells,
  posteriorCells,
  remarksOn,
} from "../estimate/format-fit.ts";
import { stepCells, sumCells } from "../forecast/describe.ts";
import type { ForecastFigures } from "../forecast/types.ts";
import { counted, percentOf, rounded } from "../format.ts";
import { matters, shownParameters } from "../model/model.ts";
import { PARAMETER_NAMES, PARAMETERS, type ParameterName } from "../model/parameters.ts";
import { plotAbsReturns } from "../plot/abs-returns.ts";
import { plotAutocorrelations } from "../plot/autocorrelations.ts";
import { plotDensities } from "../plot/densities.ts";
import { plotForecast } from "../plot/forecast.ts";
import type { PlotOptions } from "../plot/options.ts";
import { plotPosterior } from "../plot/posterior.ts";
import { plotResiduals } from "../plot/residuals.ts";
import { plotValueAtRisk } from "../plot/value-at-risk.ts";
import { plotVolatility } from "../plot/volatility.ts";
import { isBook } from "../risk/book.ts";
import { money } from "../risk/describe.ts";
import { type Check, type Checks, checksOf, SIGNIFICANT } from "./checks.ts";
import type { ReportData } from "./data.ts";
import { type Content, html, type Markup, table } from "./markup.ts";

/** Puts a figure on the page, at one width or at several. */
export type Placer = (draw: (options: PlotOptions) => string) => Markup;

const MAX_STEP_ROWS = 10;
const OUTCOMES = { passes: "Passes", fails: "Fails", untested: "Untested" };
const FIGURES = ["standardDeviation", "valueAtRisk", "expectedShortfall"] as const;

function section(heading: string, ...contents: Content[]): Markup {
  return html`<section>\n<h2>${heading}</h2>\n${contents}\n</section>\n`;
}

function verdicts(checks: readonly Check[]): Content {
  const item = ({ outcome, verdict, evidence }: Check): Markup =>
    html`<li class="${outcome}"><b>${OUTCOMES[outcome]}</b> <span>${verdict} <small>${evidence}</small></span></li>`;
  return checks.length > 0 && html`<ul class="checks">${checks.map(item)}</ul>\n`;
}

function describeSimulation({ rows, sum }: ForecastFigures, paths: number): string {
  const shares = [...rows, sum].flatMap((row) =>
    FIGURES.map((name) => (row.standardErrors?.[name] ?? 0) / Math.abs(row[name] ?? Infinity)),
  );
  const worst = shares.filter(Number.isFinite).reduce((a, b) => Math.max(a, b), 0);
  const subject = rows.some((row) => row.standardErrors)
    ? "The sum, and each step after the first, come"
    : "The sum comes";
  const error = worst > 0 ? ` No standard error is above ${rounded(100 * worst, 2)}% of its figure.` : "";
  return `${subject} from ${counted(paths, "simulated path")}.${error}`;
}

function forecastSection({ series, rows, forecast }: ReportData, place: Placer): Markup {
  const { horizon, simulation, sum, draws } = forecast;
  const period = periodOf(series.dates);
  const withoutErrors = {
    ...forecast,
    rows: forecast.rows.map((row) => ({ ...row, standardErrors: null })),
    sum: { ...sum, standardErrors: null },
  };
  const stride = Math.ceil(horizon / MAX_STEP_ROWS);
  const [header, ...steps] = stepCells(withoutErrors).filter((_, h) => h <= 1 || h === horizon || h % stride === 0);
  const unit = series.unit ? `, in ${series.unit}` : "";
  const inMoney = (value: number | null): string[] =>
    isBook(series) ? [value === null ? "unknown" : money((value * series.gross) / 100, series.gross)] : [];
  const past = { returns: series.returns, volatilities: rows.map((row) => row.volatility) };
  const title = `The next ${horizon === 1 ? period : counted(horizon, period)}`;
  return section(
    "Forecast",
    place((options) => plotForecast(forecast, { ...options, ...past, title })),
    table(`Each ${period}'s own return${unit}. Losses are positive.`, [header.with(0, period), ...steps]),
    simulation && [
      table(`The sum over the ${counted(horizon, period)}${unit}`, [
        ["measure", "value", ...(isBook(series) ? ["in money"] : [])],
        ...sumCells(withoutErrors).map((cells, k) => [...cells, ...inMoney(sum[FIGURES[k]])]),
      ]),
      html`<p class="note">${describeSimulation(forecast, simulation.paths)}</p>`,
    ],
    draws !== undefined && html`<p>The forecast is averaged over ${counted(draws, "draw")} from the posterior.</p>`,
  );
}

function describeCalibration({ calibration, forecast }: ReportData): Content {
  return (
    calibration > 0 &&
    html`<p>The risk figures are calibrated: a factor on them rises after each violation and sinks between, at a rate of
${calibration}. It now stands at ${forecast.calibrationFactor.toFixed(3)}. That brings the number of violations near its
level almost by construction, so that check says little for the model itself.</p>`
  );
}

function recordSection(data: ReportData, record: Backtest, checks: Checks, place: Placer): Markup {
  const { series } = data;
  const { window, rows, refits, level, warnings } = record;
  const returns = series.returns.slice(window);
  const limits = rows.map((row) => row.ratvol.valueAtRisk);
  const own = { level, dates: series.dates?.slice(window), title: "Returns and their limits, out of sample" };
  const from = series.dates ? labelOf(series)(window) : `number ${(window + 1).toLocaleString("en-US")}`;
  const fitted = refits.length === 1 ? "once" : `${refits.length} times`;
  return section(
    "The record out of sample",
    html`<p>This kind of model and its baselines forecast the ${counted(rows.length, "return")} from ${from} on. Each was
fitted ${fitted}, to earlier returns alone.</p>`,
    place((options) => plotValueAtRisk(returns, limits, { ...options, ...own })),
    verdicts(checks.valueAtRisk),
    describeCalibration(data),
    table("The scores, beside the baselines", scoreCells(record)),
    [ABOUT_LEADS, ...warnings].map((remark) => html`<p class="note">${remark}</p>`),
  );
}

function inSampleSection(data: ReportData, reason: string, checks: Checks, place: Placer): Markup {
  const { series, inSample, forecast, fit } = data;
  const own = { level: forecast.level, title: "Returns and their limits" };
  const condition = fit ? "since the model was fitted to these returns" : "if the parameters came from these returns";
  return section(
    "Value at risk",
    html`<p>${reason}${inSample && ` Each limit below uses only earlier returns, but it looks better than it is ${condition}.`}</p>`,
    inSample && place((options) => plotValueAtRisk(series.returns, inSample.limits, { ...options, ...own })),
    verdicts(checks.valueAtRisk),
    describeCalibration(data),
  );
}

/** The parameter's help, without its range. */
function meaningOf(name: ParameterName, period: string): string {
  return PARAMETERS[name].help
    .replace(/, (positive|between -1 and 1|of the same parity)/, "")
    .replace("period", period);
}

function modelSection({ series, model, fit, filter }: ReportData, place: Placer): Markup {
  const period = periodOf(series.dates);
  const cells = fit ? parameterCells(fit) : [["parameter", "value"], ...shownParameters(model)];
  const unlisted = (name: string): boolean => !cells.some(([own]) => own === name);
  const meanings = PARAMETER_NAMES.filter((name) => matters(model, name) || !unlisted(name)).map(
    (name) =>
      html`<dt><var>${name}</var>${unlisted(name) && ` = ${model[name]}`}</dt><dd>${meaningOf(name, period)}</dd>`,
  );
  const remarks = fit ? remarksOn(fit, period) : [`log-likelihood ${filter.logLikelihood.toFixed(2)}`];
  return section(
    "Model",
    html`<p>A hidden state drives the volatility, and the filter follows it from one return to the next.</p>`,
    table(fit ? describeMethod(fit) : "Model, as given", cells),
    remarks.map((remark) => html`<p class="note">${remark}</p>`),
    html`<dl class="meanings">${meanings}</dl>`,
    fit?.posterior && [
      table(describePosterior(fit.posterior), posteriorCells(fit.posterior)),
      place((options) => plotPosterior(fit, options)),
    ],
  );
}

function checksSection({ series, rows, diagnostics }: ReportData, checks: Checks, place: Placer): Markup {
  const centres = rows.map((row) => row.centre);
  const forecasts = place((options) => plotAbsReturns(series.returns, { rows }, { ...options, centres }));
  if (!diagnostics) return section("Checks", forecasts, html`<p>The series is too short for tests.</p>`);
  return section(
    "Checks",
    html`<p>These are in sample. A test fails where its p is below ${SIGNIFICANT}, as each would for a right model
${percentOf(SIGNIFICANT)} of the time. A long series shows up even small faults.</p>`,
    forecasts,
    place((options) => plotAutocorrelations(diagnostics, options)),
    verdicts(checks.autocorrelations),
    place((options) => plotResiduals(diagnostics, options)),
    verdicts(checks.residuals),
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
  const { series, rows, latest, record } = data;
  const place: Placer = (draw) => placeAny((options) => draw({ ...options, dates: series.dates, unit: series.unit }));
  const title = `Given the returns up to each ${periodOf(series.dates)}`;
  const checks = checksOf(data);
  return html`${[
    withVolatility &&
      section(
        "Volatility",
        place((options) => plotVolatility({ rows }, { ...options, band: latest.band, title })),
      ),
    forecastSection(data, place),
    typeof record === "string"
      ? inSampleSection(data, record, checks, place)
      : recordSection(data, record, checks, place),
    modelSection(data, place),
    checksSection(data, checks, place),
    densitySection(data, place),
  ]}`;
}
