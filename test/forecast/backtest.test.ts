import { expect, test } from "vitest";
import { ewma, fitGarch, garch } from "../../src/backtest/baselines.ts";
import { backtest, backtestAsync } from "../../src/backtest/index.ts";
import { scoresOf } from "../../src/backtest/scores.ts";
import { diagnose, forecast } from "../../src/forecast/index.ts";
import { filter } from "../../src/index.ts";
import { runToEnd } from "../../src/pausing.ts";
import { sample, studentT } from "../../src/rational/index.ts";
import { simulate } from "../../src/simulate/index.ts";
import { expectAllClose, expectClose, expectRelative, mean } from "../support/common.ts";
import { halfLine, studentPdf } from "../support/quadrature.ts";

const MODEL = { a: 0.95, sigma: 0.25, psi: 0.9, dofU: 7, leverage: -1 };
const { returns } = simulate(MODEL, { length: 420, seed: 3 });

test.each(["expanding", "rolling"])("changing future returns moves nothing before them: %s", (scheme) => {
  const changed = returns.map((y, t) => (t < 330 ? y : t % 7 ? 5 - 4 * y : NaN));
  const options = { window: 200, refitEvery: 60, scheme, mean: "sample", leverage: "auto" };
  const [before, after] = [returns, changed].map((series) => backtest(series, options));
  expect(after.rows.slice(0, 130)).toEqual(before.rows.slice(0, 130));
  expect(after.refits.slice(0, 3)).toEqual(before.refits.slice(0, 3));
  for (const name of ["ratvol", "ewma", "garch"]) {
    // The forecast for the first changed return was made before it, and the next was not.
    expect(after.rows[130][name].valueAtRisk).toBe(before.rows[130][name].valueAtRisk);
    expect(after.rows[131][name].valueAtRisk).not.toBe(before.rows[131][name].valueAtRisk);
  }
  expect(before.refits.map(({ start, end }) => [start, end])).toEqual(
    [200, 260, 320, 380].map((end) => [scheme === "rolling" ? end - 200 : 0, end]),
  );

  const earlier = (work) =>
    [returns, changed].map((series) => work(MODEL, series, { engine: "grid" }).rows.slice(0, 330));
  for (const [first, second] of [earlier(filter), earlier(diagnose)]) expect(second).toEqual(first);
});

test("a row is the forecast from its fit and the returns before it", () => {
  const { rows, refits } = backtest(returns, { window: 200, refitEvery: 100, scheme: "rolling", dofU: 7, level: 0.05 });
  const { index, ratvol } = rows[150];
  const [row] = forecast(refits[1].model, returns.slice(100, index), { level: 0.05 }).rows;
  expectAllClose(
    [index, ratvol.valueAtRisk, ratvol.logDensity],
    [350, row.valueAtRisk, Math.log(row.distribution.pdf(returns[350]))],
    1e-3,
  );
});

test("under the true model violations match their level, and it has the best scores", () => {
  const long = simulate(MODEL, { length: 20_500, seed: 1 }).returns;
  for (const level of [0.05, 0.002]) {
    const {
      ratvol,
      garch: ofGarch,
      ewma: ofEwma,
    } = backtest(long, { ...MODEL, level, window: 500, refitEvery: 20_000 }).scores;
    expectClose(ratvol.violations, 20_000 * level, 2.5 * Math.sqrt(20_000 * level));
    expect(ratvol.christoffersen.pValue).toBeGreaterThan(0.01);
    expect(ratvol.meanLogScore).toBeGreaterThan(Math.max(ofGarch.meanLogScore, ofEwma.meanLogScore));
    expect(ratvol.quantileLoss).toBeLessThan(Math.min(ofGarch.quantileLoss, ofEwma.quantileLoss));
  }
});

test("a window that cannot be fitted keeps the last parameters, and no wild return is forgotten", () => {
  const series = returns
    .map((y, t) => (t >= 200 && t < 300 ? 0 : y))
    .with(120, 460)
    .with(410, -300);
  const { refits, rows, warnings } = backtest(series, {
    ...MODEL,
    window: 100,
    refitEvery: 100,
    scheme: "rolling",
    level: 0.05,
  });
  expect(refits[2]).toMatchObject({
    garch: refits[1].garch,
    warnings: [expect.stringMatching(/last parameters stay.*constant/)],
  });
  expect(rows.every((row) => Number.isFinite(row.ewma.logDensity + row.garch.valueAtRisk))).toBe(true);
  expect(warnings.join()).toMatch(/460 at index 120.*-300 at index 410/);
});

