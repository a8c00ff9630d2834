import { describe, expect, test } from "vitest";
import { forecast, forecastFrom } from "../../src/forecast/index.ts";
import { createFilter, filter, rationalModel } from "../../src/index.ts";
import { sample, studentT } from "../../src/rational/index.ts";
import { StudentT } from "../../src/rational/student.ts";
import { simulate } from "../../src/simulate/index.ts";
import {
  expectAllClose,
  expectClose,
  expectRelative,
  LEVERAGED,
  mean,
  PAPER_SIMULATED,
  PAPER_YEN,
} from "../support/common.ts";
import { examples } from "../support/densities.ts";
import { gridFilter, halfLine, studentPdf } from "../support/quadrature.ts";

const RETURNS = [0.4, -1.9, 0, NaN, 2.6, -3];

test.each([1, 3, 9, 31, 201])("the t distribution with %i degrees of freedom keeps its digits in the tail", (dof) => {
  const [law, pdf] = [StudentT.standardized(dof), studentPdf(dof)];
  for (const x of [2, 0, -0.3, -2.5, -4, -6, -12, -30]) {
    expectRelative(
      law.cdf(x),
      halfLine((s) => pdf(x - s), 0.02),
      1e-8,
      `cdf(${x})`,
    );
    if (dof > 1 && x < 0)
      expectRelative(
        law.meanBelow(x),
        halfLine((s) => (x - s) * pdf(x - s), 0.02),
        1e-8,
      );
  }
});

describe.each([PAPER_YEN, { ...PAPER_SIMULATED, dofU: 9, mean: 0.3 }])("the forecast of %o", (model) => {
  const { dofU = 3, mean: centre = 0 } = model;
  /** The return three steps ahead, as a mixture over a fixed grid. */
  const { filtered: masses, volatilities } = gridFilter(model, [...RETURNS, NaN, NaN, NaN], {
    step: 0.3,
    reach: 250,
  }).rows.at(-1);
  const noisePdf = studentPdf(dofU);
  const pdf = (y) =>
    masses.reduce((total, mass, i) => total + (mass * noisePdf((y - centre) / volatilities[i])) / volatilities[i], 0);

  test.each([
    ["pole-zero", "wasm"],
    ["pole-zero", "js"],
    ["grid", "wasm"],
  ])("agrees with a quadrature down to a level of 1e-7: %s on %s", (engine, backend) => {
    for (const level of [0.4, 0.01, 1e-4, 1e-7]) {
      const { valueAtRisk, expectedShortfall, distribution, volatility } = forecast(model, RETURNS, {
        horizon: 3,
        level,
        engine,
        backend,
        tolerance: 1e-4,
        paths: 100,
      }).rows[2];
      expectRelative(
        halfLine((s) => pdf(-valueAtRisk - s)),
        level,
        3e-4,
        "the chance beyond",
      );
      // The reference's grid ends before the states that carry the farthest losses.
      if (level > 1e-5)
        expectRelative(expectedShortfall, valueAtRisk + halfLine((s) => s * pdf(-valueAtRisk - s)) / level, 5e-4);
      expectRelative(distribution.pdf(-valueAtRisk), pdf(-valueAtRisk), 3e-4);
      expectRelative(distribution.survival(2 * centre + valueAtRisk), level, 1e-9);
      expectRelative(
        volatility,
        masses.reduce((total, mass, i) => total + mass * volatilities[i], 0),
        1e-4,
      );
    }
  });
});

test("the first row is the return after the last one, whose density the filter would report", () => {
  for (const model of [
    LEVERAGED,
    rationalModel({ a: 0.8, volatility: (t) => [1 + t, 0.5, 0.3], observationNoise: examples().skewed[0] }),
  ]) {
    const options = { tolerance: 1e-4 };
    const [{ stepsAhead, distribution, expectedAbsReturn, valueAtRisk, expectedShortfall }] = forecast(
      model,
      RETURNS,
      options,
    ).rows;
    for (const y of [-9, 0.2, 300]) {
      const next = filter(model, [...RETURNS, y], options).rows.at(-1);
      expectAllClose(
        [stepsAhead, Math.log(distribution.pdf(y)), expectedAbsReturn],
        [1, next.logDensity, next.expectedAbsReturn],
        1e-6,
      );
    }
    expectRelative(
      halfLine((s) => distribution.pdf(-valueAtRisk - s)),
      0.01,
      1e-7,
    );
    expectRelative(
      expectedShortfall,
      valueAtRisk + 100 * halfLine((s) => s * distribution.pdf(-valueAtRisk - s)),
      1e-6,
    );
  }
});

test("an online filter gives the same forecast, and does not change", () => {
  const online = createFilter(LEVERAGED);
  for (const y of RETURNS) online.update(y);
  const options = { horizon: 2, paths: 500, level: 0.1 };
  expect(JSON.stringify(forecastFrom(online, options))).toBe(JSON.stringify(forecast(LEVERAGED, RETURNS, options)));
  expect(online.update(1)).toEqual(filter(LEVERAGED, [...RETURNS, 1]).rows.at(-1));
});

test("with leverage, step 2 agrees with a quadrature over the first return, within its standard error", () => {
  const model = { ...LEVERAGED, leverage: -3 };
  const { rows } = forecast(model, RETURNS, { horizon: 2, paths: 20_000, seed: 1 });
  const ys = Array.from({ length: 161 }, (_, i) => 0.25 * (i - 80));
  const overFirst = (figure) =>
    ys.reduce(
      (total, y) =>
        total +
        0.25 * rows[0].distribution.pdf(y) * figure(forecast(model, [...RETURNS, y], { engine: "grid" }).rows[0]),
      0,
    );
  const { volatility, valueAtRisk, standardErrors, distribution } = rows[1];
  expectClose(
    volatility,
    overFirst((row) => row.volatility),
    3 * standardErrors.volatility,
  );
  expectClose(
    overFirst((row) => row.distribution.cdf(-valueAtRisk)),
    0.01,
    3 * standardErrors.valueAtRisk * distribution.pdf(-valueAtRisk),
  );
  expect(rows[0].standardErrors).toBeNull();
});

