import { forecastOf } from "../analysis/analysis.ts";
import { checkProbability } from "../checks.ts";
import { keepNothing } from "../filter/run.ts";
import { stepCells, sumCells } from "../forecast/describe.ts";
import { checkHorizon } from "../forecast/options.ts";
import type { ForecastFigures, ForecastStep } from "../forecast/types.ts";
import { counted, rounded } from "../format.ts";
import { describeSeries } from "../io/describe.ts";
import type { Series } from "../io/types.ts";
import { analyzeFile, saveIfAsked, withWarnings } from "./analysis.ts";
import { describeCalibration, describeModel, line, printRemarks, table } from "./describe.ts";
import type { ForecastFlags } from "./flags.ts";
import { commonKeys } from "./keys.ts";
import { printCsv, printJson, printLines, printNote } from "./output.ts";
import { runWithProgress } from "./progress.ts";

function describeRows(forecast: ForecastFigures, series: Series): string[] {
  const last = series.dates?.at(-1) ?? "the data";
  const unit = series.unit ? ", in percent" : "";
  return [
    `Forecast for each return after ${last}${unit}. Step 1 is the first after it, and losses are positive.`,
    ...table(stepCells(forecast)),
    ...(forecast.draws ? [`  It is averaged over ${counted(forecast.draws, "draw")} from the posterior.`] : []),
    ...(forecast.calibrationFactor === 1
      ? []
      : [`  The risk figures are ${describeCalibration(forecast.calibrationFactor)}.`]),
  ];
}

function describeSum(forecast: ForecastFigures): string[] {
  const { horizon, simulation } = forecast;
  if (!simulation) return [];
  return [
    "",
    `The sum of these ${horizon} returns`,
    ...sumCells(forecast).map(([label, figure]) => line(label, figure)),
    "",
    `After ± comes the standard error of a simulation, of ${counted(simulation.paths, "path")} with --seed ${simulation.seed}.`,
  ];
}

function withoutDistribution({ distribution: _, ...figures }: ForecastStep): Omit<ForecastStep, "distribution"> {
  return figures;
}

/** The standard errors are named like `valueAtRiskError`, and are 0 where a row is exact. */
function withErrorColumns(row: ForecastStep): object {
  const { standardErrors, ...figures } = withoutDistribution(row);
  const names = ["volatility", "expectedAbsReturn", "standardDeviation", "valueAtRisk", "expectedShortfall"] as const;
  return { ...figures, ...Object.fromEntries(names.map((name) => [`${name}Error`, standardErrors?.[name] ?? 0])) };
}

/** What --at and --quantiles ask of a return's distribution, under names such as `cdf(-5)`. */
function askedValues(
  { distribution }: ForecastStep,
  { at = [], quantiles = [] }: ForecastFlags,
): Record<string, number> {
  return Object.fromEntries([
    ...at.flatMap((y) => [
      [`pdf(${y})`, distribution.pdf(y)],
      [`cdf(${y})`, distribution.cdf(y)],
    ]),
    ...quantiles.map((p) => [`quantile(${p})`, distribution.quantile(p)]),
  ]);
}

function describeValues(values: readonly Record<string, number>[]): string[] {
  const names = Object.keys(values[0]);
  if (names.length === 0) return [];
  const cells = values.map((row, h) => [String(h + 1), ...Object.values(row).map((value) => rounded(value))]);
  return ["", "The distribution of each return", ...table([["step", ...names], ...cells])];
}

export async function runForecast(file: string, flags: ForecastFlags): Promise<void> {
  checkHorizon(flags, false);
  for (const p of flags.quantiles ?? []) checkProbability("each of --quantiles", p, "0.05");
  const filtered = await analyzeFile(file, flags, { collector: () => keepNothing });
  const whole = await runWithProgress(forecastOf(filtered, flags), flags);
  const { rows, warnings, ...rest } = whole;
  const analysis = withWarnings(filtered, warnings);
  const { series } = analysis;
  const values = rows.map((row) => askedValues(row, flags));
  const withValues = (figures: readonly object[]): object[] => figures.map((row, h) => ({ ...row, ...values[h] }));
  if (flags.json) {
    await printJson(
      { ...commonKeys(analysis), after: series.dates?.at(-1) ?? null, ...rest },
      withValues(rows.map(withoutDistribution)),
    );
  } else if (flags.csv) {
    printNote([describeSeries(series), ...describeSum(whole)].join("\n"));
    await printCsv(withValues(rows.map(withErrorColumns)));
  } else {
    await printLines([
      describeSeries(series),
      "",
      ...describeModel(analysis),
      "",
      ...describeRows(whole, series),
      ...describeValues(values),
      ...describeSum(whole),
    ]);
  }
  printRemarks(analysis);
  await saveIfAsked(analysis, flags);
}
