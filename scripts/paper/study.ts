// The paper's Table 2 for the method of moments, and the same for maximum likelihood.
// Run k of each cell uses seed k, so both estimators see the same series.
import type { SvModel } from "ratvol";
import { fitBatch } from "ratvol/batch";
import { type Fit, fitMoments } from "ratvol/estimate";
import { simulate } from "ratvol/simulate";

const LENGTH = 1000;
const LAGS = 10;
const NAMES = ["a", "psi", "sigma"] as const;
/** With the mean error and its standard deviation as the paper prints them. */
const CELLS = [
  {
    truth: { a: 0.5, sigma: 0.5, psi: 1 },
    printed: { a: [-0.3154, 0.2203], psi: [-0.0347, 0.0642], sigma: [-0.1343, 0.4956] },
  },
  {
    truth: { a: 0.5, sigma: 1, psi: 1 },
    printed: { a: [0.0297, 0.2321], psi: [0.0074, 0.0726], sigma: [-0.2232, 0.4751] },
  },
  {
    truth: { a: 0.9, sigma: 0.5, psi: 1 },
    printed: { a: [-0.0522, 0.2322], psi: [-0.035, 0.101], sigma: [-0.0428, 0.3886] },
  },
  { truth: { a: 0.9, sigma: 1, psi: 1 }, printed: { a: [0, 0.0591], psi: [-0.0644, 0.4151], sigma: [0.0142, 0.4262] } },
];

type Name = (typeof NAMES)[number];

function average(values: readonly number[]): number {
  return values.reduce((a, b) => a + b) / values.length;
}

function describe([bias, spread]: readonly number[]): string {
  return `${bias.toFixed(3)} (${spread.toFixed(3)})`;
}

function describeErrors(models: readonly SvModel[], name: Name, truth: number): string {
  const errors = models.map((model) => model[name] - truth);
  const bias = average(errors);
  return describe([bias, Math.sqrt(average(errors.map((error) => (error - bias) ** 2)))]);
}

function likelihoodCells(fits: readonly Fit[], name: Name, truth: number): string[] {
  if (fits.length === 0) return [];
  const intervals = fits.flatMap((fit) => fit.confidenceIntervals[name] ?? []);
  const covering = intervals.filter(({ lower, upper }) => lower <= truth && truth <= upper);
  const percent = (part: number, whole: number): string => (whole > 0 ? `${((100 * part) / whole).toFixed(0)}%` : "");
  const models = fits.map((fit) => fit.model);
  return [
    describeErrors(models, name, truth),
    percent(intervals.length, fits.length),
    percent(covering.length, intervals.length),
  ];
}

export async function studyTable(momentRuns: number, likelihoodRuns: number): Promise<string[][]> {
  const ofLikelihood = likelihoodRuns > 0 ? ["Maximum likelihood", "Has an interval", "It covers"] : [];
  const rows = [["a", "sigma", "Error in", "The paper", "Moments", ...ofLikelihood]];
  for (const { truth, printed } of CELLS) {
    const series = (count: number): number[][] =>
      Array.from({ length: count }, (_, k) => simulate(truth, { length: LENGTH, seed: k + 1 }).returns);
    const byMoments = series(momentRuns).map((returns) => fitMoments(returns, { lags: LAGS, dofU: 3 }).model);
    const fits = (await fitBatch(series(likelihoodRuns), { dofU: 3, engine: "grid" })).map((result) => {
      if (result.status === "rejected") throw result.reason;
      return result.value;
    });
    for (const name of NAMES) {
      const errors = [describe(printed[name]), describeErrors(byMoments, name, truth[name])];
      rows.push([`${truth.a}`, `${truth.sigma}`, name, ...errors, ...likelihoodCells(fits, name, truth[name])]);
    }
  }
  return rows;
}
