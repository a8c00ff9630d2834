// A forecast as cells of text, for the command and the report.
import { percentOf, rounded } from "../format.ts";
import type { ForecastFigures } from "./types.ts";

function figure(value: number | null, error?: number): string {
  if (value === null) return "unknown";
  if (value === Infinity) return "infinite";
  return !error ? rounded(value) : `${rounded(value)} ± ${rounded(error, 2)}`;
}

/** A header, and a row for each step ahead. */
export function stepCells({ rows, level, band }: ForecastFigures): string[][] {
  const risks = [`${percentOf(level)} value at risk`, "exp. shortfall"];
  return [
    ["step", "volatility", `${percentOf(band)} band`, "abs. return", "std. dev.", ...risks],
    ...rows.map((row) => [
      String(row.stepsAhead),
      figure(row.volatility, row.standardErrors?.volatility),
      `${rounded(row.volatilityLower, 3)} to ${rounded(row.volatilityUpper, 3)}`,
      ...(["expectedAbsReturn", "standardDeviation", "valueAtRisk", "expectedShortfall"] as const).map((name) =>
        figure(row[name], row.standardErrors?.[name]),
      ),
    ]),
  ];
}

/** A label and a figure for each measure of the summed return. */
export function sumCells({ sum, level }: ForecastFigures): [string, string][] {
  return [
    ["standard deviation", figure(sum.standardDeviation, sum.standardErrors?.standardDeviation)],
    [`${percentOf(level)} value at risk`, figure(sum.valueAtRisk, sum.standardErrors?.valueAtRisk)],
    ["expected shortfall", figure(sum.expectedShortfall, sum.standardErrors?.expectedShortfall)],
  ];
}
