// `ratvol FILE`: the model, the latest volatility and the next return's forecast.
import { type Summary, summaryOf } from "../analysis/summary.ts";
import { periodOf } from "../dates.ts";
import { describeAccuracy } from "../filter/accuracy.ts";
import { keepRow } from "../filter/run.ts";
import type { FilterStep } from "../filter/types.ts";
import { checkHorizon } from "../forecast/options.ts";
import { percentOf, rounded } from "../format.ts";
import { describeSeries } from "../io/describe.ts";
import { analyzeFile, type FileAnalysis, type Recipe, saveIfAsked } from "./analysis.ts";
import { describeCalibration, describeModel, line, printRemarks } from "./describe.ts";
import type { ForecastFlags } from "./flags.ts";
import { type CommonKeys, commonKeys } from "./keys.ts";
import { printJson, printLines } from "./output.ts";

const NO_MOMENT = "the model's tails are too heavy for it to exist";

export const SUMMARY: Recipe<FilterStep> = { collector: () => keepRow, choosesLeverage: true };

export function summaryResult(analysis: FileAnalysis<FilterStep>, flags: ForecastFlags): CommonKeys & Summary {
  return { ...commonKeys(analysis), ...summaryOf(analysis, flags) };
}

function describeLatest({ series, filter, kept }: FileAnalysis<FilterStep>, { latest, risk }: Summary): string[] {
  const size = (value: number): string => `${rounded(value, 3)}${series.unit ?? ""}`;
  const moment = (label: string, value: number, remark: string = value === Infinity ? NO_MOMENT : ""): string =>
    line(label, value === Infinity ? "infinite" : size(value), remark);
  const band = `${percentOf(latest.band)} band ${size(latest.volatilityLower)} to ${size(latest.volatilityUpper)}`;
  const period = periodOf(series.dates);
  const annualized = latest.annualizedVolatility;
  return [
    latest.date ? `Volatility on ${latest.date}` : "Volatility at the last return",
    moment(`per ${period}`, latest.volatility, band),
    ...(annualized === null ? [] : [moment("annualized", annualized, `at ${series.periodsPerYear} ${period}s a year`)]),
    "",
    latest.date ? `Forecast for the first return after ${latest.date}` : "Forecast for the next return",
    moment("volatility", filter.nextStep.volatility),
    moment("expected abs. return", filter.nextStep.expectedAbsReturn),
    moment("standard deviation", filter.nextStep.standardDeviation),
    moment(`${percentOf(risk.level)} value at risk`, risk.valueAtRisk, describeCalibration(risk.calibrationFactor)),
    moment("expected shortfall", risk.expectedShortfall),
    "",
    `Filter: ${describeAccuracy(filter.engine, kept)}, backend ${filter.backend}`,
  ];
}

export async function runSummary(file: string, flags: ForecastFlags): Promise<void> {
  checkHorizon(flags, false);
  const analysis = await analyzeFile(file, flags, SUMMARY);
  const summary = summaryResult(analysis, flags);
  const forecast = describeLatest(analysis, summary);
  if (flags.json) await printJson(summary);
  else await printLines([describeSeries(analysis.series), "", ...describeModel(analysis), "", ...forecast]);
  printRemarks(analysis);
  await saveIfAsked(analysis, flags);
}
