// Why a figure of a forecast is missing, or is to be taken with care.
import { brief, counted } from "../format.ts";
import type { Observation } from "../model/observation.ts";
import { FEWEST_IN_TAIL } from "./sum.ts";
import type { ForecastFigures, ForecastStep } from "./types.ts";

const FIGURES = [
  ["standardDeviation", "standard deviation"],
  ["valueAtRisk", "value at risk"],
  ["expectedShortfall", "expected shortfall"],
] as const;
/** A simulated figure with a larger relative error is worth a warning. */
const NOISY = 0.05;
/** The states beyond a grid carry the largest losses, so a small share of the level is already too much. */
const MISSED_SHARE = 1e-3;

/** `missed` is the mass of the state that a grid has left out. */
export function levelWarnings(level: number, missed: number): string[] {
  const warnings: string[] = [];
  if (level > 0.5)
    warnings.push(
      `The level is the chance of a loss beyond the value at risk. For ${brief(100 * level)}% confidence, give ${brief(1 - level)}.`,
    );
  if (missed > MISSED_SHARE * Math.min(level, 1 - level)) {
    warnings.push(
      `The grid leaves out a mass of ${brief(missed)} in the tails, too much for this level, so it understates the risk. Use the pole-zero engine.`,
    );
  }
  return warnings;
}

export function missingMomentWarnings(
  rows: readonly ForecastStep[],
  observationOf: (row: ForecastStep) => Observation,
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
      noise.density.absMoment(power) === Infinity
        ? `the return's noise has no ${power === 1 ? "mean" : "variance"} (dofU must be above ${power})`
        : `the volatility has no ${power === 1 ? "mean" : "variance"}, because the state has no moment ${power * volatility.degree} ` +
          `(dofW must be above ${power === 1 ? "" : "twice "}the degree${row.standardErrors ? ", and with leverage dofU counts too" : ""})`;
    return [`${names} not exist from step ${row.stepsAhead} on: ${reason}.`];
  });
}

export function simulationWarnings({ rows, sum, level, simulation }: Omit<ForecastFigures, "warnings">): string[] {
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
  for (const [key, name] of FIGURES) {
    const shares = [...rows, sum].map((row) => (row.standardErrors?.[key] ?? 0) / Math.abs(row[key] ?? Infinity));
    const worst = Math.max(0, ...shares.filter(Number.isFinite));
    // Near the median the value at risk is near zero, and any error is large beside it.
    if (worst > NOISY && (key === "standardDeviation" || level < 0.25)) {
      warnings.push(
        `A simulated ${name} has a standard error of ${brief(100 * worst)}% of itself. Try more paths, or another seed: under heavy tails one path can decide it.`,
      );
    }
  }
  return warnings;
}
