// The volatility at the last return, as a summary or a report gives it.
import type { VolatilityFilter } from "../filter/volatility-filter.ts";

export interface Latest {
  readonly date: string | null;
  readonly volatility: number;
  readonly annualizedVolatility: number | null;
  readonly band: number;
  readonly volatilityLower: number;
  readonly volatilityUpper: number;
}

export function latestOf(
  filter: VolatilityFilter,
  series: { readonly dates?: readonly string[]; readonly periodsPerYear?: number },
  band: number,
): Latest {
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
