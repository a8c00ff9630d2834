// Forecasts, smoothing and diagnostics under the whole model, and calibration.
import { expect, test } from "vitest";
import { diagnose, forecast, forecastFrom } from "../../src/forecast/index.ts";
import { createFilter, smooth } from "../../src/index.ts";
import { simulate } from "../../src/simulate/index.ts";
import { EXTENDED, expectAllClose, expectClose, expectRelative, mean, PAPER_YEN } from "../support/common.ts";
import { gridFilter, halfLine, skewedPdf } from "../support/quadrature.ts";

const RETURNS = [0.4, -1.9, 0, NaN, 2.6, -3];
const realized = [0.5, 1.6, NaN, 0.9, 2, 2.4];
const truth = gridFilter(EXTENDED, RETURNS, { step: 0.5, reach: 120, realized });

test.each(["pole-zero", "grid"])("the next return's risk agrees with a quadrature, on %s", (engine) => {
  const noise = skewedPdf(9, EXTENDED.skew);
  const pdf = (y) =>
    truth.volatilities.reduce(
      (total, v, i) => total + (0.5 * truth.predictedPdf[i] * noise((y - truth.centre) / v)) / v,
      0,
    );
  for (const level of [0.01, 1e-4]) {
    const [{ valueAtRisk, expectedShortfall }] = forecast(EXTENDED, RETURNS, { realized, level, engine }).rows;
    expectRelative(
      halfLine((s) => pdf(-valueAtRisk - s)),
      level,
      3e-4,
    );
    expectRelative(expectedShortfall, valueAtRisk + halfLine((s) => s * pdf(-valueAtRisk - s)) / level, 3e-4);
  }
});

test.each(["pole-zero", "grid"])("the smoother agrees with a quadrature, on %s", (engine) => {
  const { rows } = smooth(EXTENDED, RETURNS, { realized, engine, band: null });
  let future = truth.xs.map(() => 1);
  for (let t = RETURNS.length - 1; t >= 0; t--) {
    const { filtered, likelihood, volatilities } = truth.rows[t];
    const joint = filtered.map((mass, i) => mass * future[i]);
    expectRelative(rows[t].volatility, mean(joint.map((mass, i) => mass * volatilities[i])) / mean(joint), 3e-4);
    future = future.map((_, j) => future.reduce((total, f, i) => total + f * likelihood[i] * truth.kernel[i][j], 0));
  }
});

test("later steps and their sum match whole simulations, with every kind of feedback", () => {
  const model = {
    ...EXTENDED,
    a: 0.8,
    ar: 0.5,
    mean: 0.4,
    leverage: -2,
    fastLeverage: -0.15,
    realizedScale: undefined,
  };
  const { rows, sum } = forecast(model, [], { horizon: 3, level: 0.05, paths: 40_000 });
  const paths = Array.from({ length: 6000 }, (_, seed) => simulate(model, { length: 3, seed }).returns);
  for (const [figures, values] of [
    [rows[2], paths.map((path) => path[2])],
    [sum, paths.map((path) => path[0] + path[1] + path[2])],
  ]) {
    expectClose(mean(values.map((y) => Number(y < -figures.valueAtRisk))), 0.05, 0.008);
    expectRelative(Math.sqrt(mean(values.map((y) => y * y)) - mean(values) ** 2), figures.standardDeviation, 0.04);
  }
});

test("with ar alone, the spreads are those of an autoregression", () => {
  const model = { a: 0, sigma: 1e-6, psi: 1 / 1.1, dofU: 9, ar: -0.6 };
  const { rows, sum } = forecast(model, [5], { horizon: 3, paths: 2000, engine: "grid" });
  expectAllClose(
    [rows[0].distribution.quantile(0.5), rows[2].standardDeviation ** 2, sum.standardDeviation ** 2],
    [-3, 1 + 0.36 + 0.36 ** 2, 1 + 0.4 ** 2 + 0.76 ** 2],
    1e-4,
  );
});

test("under the true model, the residuals are standard normal and unrelated", () => {
  const series = simulate(EXTENDED, { length: 3000, seed: 2 });
  const { residualMean, residualVariance, ljungBox } = diagnose(EXTENDED, series.returns, {
    realized: series.realized,
    engine: "grid",
  });
  expectAllClose([residualMean, residualVariance], [0, 1], 0.06);
  expect(Math.min(ljungBox.residuals.pValue, ljungBox.squares.pValue)).toBeGreaterThan(0.01);
});

test("calibration follows its recursion over the data, and scales every risk figure", () => {
  const model = { ...PAPER_YEN, dofU: 9, psi: 0.4, mean: 0.1 };
  const returns = simulate({ ...PAPER_YEN, sigma: 0.1 }, { length: 120, seed: 5 }).returns.with(7, NaN);
  const options = { level: 0.05, engine: "grid" };
  const online = createFilter(model, { engine: "grid" });
  let logFactor = 0;
  for (const y of returns) {
    const limit = Math.exp(logFactor) * forecastFrom(online, { level: 0.05 }).rows[0].valueAtRisk;
    if (!Number.isNaN(y)) logFactor += 0.2 * (Number(y < -limit) - 0.05);
    online.update(y);
  }
  const [plain, calibrated] = [0, 0.2].map((calibration) =>
    forecast(model, returns, { ...options, calibration, horizon: 2, paths: 2000 }),
  );
  expectAllClose([plain.calibrationFactor, Math.log(calibrated.calibrationFactor)], [1, logFactor], 1e-12);
  const risksOf = ({ rows, sum }) =>
    [...rows, sum, sum.standardErrors].flatMap((row) => [row.valueAtRisk, row.expectedShortfall]);
  expectAllClose(
    risksOf(calibrated),
    risksOf(plain).map((risk) => risk * Math.exp(logFactor)),
    1e-12,
  );
  expect(Math.abs(logFactor)).toBeGreaterThan(0.01);
  expect(calibrated.rows[1].volatility).toBe(plain.rows[1].volatility);
});

test("a calibrated filter forecasts only at its own level", () => {
  const online = createFilter(PAPER_YEN, { calibration: 0.015, level: 0.05 });
  expect(forecastFrom(online).level).toBe(0.05);
  expect(() => forecastFrom(online, { level: 0.01 })).toThrow(/calibrated for a level of 0.05/);
});