describe("the summed return", () => {
  const constant = { a: 0, sigma: 1e-6, psi: 1 / 1.1, dofU: 5 };

  test("matches the convolution of its terms, and its standard errors match the spread over seeds", () => {
    const term = studentT(5, { standardDeviation: 1 });
    const exact = term.convolve(term).convolve(term);
    const valueAtRisk = -exact.quantile(0.02);
    const expectedShortfall = valueAtRisk + halfLine((s) => exact.cdf(-valueAtRisk - s)) / 0.02;
    const sums = Array.from(
      { length: 30 },
      (_, seed) => forecast(constant, [1], { horizon: 3, level: 0.02, paths: 10_000, seed, engine: "grid" }).sum,
    );
    expectRelative(sums[0].standardDeviation, Math.sqrt(3), 1e-5);
    for (const [name, want] of Object.entries({ valueAtRisk, expectedShortfall })) {
      const scores = sums.map((sum) => (sum[name] - want) / sum.standardErrors[name]);
      expectAllClose([mean(scores), Math.sqrt(mean(scores.map((score) => score * score)))], [0, 1], 0.45, name);
    }
  });

  test("with leverage matches whole simulations that start from the first state", () => {
    const model = { a: 0.8, sigma: 0.3, psi: 1, dofU: 9, leverage: -2 };
    const { sum } = forecast(model, [], { horizon: 4, level: 0.05, paths: 40_000 });
    const totals = Array.from({ length: 4000 }, (_, seed) =>
      simulate(model, { length: 4, seed }).returns.reduce((a, b) => a + b),
    );
    expectClose(mean(totals.map((total) => Number(total < -sum.valueAtRisk))), 0.05, 0.009);
    expect(mean(totals.map((total) => Number(total > sum.valueAtRisk)))).toBeLessThan(0.035);
  });

  test("is exact for one step, and absent where too few paths reach the level", () => {
    const { rows, sum, simulation } = forecast(constant, [1]);
    expect([sum.valueAtRisk, sum.standardErrors, simulation]).toEqual([rows[0].valueAtRisk, null, null]);
    const deep = forecast(constant, [1], { horizon: 2, level: 1e-6, paths: 1000 });
    expect([deep.sum.valueAtRisk, deep.warnings]).toEqual([null, [expect.stringMatching(/at least 10,000,000 paths/)]]);
  });
});

test("the band of a later step covers its share of simulated volatilities", () => {
  const model = { a: 0.9, sigma: 1.5, psi: 1 };
  const { volatilityLower, volatilityUpper } = forecast(model, [], { horizon: 2, band: 0.7, paths: 100 }).rows[1];
  const [first, noise] = [1 / Math.sqrt(0.19), 1].map((standardDeviation, seed) =>
    sample(studentT(9, { standardDeviation }), { length: 20_000, seed }),
  );
  const volatilities = first.map((x, i) => (1 + (1.5 * (0.9 * x + noise[i])) / 8) ** 4 + 0.1);
  expectAllClose(
    [volatilityLower, volatilityUpper].map((edge) => mean(volatilities.map((v) => Number(v < edge)))),
    [0.15, 0.85],
    0.007,
  );
});

test.each([
  [
    { dofU: 1 },
    ["expectedAbsReturn", "standardDeviation", "expectedShortfall"],
    /noise has no mean \(dofU must be above 1\)/,
  ],
  [
    { dofW: 7 },
    ["standardDeviation"],
    /standard deviation does not exist from step 1 on: .*no moment 8.*twice the degree/,
  ],
  [
    { dofW: 3 },
    ["volatility", "expectedAbsReturn", "standardDeviation", "expectedShortfall"],
    /volatility has no mean/,
  ],
])("with %o the figures without a moment are Infinity, with the reason", (parameters, missing, reason) => {
  const { rows, warnings } = forecast({ ...PAPER_YEN, ...parameters }, RETURNS, { horizon: 2, paths: 20_000 });
  expect(Object.keys(rows[1]).filter((name) => rows[1][name] === Infinity)).toEqual(missing);
  expect(warnings.join("\n")).toMatch(reason);
});

test.each([
  [{ level: 0 }, /level must be a probability/],
  [{ level: 99 }, /level must be a probability.*such as 0.01/],
  [{ horizon: 0 }, /horizon must be a whole number from 1 to 10000/],
  [{ horizon: 1.5 }, /horizon must be/],
  [{ horizon: 1000, paths: 1e7 }, /paths times horizon/],
  [{ steps: 3 }, /not among the forecast's options/],
])("%o is refused", (options, message) => expect(() => forecast(PAPER_YEN, RETURNS, options)).toThrow(message));

test.each([
  [{ ...PAPER_YEN, a: 0, dofW: 1 }, { engine: "grid", level: 1e-4 }, /grid leaves out a mass.*understates the risk/],
  [PAPER_YEN, { level: 0.99 }, /For 99% confidence, give 0.01/],
  [
    { ...PAPER_SIMULATED, leverage: -1 },
    { horizon: 5, paths: 2000 },
    /simulated standard deviation has a standard error of/,
  ],
])("a figure that would mislead comes with a warning (%#)", (model, options, message) => {
  expect(forecast(model, [0.5, 1], options).warnings.join("\n")).toMatch(message);
});
