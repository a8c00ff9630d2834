import { expect, test } from "vitest";
import { diagnose } from "../../src/forecast/index.ts";
import { chiSquareTest, ljungBox, lowerNormalQuantile } from "../../src/forecast/statistics.ts";
import { absReturnMoments } from "../../src/index.ts";
import { simulate } from "../../src/simulate/index.ts";
import { expectAllClose, expectClose, expectRelative, PAPER_YEN } from "../support/common.ts";
import { halfLine } from "../support/quadrature.ts";

const LEVERAGED = { a: 0.95, sigma: 0.2, psi: 0.9, dofU: 9, leverage: -1, mean: 0.05 };

test.each([0.5, 0.025, 1e-6, 2e-9, 5e-10, 1e-40, 1e-300])("the normal quantile of %d", (p) => {
  const z = lowerNormalQuantile(p);
  expectRelative(
    halfLine((s) => Math.exp(-((z - s) ** 2) / 2) / Math.sqrt(2 * Math.PI), 0.02),
    p,
    1e-5,
  );
});

test("the tests follow their formulas", () => {
  expectRelative(chiSquareTest(5, 2).pValue, Math.exp(-2.5), 1e-7);
  // The autocorrelations of 1, 2, 3, 4 are 0.25 and -0.3.
  expectClose(ljungBox([1, 2, 3, 4], 2).statistic, 24 * (0.25 ** 2 / 3 + 0.3 ** 2 / 2), 1e-12);
});

test.each([
  [PAPER_YEN, "pole-zero", 4000],
  [LEVERAGED, "grid", 20_000],
])("under the true model the transform is uniform and independent: %o on %s", (model, engine, length) => {
  const { returns } = simulate(model, { length, seed: 6 });
  const { rows, residualMean, residualVariance, ljungBox: tests } = diagnose(model, returns, { engine });
  const distance = Math.max(
    ...rows
      .map((row) => row.pit)
      .sort((p, q) => p - q)
      .map((pit, rank) => Math.abs(pit - (rank + 0.5) / length)),
  );
  // Kolmogorov's 5% point.
  expect(distance * Math.sqrt(length)).toBeLessThan(1.36);
  expectAllClose([residualMean, residualVariance], [0, 1], 4 / Math.sqrt(length));
  expect(Math.min(tests.residuals.pValue, tests.squares.pValue)).toBeGreaterThan(0.01);
});

test("a model without the clustering fails the test on the squares, and the true one has the sample's autocorrelation", () => {
  const { returns } = simulate(LEVERAGED, { length: 20_000, seed: 2 });
  const wrong = { a: 0, sigma: 0.5, psi: 1, dofU: 9 };
  const [bad, good] = [wrong, LEVERAGED].map((model) => diagnose(model, returns, { engine: "grid", lags: 5 }));
  expect(bad.ljungBox.squares.pValue).toBeLessThan(1e-9);
  expect(bad.autocorrelations).toMatchObject({
    model: absReturnMoments(wrong, { lags: 5 }).autocorrelations,
    isSimulated: false,
  });
  expectAllClose(good.autocorrelations.model, good.autocorrelations.sample, 0.03);
});

test("missing returns, wild ones and missing moments are marked", () => {
  const { rows, autocorrelations, warnings } = diagnose({ ...PAPER_YEN, dofU: 1 }, [1, NaN, 0, 1e30, -1]);
  expect(rows[1]).toEqual({ pit: null, residual: null });
  expectAllClose([rows[2].pit, rows[2].residual], [0.5, 0], 1e-7);
  expect(rows[3].residual).toBeGreaterThan(11);
  expect([autocorrelations.model, warnings.at(-1)]).toEqual([null, expect.stringMatching(/no variance/)]);
  expect(() => diagnose(PAPER_YEN, [1, 2, 3, 4, 5], { lags: 5 })).toThrow(/lags must be a whole number from 1 to 4/);
});
