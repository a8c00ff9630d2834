// `ratvol FILE`: the model, the latest volatility and the next return's forecast.
import { checkProbability } from "../checks.ts";
import type { FilterStep } from "../filter/types.ts";
import { outlookOf } from "../forecast/forecast.ts";
import { checkLevel } from "../forecast/return-distribution.ts";
import type { Risk } from "../forecast/types.ts";
import { rounded } from "../format.ts";
import { type Analysis, analyze, commonKeys, saveIfAsked, update } from "./analysis.ts";
import { describeModel, describeSeries, line, percentOf } from "./describe.ts";
import type { ForecastFlags } from "./flags.ts";
import { printJson, printLines, printWarnings } from "./output.ts";

const NO_MOMENT = "the model's tails are too heavy for it to exist";

interface Latest {
  readonly date: string | null;
  readonly volatility: number;
  readonly annualizedVolatility: number | null;
  readonly band: number;
  readonly volatilityLower: number;
  readonly volatilityUpper: number;
}

function latestOf({ series, model, filter }: Analysis<FilterStep>, band: number): Latest {
  const volatility = filter.volatility as number;
  const { lower, upper } = filter.volatilityBand(band);
  // Cauchy returns have no variance to add up over a year.
  const periods = model.dofU === 1 ? undefined : series.periodsPerYear;
  return {
    date: series.dates?.at(-1) ?? null,
    volatility,
    annualizedVolatility: periods === undefined ? null : volatility * Math.sqrt(periods),
    band,
    volatilityLower: lower,
    volatilityUpper: upper,
  };
}

/** Over the returns that were filtered now; null if there were none. */
function accuracyOf(steps: readonly FilterStep[]): { meanOrder: number | null; largestErrorBound: number | null } {
  if (steps.length === 0) return { meanOrder: null, largestErrorBound: null };
  return {
    meanOrder: steps.reduce((total, step) => total + step.order, 0) / steps.length,
    largestErrorBound: steps.reduce((largest, step) => Math.max(largest, step.errorBound), 0),
  };
}

function describeAccuracy({ filter, steps }: Analysis<FilterStep>): string {
  const { meanOrder, largestErrorBound } = accuracyOf(steps);
  if (meanOrder === null || largestErrorBound === null) return "no new returns";
  if (filter.engine === "grid") return `a grid of ${meanOrder.toFixed(0)} points on average`;
  return `mean order ${meanOrder.toFixed(1)}, largest error bound ${rounded(100 * largestErrorBound, 3)}%`;
}

function describeOutlook(
  analysis: Analysis<FilterStep>,
  latest: Latest,
  risk: Risk & { level: number },
  unit: string,
): string[] {
  const { series, filter } = analysis;
  const size = (value: number): string => `${rounded(value, 3)}${unit}`;
  const moment = (label: string, value: number, remark: string = value === Infinity ? NO_MOMENT : ""): string =>
    line(label, value === Infinity ? "none" : size(value), remark);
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
    `Filter: ${describeAccuracy(analysis)}, backend ${filter.backend}`,
  ];
}

export async function runSummary(file: string, flags: ForecastFlags): Promise<void> {
  const band = checkProbability("band", flags.band);
  const level = checkLevel(flags.level);
  const analysis = await analyze(file, flags, { step: update, choosesLeverage: true });
  const { valueAtRisk, expectedShortfall } = outlookOf(analysis.filter, { level }).rows[0];
  const risk = { level, valueAtRisk, expectedShortfall };
  const latest = latestOf(analysis, band);
  if (flags.json) {
    await printJson({
      ...commonKeys(analysis),
      ...accuracyOf(analysis.steps),
      leverageBicGain: analysis.fit?.leverageBicGain ?? null,
      latest,
      nextStep: analysis.filter.nextStep,
      risk,
    });
  } else {
    const outlook = describeOutlook(analysis, latest, risk, flags.returns ? "" : "%");
    await printLines([describeSeries(analysis.series), "", ...describeModel(analysis), "", ...outlook]);
  }
  printWarnings(analysis.warnings);
  await saveIfAsked(analysis, flags);
}
