// Each check of the model, with its verdict in plain words.
import type { Scores } from "../backtest/scores.ts";
import { type Backtest, MODEL_LABELS, type ModelName } from "../backtest/types.ts";
import { sumOf } from "../dot.ts";
import type { Diagnostics } from "../forecast/diagnose.ts";
import { chiSquareTest, type TestResult } from "../forecast/statistics.ts";
import { counted, percentOf, pValue } from "../format.ts";
import type { ReportData } from "./data.ts";

export interface Check {
  readonly outcome: "passes" | "fails" | "untested";
  /** One sentence that can be read alone. */
  readonly verdict: string;
  readonly evidence: string;
}

export interface Checks {
  readonly valueAtRisk: Check[];
  readonly autocorrelations: Check[];
  readonly residuals: Check[];
}

export const SIGNIFICANT = 0.05;
/** With fewer expected violations, or fewer residuals, a test's p means little. */
const FEWEST = { violations: 1, residuals: 30 };
const BINS = 10;
/** Mean autocorrelations differ if they do so by this factor, and by this much. Their sampling error has no simple form. */
const APART = { factor: 1.5, gap: 0.05 };

function judged(test: TestResult, passes: string, fails: string, evidence: string): Check {
  const isFailed = test.pValue < SIGNIFICANT;
  return {
    outcome: isFailed ? "fails" : "passes",
    verdict: isFailed ? fails : passes,
    evidence: `${evidence} (p ${pValue(test)}).`,
  };
}

function violationChecks(scores: Scores, level: number, where: string): Check[] {
  const { violations, expectedViolations, kupiec, independence } = scores;
  const count = `${where}, losses went beyond the ${percentOf(level)} value at risk ${counted(violations, "time")}, against ${expectedViolations.toFixed(1)} expected`;
  if (expectedViolations < FEWEST.violations)
    return [
      { outcome: "untested", verdict: "The series is too short to test the value at risk.", evidence: `${count}.` },
    ];
  const fault = violations > expectedViolations ? "low: the model understates" : "high: the model overstates";
  return [
    judged(
      kupiec,
      "The value at risk is exceeded about as often as it should be.",
      `The value at risk is too ${fault} the risk.`,
      count,
    ),
    judged(
      independence,
      "Violations of the value at risk do not come in runs.",
      "Violations of the value at risk come in runs.",
      "Christoffersen's test asks whether one makes the next more likely",
    ),
  ];
}

function baselineCheck({ scores }: Backtest): Check {
  const winners = (loss: "quantileLoss" | "logScore", what: string): string[] => {
    const names = (Object.keys(scores) as ModelName[]).filter((name) => {
      const test = scores[name]?.dieboldMariano?.[loss];
      return test && test.statistic < 0 && test.pValue < SIGNIFICANT;
    });
    return names.length > 0 ? [`${names.map((name) => MODEL_LABELS[name]).join(", ")} on ${what}`] : [];
  };
  const better = [...winners("quantileLoss", "the value at risk"), ...winners("logScore", "the whole distribution")];
  return better.length > 0
    ? { outcome: "fails", verdict: "A baseline forecasts better.", evidence: `Beyond chance: ${better.join("; ")}.` }
    : {
        outcome: "passes",
        verdict: "No baseline forecasts better beyond chance.",
        evidence: "That holds for the value at risk and for the whole distribution.",
      };
}

function autocorrelationChecks({ autocorrelations: { sample, model }, lags, rows }: Diagnostics): Check[] {
  const [found, implied] = [sample, model ?? []].map((values) => sumOf(values.slice(1)) / lags);
  if (!model || !Number.isFinite(found + implied) || rows.length < FEWEST.residuals) return [];
  const gap = Math.max(APART.gap, 3 / Math.sqrt(rows.length));
  const differs = Math.abs(found - implied) > gap && Math.max(found, implied) > APART.factor * Math.min(found, implied);
  return [
    {
      outcome: differs ? "fails" : "passes",
      verdict: differs
        ? `Large moves cluster far ${found > implied ? "more" : "less"} in the data than in the model, which matters most for long horizons.`
        : "Large moves cluster about as much in the data as in the model.",
      evidence: `Over ${counted(lags, "lag")}, the absolute returns' autocorrelation averages ${found.toFixed(2)}, against the model's ${implied.toFixed(2)}.`,
    },
  ];
}

function residualChecks({ rows, residualMean, residualVariance, ljungBox, lags }: Diagnostics): Check[] {
  const pits = rows.flatMap((row) => row.pit ?? []);
  const count = pits.length;
  if (count < FEWEST.residuals || !(residualVariance > 0))
    return [
      { outcome: "untested", verdict: "The series is too short, or too still, to test the residuals.", evidence: "" },
    ];
  const bins = new Array<number>(BINS).fill(0);
  for (const pit of pits) bins[Math.min(BINS - 1, Math.floor(BINS * pit))]++;
  const unevenness = sumOf(bins.map((found) => (found - count / BINS) ** 2 / (count / BINS)));
  return [
    judged(
      chiSquareTest(count * residualMean ** 2, 1),
      "The forecasts are centred on the returns.",
      `The returns run ${residualMean > 0 ? "above" : "below"} the forecasts' centre.`,
      `The normal residuals' mean is ${residualMean.toFixed(3)}, against 0`,
    ),
    judged(
      chiSquareTest((count / 2) * (residualVariance - 1) ** 2, 1),
      "The forecasts are as wide as they should be.",
      `The forecasts are too ${residualVariance > 1 ? "narrow" : "wide"}.`,
      `The normal residuals' variance is ${residualVariance.toFixed(3)}, against 1`,
    ),
    judged(
      chiSquareTest(unevenness, BINS - 1),
      "The forecasts have the shape of the returns.",
      "The forecasts' shape differs from that of the returns.",
      "Each tenth of a forecast should take a tenth of the returns",
    ),
    judged(
      ljungBox.residuals,
      "Past returns say nothing more about the direction of the next.",
      "Past returns say something about the direction of the next, which the model misses.",
      `Ljung and Box's test of the residuals has ${counted(lags, "lag")}`,
    ),
    judged(
      ljungBox.squares,
      "The model follows the swings of the volatility.",
      "The model misses some swings of the volatility.",
      `Ljung and Box's test of the squared residuals has ${counted(lags, "lag")}`,
    ),
  ];
}

/** The value at risk is judged out of sample wherever there is such a record. */
export function checksOf({ record, inSample, diagnostics, forecast: { level } }: ReportData): Checks {
  const ofLimits = inSample ? violationChecks(inSample.scores, level, "In sample") : [];
  return {
    valueAtRisk:
      typeof record === "string"
        ? ofLimits
        : [...violationChecks(record.scores.ratvol, level, "Out of sample"), baselineCheck(record)],
    autocorrelations: diagnostics ? autocorrelationChecks(diagnostics) : [],
    residuals: diagnostics ? residualChecks(diagnostics) : [],
  };
}
