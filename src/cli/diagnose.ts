import { checkLags, type Diagnostics, diagnosticsOf, keepResiduals } from "../forecast/diagnose.ts";
import { counted, pValue } from "../format.ts";
import { describeSeries } from "../io/describe.ts";
import { analyzeFile, withWarnings } from "./analysis.ts";
import { describeModel, line, printRemarks, table } from "./describe.ts";
import type { DiagnoseFlags } from "./flags.ts";
import { commonKeys } from "./keys.ts";
import { printJson, printLines } from "./output.ts";
import { dated, printRows } from "./rows.ts";

const SHOWN_LAGS = [1, 2, 5, 10, 20, 50, 100, 200, 500];

function describeDiagnostics({
  lags,
  residualMean,
  residualVariance,
  ljungBox,
  autocorrelations,
}: Omit<Diagnostics, "rows" | "warnings">): string[] {
  const { sample, model, isSimulated } = autocorrelations;
  const shown = [...SHOWN_LAGS.filter((lag) => lag < lags), lags];
  const valuesOf = (all: number[] | null): string[] =>
    shown.map((lag) => (all && all[lag] < Infinity ? all[lag].toFixed(3) : "none"));
  return [
    "Normal residuals",
    line("mean", residualMean.toFixed(3), "0 if the model is right"),
    line("variance", residualVariance.toFixed(3), "1 if the model is right"),
    "",
    `Ljung-Box tests with ${counted(lags, "lag")}`,
    line(
      "residuals",
      ljungBox.residuals.statistic.toFixed(1),
      `p ${pValue(ljungBox.residuals)}; a small p means that the returns' direction can be forecast`,
    ),
    line(
      "their squares",
      ljungBox.squares.statistic.toFixed(1),
      `p ${pValue(ljungBox.squares)}; a small p means that the model misses some clustering`,
    ),
    "",
    "Autocorrelation of the absolute returns",
    ...table([
      ["lag", ...shown.map(String)],
      ["sample", ...valuesOf(sample)],
      [isSimulated ? "model, simulated" : "model", ...valuesOf(model)],
    ]),
  ];
}

export async function runDiagnose(file: string, flags: DiagnoseFlags): Promise<void> {
  const filtered = await analyzeFile(file, flags, {
    collector({ returns }) {
      checkLags(flags.testLags, returns);
      return keepResiduals(returns);
    },
  });
  const { series, filter, kept: steps } = filtered;
  if (flags.csv) return printRows(filtered, steps, flags);
  const { rows, warnings, ...diagnostics } = diagnosticsOf(
    filter,
    series.returns,
    steps,
    checkLags(flags.testLags, series.returns),
  );
  const analysis = withWarnings(filtered, warnings);
  const { lags: testLags, ...figures } = diagnostics;
  if (flags.json) await printJson({ ...commonKeys(analysis), testLags, ...figures }, dated(series, rows));
  else
    await printLines([describeSeries(series), "", ...describeModel(analysis), "", ...describeDiagnostics(diagnostics)]);
  printRemarks(analysis);
}
