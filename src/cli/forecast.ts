import { checkProbability } from "../checks.ts";
import { outlookOf } from "../forecast/forecast.ts";
import { checkOutlook } from "../forecast/options.ts";
import type { ForecastStep, Outlook } from "../forecast/types.ts";
import { counted, rounded } from "../format.ts";
import type { Series } from "../io/types.ts";
import { analyze, commonKeys, saveIfAsked, update, withWarnings } from "./analysis.ts";
import { describeModel, describeSeries, line, percentOf, table } from "./describe.ts";
import type { ForecastFlags } from "./flags.ts";
import { printCsv, printJson, printLines, printNote, printWarnings } from "./output.ts";
import { withStatus } from "./progress.ts";

function figure(value: number | null, error?: number): string {
  if (value === null || value === Infinity) return "none";
  return !error ? rounded(value) : `${rounded(value)} ± ${rounded(error, 2)}`;
}

function describeRows({ rows, level, band }: Outlook, series: Series, unit: string): string[] {
  const last = series.dates?.at(-1) ?? "the data";
  const cells = rows.map((row) => [
    String(row.stepsAhead),
    figure(row.volatility, row.standardErrors?.volatility),
    `${rounded(row.volatilityLower, 3)} to ${rounded(row.volatilityUpper, 3)}`,
    figure(row.expectedAbsReturn, row.standardErrors?.expectedAbsReturn),
    figure(row.standardDeviation, row.standardErrors?.standardDeviation),
    figure(row.valueAtRisk, row.standardErrors?.valueAtRisk),
    figure(row.expectedShortfall, row.standardErrors?.expectedShortfall),
  ]);
  return [
    `Forecast for each return after ${last}${unit}. Step 1 is the first after it, and losses are positive.`,
    ...table([
      [
        "step",
        "volatility",
        `${percentOf(band)} band`,
        "abs. return",
        "std. dev.",
        `${percentOf(level)} value at risk`,
        "exp. shortfall",
      ],
      ...cells,
    ]),
  ];
}

function describeSum({ sum, horizon, level, simulation }: Outlook): string[] {
  if (!simulation) return [];
  return [
    "",
    `The sum of these ${horizon} returns`,
    line("standard deviation", figure(sum.standardDeviation, sum.standardErrors?.standardDeviation)),
    line(`${percentOf(level)} value at risk`, figure(sum.valueAtRisk, sum.standardErrors?.valueAtRisk)),
    line("expected shortfall", figure(sum.expectedShortfall, sum.standardErrors?.expectedShortfall)),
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
  checkOutlook(flags, false);
  for (const p of flags.quantiles ?? []) checkProbability("each of --quantiles", p, "0.05");
  const filtered = await analyze(file, flags, { step: update });
  const whole = withStatus((show) => {
    show(() => "Forecasting");
    return outlookOf(filtered.filter, flags);
  });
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
      ...describeRows(whole, series, flags.returns ? "" : ", in percent"),
      ...describeValues(values),
      ...describeSum(whole),
    ]);
  }
  printWarnings(analysis.warnings);
  await saveIfAsked(analysis, flags);
}
