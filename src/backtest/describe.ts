// A backtest's scores as cells of text, for the command and the report.
import { percentOf, pValue, rounded } from "../format.ts";
import type { Comparison } from "./comparison.ts";
import type { TrafficLight } from "./traffic-light.ts";
import { type Backtest, MODEL_LABELS, type ModelName } from "./types.ts";

type Score = Backtest["scores"]["ratvol"];

function describeLight({ zone, violations }: TrafficLight): string {
  return `${zone} (${violations})`;
}

function describeLead({ dieboldMariano }: Score, name: keyof Comparison): string {
  const test = dieboldMariano?.[name];
  return test ? `${test.statistic > 0 ? "+" : ""}${test.statistic.toFixed(1)}` : "";
}

/** A header with the models, and a row for each score. */
export function scoreCells({
  level,
  calibration,
  scores,
}: Pick<Backtest, "level" | "calibration" | "scores">): string[][] {
  const names = Object.keys(scores) as ModelName[];
  const row = (label: string, show: (score: Score) => string): string[] => [label, ...Object.values(scores).map(show)];
  const { expectedViolations, trafficLight } = scores.ratvol;
  const beforeCalibration = [
    row("violations before calibration", (score) => String(score.uncalibrated.violations)),
    row("Kupiec p, for those", (score) => pValue(score.uncalibrated.kupiec)),
  ];
  return [
    [`${percentOf(level)} value at risk`, ...names.map((name) => MODEL_LABELS[name])],
    row(`violations (${expectedViolations.toFixed(1)} expected)`, (score) => String(score.violations)),
    row("Kupiec p, for their number", (score) => pValue(score.kupiec)),
    row("independence p, for runs", (score) => pValue(score.independence)),
    row("Christoffersen p, for both", (score) => pValue(score.christoffersen)),
    ...(calibration > 0 ? beforeCalibration : []),
    row(`Basel zone, last ${trafficLight.latest.observations}`, (score) => describeLight(score.trafficLight.latest)),
    row(`Basel zone, worst ${trafficLight.latest.observations}`, (score) => describeLight(score.trafficLight.worst)),
    row("mean log score (higher wins)", (score) => score.meanLogScore.toFixed(4)),
    row("quantile loss (lower wins)", (score) => rounded(score.quantileLoss)),
    row("joint loss (lower wins)", (score) => score.jointLoss?.toFixed(4) ?? "none"),
    row("ratvol's lead in log score", (score) => describeLead(score, "logScore")),
    row("ratvol's lead in quantile loss", (score) => describeLead(score, "quantileLoss")),
    row("ratvol's lead in joint loss", (score) => describeLead(score, "jointLoss")),
  ];
}

export const ABOUT_LEADS =
  "A lead is Diebold and Mariano's statistic: above +2 ratvol is better beyond chance, and below -2 it is worse.";
