// Why a figure of a forecast is missing, or is to be taken with care.
import { brief, counted } from "../format.ts";
import type { VolatilityObservation } from "../model/rational-model.ts";
import { FEWEST_IN_TAIL } from "./sum.ts";
import type { ForecastStep, Outlook } from "./types.ts";

/** A simulated figure with a larger relative error is worth a warning. */
const NOISY = 0.05;

export function missingMomentWarnings(
  rows: readonly ForecastStep[],
  observationOf: (row: ForecastStep) => VolatilityObservation,
): string[] {
  const figures = [
    {
      row: rows.find((row) => row.expectedAbsReturn === Infinity),
      power: 1,
      names: "The expected absolute return and the expected shortfall do",
    },
    { row: rows.find((row) => row.standardDeviation === Infinity), power: 2, names: "The standard deviation does" },
  ];
  return figures.flatMap(({ row, power, names }) => {
    if (!row) return [];
    const { noise, volatility } = observationOf(row);
    const reason =
      noise.absMoment(power) === Infinity
        ? `the return's noise has no ${power === 1 ? "mean" : "variance"} (dofU must be above ${power})`
        : `the volatility has no ${power === 1 ? "mean" : "variance"}, because the state has no moment ${power * volatility.degree} ` +
          `(dofW must be above ${power === 1 ? "" : "twice "}the degree${row.standardErrors ? ", and with leverage dofU counts too" : ""})`;
    return [`${names} not exist from step ${row.stepsAhead} on: ${reason}.`];
  });
}

export function simulationWarnings({ rows, sum, level, simulation }: Omit<Outlook, "warnings">): string[] {
  if (!simulation) return [];
  const warnings: string[] = [];
  if (sum.valueAtRisk === null) {
    const needed = Math.ceil(FEWEST_IN_TAIL / Math.min(level, 1 - level));
    warnings.push(
      `The summed return has no value at risk: that level needs at least ${counted(needed, "path")}, and there are ${simulation.paths.toLocaleString("en-US")}.` +
        (rows.some((row) => row.standardErrors)
          ? " From step 2 on, the rows rest on the same paths, and may understate the risk."
          : ""),
    );
  }
  const shares = [...rows, sum].map(({ valueAtRisk, standardErrors }) =>
    standardErrors && valueAtRisk ? standardErrors.valueAtRisk / Math.abs(valueAtRisk) : 0,
  );
  const worst = Math.max(...shares);
  if (worst > NOISY && level < 0.25)
    warnings.push(
      `A simulated value at risk has a standard error of ${brief(100 * worst)}% of itself. More paths bring that down.`,
    );
  return warnings;
}
