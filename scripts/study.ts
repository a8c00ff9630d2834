// The paper's Table 2 for the method of moments, beside the same for maximum likelihood, as Markdown.
// Run k of each cell uses seed k, so both estimators see the same series.
import type { SvModel } from "ratvol";
import { fit as estimate, fitMoments } from "ratvol/estimate";
import { simulate } from "ratvol/simulate";
import { checkInteger } from "../src/checks.ts";

const LENGTH = 1000;
const LAGS = 10;
const NAMES = ["a", "psi", "sigma"] as const;
const TRUTHS = [0.5, 0.9].flatMap((a) => [0.5, 1].map((sigma) => ({ a, sigma, psi: 1 })));

function average(values: readonly number[]): number {
  return values.reduce((a, b) => a + b) / values.length;
}

function describeErrors(models: readonly SvModel[], name: (typeof NAMES)[number], truth: number): string {
  const errors = models.map((model) => model[name] - truth);
  const bias = average(errors);
  return `${bias.toFixed(3)} (${Math.sqrt(average(errors.map((error) => (error - bias) ** 2))).toFixed(3)})`;
}

function percent(share: number): string {
  return `${(100 * share).toFixed(0)}%`;
}

const [momentRuns = 1000, likelihoodRuns = 200] = process.argv
  .slice(2)
  .map((text) => checkInteger("the number of runs", Number(text), 1));
console.log("| a | sigma | Error in | Moments | Maximum likelihood | Has an interval | It covers |");
console.log("| --- | --- | --- | --- | --- | --- | --- |");
for (const truth of TRUTHS) {
  const series = (count: number): number[][] =>
    Array.from({ length: count }, (_, k) => simulate(truth, { length: LENGTH, seed: k + 1 }).returns);
  const byMoments = series(momentRuns).map((returns) => fitMoments(returns, { lags: LAGS, dofU: 3 }).model);
  const fits = series(likelihoodRuns).map((returns) => estimate(returns, { dofU: 3, engine: "grid" }));
  for (const name of NAMES) {
    const intervals = fits.flatMap((result) => result.confidenceIntervals[name] ?? []);
    const covering = intervals.filter(({ lower, upper }) => lower <= truth[name] && truth[name] <= upper);
    const errors = [byMoments, fits.map((result) => result.model)].map((models) =>
      describeErrors(models, name, truth[name]),
    );
    const shares = [intervals.length / fits.length, covering.length / intervals.length].map(percent);
    console.log(`| ${[truth.a, truth.sigma, name, ...errors, ...shares].join(" | ")} |`);
  }
}
