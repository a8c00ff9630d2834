import { expect, test } from "vitest";
import { dieboldMariano } from "../../src/backtest/comparison.ts";
import { backtest, backtestAsync } from "../../src/backtest/index.ts";
import { scoresOf } from "../../src/backtest/scores.ts";
import { trafficLights } from "../../src/backtest/traffic-light.ts";
import { diagnose, forecast } from "../../src/forecast/index.ts";
import { filter } from "../../src/index.ts";
import { uniformNumbers } from "../../src/random.ts";
import { simulate } from "../../src/simulate/index.ts";
import { expectAllClose, expectClose, mean } from "../support/common.ts";

const MODEL = { a: 0.95, sigma: 0.25, psi: 0.9, dofU: 7, leverage: -1 };
const { returns } = simulate(MODEL, { length: 420, seed: 3 });

test.each(["expanding", "rolling"])("changing future returns moves nothing before them: %s", (scheme) => {
  const changed = returns.map((y, t) => (t < 330 ? y : t % 7 ? -5 - 4 * y : NaN));
  const model = scheme === "rolling" ? { preset: "auto" } : { mean: "sample", leverage: "auto" };
  const [before, after] = [returns, changed].map((series) =>
    backtest(series, {
      window: 200,
      refitEvery: 60,
      scheme,
      ...model,
      realized: series.map((y) => 0.4 + Math.abs(y) / 2),
    }),
  );
  expect(after.rows.slice(0, 130)).toEqual(before.rows.slice(0, 130));
  expect(after.refits.slice(0, 3)).toEqual(before.refits.slice(0, 3));
  for (const name of ["ratvol", "ewma", "garch", "gjr", "egarch", "egarchRange"]) {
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
  const forecasts = ys.map((y) => ({
    valueAtRisk: 2,
    logDensity: -Math.abs(y),
    isViolation: y < -2,
    expectedShortfall: 3,
    calibrationFactor: y === -4 ? 0.4 : 1,
  }));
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

test("the joint loss is least at the true value at risk and expected shortfall", () => {
  const ys = Array.from({ length: 1000 }, (_, k) => (k + 0.5) / 500 - 1);
  const lossAt = (valueAtRisk, expectedShortfall) => {
    const forecasts = ys.map((y) => ({
      valueAtRisk,
      expectedShortfall,
      isViolation: y < -valueAtRisk,
      calibrationFactor: 1,
    }));
    return scoresOf(ys, forecasts, 0.1).jointLoss;
  };
  expectClose(lossAt(0.8, 0.9), Math.log(0.9), 1e-12);
  for (const [risk, shortfall] of [
    [0.78, 0.9],
    [0.82, 0.9],
    [0.8, 0.88],
    [0.8, 0.92],
  ])
    expect(lossAt(risk, shortfall)).toBeGreaterThan(lossAt(0.8, 0.9));
  expect([lossAt(0.8, Infinity), lossAt(-0.2, -0.1)]).toEqual([null, null]);
});

test("Basel's zones at 1% begin at 5 and at 10 violations in 250 days", () => {
  const lightsOf = (early, late) =>
    trafficLights(
      Array.from({ length: 600 }, (_, t) => t < early || t >= 600 - late),
      0.01,
    );
  expect([4, 5, 9, 10].map((late) => lightsOf(0, late).latest.zone)).toEqual(["green", "yellow", "yellow", "red"]);
  expect(lightsOf(12, 2)).toEqual({
    latest: { zone: "green", violations: 2, observations: 250 },
    worst: { zone: "red", violations: 12, observations: 250 },
  });
});

test("Diebold and Mariano's test keeps its size when the gaps are correlated, and its sign favours the better model", () => {
  const uniform = uniformNumbers(1);
  const testOf = (lead) => {
    const noise = Array.from({ length: 501 }, () => uniform() - 0.5);
    const forecasts = (logDensities) => logDensities.map((logDensity) => ({ logDensity }));
    const gaps = noise.slice(1).map((value, t) => lead + value + noise[t]);
    return dieboldMariano(gaps, forecasts(gaps), forecasts(gaps.map(() => 0)), 0.01).logScore;
  };
  expectClose(mean(Array.from({ length: 600 }, () => Number(testOf(0).pValue < 0.05))), 0.06, 0.025);
  // The gaps' long-run deviation is 2 / sqrt(12).
  expectClose(testOf(0.3).statistic, (0.3 * Math.sqrt(500 * 12)) / 2, 2.5);
});

test("calibration moves each model's own factor by its violations, across refits", () => {
  const options = { ...MODEL, psi: 0.6, window: 100, refitEvery: 90, level: 0.05 };
  const series = returns.with(150, NaN);
  const [plain, calibrated] = [0, 0.1].map((calibration) => backtest(series, { ...options, calibration }));
  for (const name of Object.keys(plain.scores)) {
    let logFactor = 0;
    for (const [t, row] of plain.rows.entries()) {
      const { valueAtRisk, expectedShortfall, logDensity } = calibrated.rows[t][name];
      const wanted = [row[name].valueAtRisk, row[name].expectedShortfall].map((risk) => risk * Math.exp(logFactor));
      expectAllClose([valueAtRisk, expectedShortfall], wanted, 1e-12);
      expect(logDensity).toBe(row[name].logDensity);
      if (!Number.isNaN(row.return)) logFactor += 0.1 * (Number(row.return < -valueAtRisk) - 0.05);
    }
    expect(calibrated.scores[name].uncalibrated.violations).toBe(plain.scores[name].violations);
  }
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