test("with a, sigma and psi given, a sample mean changes nothing else", () => {
  const { refits } = backtest(returns, { a: 0.9, sigma: 0.3, psi: 1, mean: "sample", window: 400 });
  expect(refits[0].model).toMatchObject({ dofU: 3, mean: expect.closeTo(mean(returns.slice(0, 400)), 12) });
});

test("the scores follow their formulas", () => {
  const ys = [1, -3, -4, 1, NaN, 1, 1, -3, 1];
  const forecasts = ys.map((y) => ({ valueAtRisk: 2, logDensity: -Math.abs(y), isViolation: y < -2 }));
  const { violations, expectedViolations, kupiec, independence, christoffersen, meanLogScore, quantileLoss } = scoresOf(
    ys,
    forecasts,
    0.1,
  );
  const { log } = Math;
  const coverage = 2 * (3 * log(3 / 8 / 0.1) + 5 * log(5 / 8 / 0.9));
  // After a calm day: 2 violations in 4. After a violation: 1 in 3.
  const clustering = 2 * (4 * log(0.5) + log(1 / 3) + 2 * log(2 / 3) - 3 * log(3 / 7) - 4 * log(4 / 7));
  expectAllClose(
    [
      violations,
      expectedViolations,
      kupiec.statistic,
      independence.statistic,
      christoffersen.pValue,
      meanLogScore,
      quantileLoss,
    ],
    [3, 0.8, coverage, clustering, Math.exp(-(coverage + clustering) / 2), -15 / 8, (5 * 0.3 + 0.9 * 4) / 8],
    1e-7,
  );
});

test("the baselines follow their recursions", () => {
  const weighted = ewma(4);
  expectClose(weighted.update(1), -1 / 8 - Math.log(8 * Math.PI) / 2, 1e-12);
  expectRelative(weighted.quantile(0.025), -1.959964 * Math.sqrt(0.94 * 4 + 0.06), 1e-6);
  const clustered = garch({ omega: 0.5, alpha: 0.1, beta: 0.8, dof: 5 }, 4);
  expectClose(clustered.update(1), Math.log(studentPdf(5, 2)(1)), 1e-9);
  expectRelative(
    halfLine((s) => studentPdf(5, Math.sqrt(3.8))(clustered.quantile(1e-4) - s)),
    1e-4,
    1e-6,
  );
});

test("the GARCH fit recovers its own model, in any unit", () => {
  let variance = 1;
  const series = sample(studentT(7, { standardDeviation: 1 }), { length: 10_000, seed: 1 }).map((z) => {
    const y = Math.sqrt(variance) * z;
    variance = 0.03 + 0.09 * y * y + 0.88 * variance;
    return y / 100;
  });
  const { parameters, converged } = runToEnd(fitGarch(series));
  expect(converged).toBe(true);
  expectAllClose(
    [1e4 * parameters.omega, parameters.alpha, parameters.beta, parameters.dof / 70],
    [0.03, 0.09, 0.88, 0.1],
    0.02,
  );
});

test("a backtest reports progress, and can be aborted", async () => {
  const seen = [];
  const options = { ...MODEL, window: 300, onProgress: (progress) => seen.push(progress) };
  expect(await backtestAsync(returns, options)).toEqual(backtest(returns, options));
  expect([seen[0], seen.at(-1)]).toEqual([0, 120].map((done) => ({ done, total: 120 })));
  await expect(backtestAsync(returns, { refitEvery: 1, signal: AbortSignal.timeout(1) })).rejects.toThrow(/timeout/);
});

test.each([
  [returns, { window: 420 }, /window must be shorter than the data/],
  [returns, { window: 5 }, /window must be a whole number of at least 30/],
  [returns, { level: 1.5 }, /level must be a probability/],
  [returns, { scheme: "sliding" }, /scheme must be "expanding" or "rolling"/],
  [returns.slice(0, 40), {}, /too short/],
  [
    [...new Array(50).fill(0), 1, 2],
    { window: 50 },
    /first window, up to index 49, cannot be fitted: the series is constant/,
  ],
])("is refused with the cause (%#)", (series, options, message) =>
  expect(() => backtest(series, options)).toThrow(message),
);
