// The few figures of an analysis that most people want.
import { accuracyOf } from "../filter/accuracy.ts";
import type { FilterStep, NextStep } from "../filter/types.ts";
import type { HorizonOptions, Risk } from "../forecast/types.ts";
import { runToEnd } from "../pausing.ts";
import { type Analysis, forecastOf } from "./analysis.ts";

/** The volatility at the last return. */
export interface Latest {
  readonly date: string | null;
  readonly volatility: number;
  readonly annualizedVolatility: number | null;
  readonly band: number;
  readonly volatilityLower: number;
  readonly volatilityUpper: number;
}

export interface Summary extends ReturnType<typeof accuracyOf> {
  readonly leverageBicGain: number | null;
  readonly latest: Latest;
  readonly nextStep: NextStep;
  readonly risk: Risk & { readonly level: number; readonly calibrationFactor: number };
}

export function latestOf({ filter, series }: Analysis, band: number): Latest {
  const volatility = filter.volatility as number;
  const { lower, upper } = filter.volatilityBand(band);
  // Cauchy returns have no variance to add up over a year.
  const periods = filter.model.dofU === 1 ? undefined : series.periodsPerYear;
  return {
    date: series.dates?.at(-1) ?? null,
    volatility,
    annualizedVolatility: periods === undefined ? null : volatility * Math.sqrt(periods),
    band,
    volatilityLower: lower,
    volatilityUpper: upper,
  };
}

export function summaryOf(analysis: Analysis<FilterStep>, options: Pick<HorizonOptions, "level" | "band">): Summary {
  const { filter, fit, kept } = analysis;
  const { rows, level, band, calibrationFactor } = runToEnd(forecastOf(analysis, options));
  return {
    ...accuracyOf(kept),
    leverageBicGain: fit?.leverageBicGain ?? null,
    latest: latestOf(analysis, band),
    nextStep: filter.nextStep,
    risk: { level, valueAtRisk: rows[0].valueAtRisk, expectedShortfall: rows[0].expectedShortfall, calibrationFactor },
  };
}
