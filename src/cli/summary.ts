// `ratvol FILE`: the model, the latest volatility and the next return's forecast.
import { checkProbability } from "../checks.ts";
import { accuracyOf, describeAccuracy } from "../filter/accuracy.ts";
import type { FilterStep, NextStep } from "../filter/types.ts";
import { outlookOf } from "../forecast/forecast.ts";
import { type Latest, latestOf } from "../forecast/latest.ts";
import { checkLevel } from "../forecast/return-distribution.ts";
import type { Risk } from "../forecast/types.ts";
import { percentOf, rounded } from "../format.ts";
import { describeSeries } from "../io/describe.ts";
import { type Analysis, analyze, type CommonKeys, commonKeys, type Plan, saveIfAsked, update } from "./analysis.ts";
import { describeModel, line } from "./describe.ts";
import type { ForecastFlags } from "./flags.ts";
import { printJson, printLines, printWarnings } from "./output.ts";

const NO_MOMENT = "the model's tails are too heavy for it to exist";

export const SUMMARY_PLAN: Plan<FilterStep> = { step: update, choosesLeverage: true };

interface Summary extends CommonKeys, ReturnType<typeof accuracyOf> {
  readonly leverageBicGain: number | null;
  readonly latest: Latest;
  readonly nextStep: NextStep;
  readonly risk: Risk & { readonly level: number };
}

export function summaryResult(analysis: Analysis<FilterStep>, flags: ForecastFlags): Summary {
  const { series, filter, fit, steps } = analysis;
  const { rows, level } = outlookOf(filter, { level: flags.level });
  return {
    ...commonKeys(analysis),
    ...accuracyOf(steps),
    leverageBicGain: fit?.leverageBicGain ?? null,
    latest: latestOf(filter, series, checkProbability("band", flags.band)),
    nextStep: filter.nextStep,
    risk: { level, valueAtRisk: rows[0].valueAtRisk, expectedShortfall: rows[0].expectedShortfall },
  };
}

function describeOutlook({ series, filter, steps }: Analysis<FilterStep>, { latest, risk }: Summary): string[] {
  const size = (value: number): string => `${rounded(value, 3)}${series.unit ?? ""}`;
  const moment = (label: string, value: number, remark: string = value === Infinity ? NO_MOMENT : ""): string =>
    line(label, value === Infinity ? "infinite" : size(value), remark);
  const band = `${percentOf(latest.band)} band ${size(latest.volatilityLower)} to ${size(latest.volatilityUpper)}`;
  const annualized = latest.annualizedVolatility;
  return [
    latest.date ? `Volatility on ${latest.date}` : "Volatility at the last return",
    moment("per period", latest.volatility, band),
    ...(annualized === null ? [] : [moment("annualized", annualized, `at ${series.periodsPerYear} periods a year`)]),
    "",
    latest.date ? `Forecast for the first return after ${latest.date}` : "Forecast for the next return",
    moment("volatility", filter.nextStep.volatility),
    moment("expected abs. return", filter.nextStep.expectedAbsReturn),
    moment("standard deviation", filter.nextStep.standardDeviation),
    moment(`${percentOf(risk.level)} value at risk`, risk.valueAtRisk),
    moment("expected shortfall", risk.expectedShortfall),
    "",
    `Filter: ${describeAccuracy(filter.engine, steps)}, backend ${filter.backend}`,
  ];
}

export async function runSummary(file: string, flags: ForecastFlags): Promise<void> {
  checkProbability("band", flags.band);
  checkLevel(flags.level);
  const analysis = await analyze(file, flags, SUMMARY_PLAN);
  const summary = summaryResult(analysis, flags);
  const outlook = describeOutlook(analysis, summary);
  if (flags.json) await printJson(summary);
  else await printLines([describeSeries(analysis.series), "", ...describeModel(analysis), "", ...outlook]);
  printWarnings(analysis.warnings);
  await saveIfAsked(analysis, flags);
}
