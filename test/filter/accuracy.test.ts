// The filter against quadrature and closed forms.
import { describe, expect, test } from "vitest";
import { createFilter, filter, svModel } from "../../src/index.ts";
import { simulate } from "../../src/simulate/index.ts";
import {
  BACKENDS,
  expectAllClose,
  expectClose,
  expectRelative,
  mean,
  PAPER_SIMULATED,
  PAPER_YEN,
} from "../support/common.ts";
import { gridFilter, integrate, studentPdf, volatilityOf } from "../support/quadrature.ts";
import { measuredStepError } from "../support/step-error.ts";

const series = (model, length) => simulate(model, { length, seed: 3 }).returns;

function expectMatchesGrid(model, returns, options, grid, tolerance) {
  const { rows, warnings, logLikelihood } = filter(model, returns, options);
  const truth = gridFilter(model, returns, grid).rows;
  truth.forEach((want, t) => {
    expectClose(rows[t].logDensity, want.logDensity, tolerance, `logDensity[${t}]`);
    for (const key of ["volatility", "expectedAbsReturn", "stateVariance"])
      expectRelative(rows[t][key], want[key], 2 * tolerance, `${key}[${t}]`);
    expectClose(rows[t].stateMean, want.stateMean, tolerance * Math.sqrt(want.stateVariance), `stateMean[${t}]`);
    expect(rows[t].errorBound).toBeLessThanOrEqual(options.tolerance ?? 0.02);
  });
  expectClose(logLikelihood, truth.length * mean(truth.map((row) => row.logDensity)), 3 * tolerance);
  return warnings;
}

describe.each(BACKENDS)("on %s, the filter matches quadrature", (backend) => {
  test.each([
    ["the paper's yen model", PAPER_YEN, {}],
    ["the paper's simulated model", PAPER_SIMULATED, { step: 0.15, reach: 60 }],
    ["a daily model", { a: 0.995, sigma: 0.07, psi: 0.5, dofU: 9 }, { step: 0.6, reach: 400 }],
    ["a negative a", { a: -0.8, sigma: 0.9, psi: 0.01 }, { step: 0.2, reach: 80 }],
    ["light state noise", { a: 0.5, sigma: 0.6, psi: 1, dofW: 61 }, {}],
    ["degree 2", { ...PAPER_YEN, degree: 2 }, {}],
    ["degree 8 with light tails", { a: 0.9, sigma: 0.5, psi: 1, degree: 8, dofW: 21, dofU: 15 }, { step: 0.3 }],
  ])("for %s, with zero and missing returns", (_, model, grid) => {
    const returns = series(model, 40).fill(0, 10, 13).fill(NaN, 20, 22);
    expect(expectMatchesGrid(model, returns, { backend }, grid, 1e-3)).toEqual([]);
  });
});

test("the tightest tolerance gives five digits", () => {
  expect(expectMatchesGrid(PAPER_YEN, series(PAPER_YEN, 60), { tolerance: 1e-4 }, { reach: 300 }, 1e-5)).toEqual([]);
});

test("Cauchy noise matches quadrature, and has no forecast of the return's size", () => {
  const model = { a: 0.9, sigma: 0.5, psi: 1, dofU: 1, dofW: 1 };
  const returns = series(PAPER_YEN, 12);
  const { rows, nextStep } = filter(model, returns);
  gridFilter(model, returns, { step: 0.3, reach: 300 }).rows.forEach((want, t) => {
    expectClose(rows[t].logDensity, want.logDensity, 2e-3);
    expect(rows[t].expectedAbsReturn).toBe(Infinity);
    expect(rows[t].volatility).toBeLessThan(Infinity);
  });
  expect(Object.values(nextStep)).toEqual([Infinity, Infinity, Infinity]);
});

test("a price off by a factor of 100 is filtered within the tolerance, and pointed out", () => {
  const model = { a: 0.99, sigma: 0.15, psi: 1, dofU: 9 };
  const returns = series(model, 40).toSpliced(15, 0, 460, -460);
  const warnings = expectMatchesGrid(model, returns, {}, { step: 0.8, reach: 700 }, 5e-3);
  expect(warnings).toEqual([expect.stringMatching(/460 at index 15 is wildly improbable/)]);
});

test("with a = 0 each step is one integral over the noise", () => {
  const model = { a: 0, sigma: 0.8, psi: 1.5 };
  const returns = [0.3, -2, 0, 5];
  const volatilityAt = volatilityOf(model);
  for (const a of [0, 1e-300, -1e-9]) {
    filter({ ...model, a }, returns).rows.forEach((row, t) => {
      const exact = integrate(
        (x) => (studentPdf(9)(x) * studentPdf(3)(returns[t] / volatilityAt(x))) / volatilityAt(x),
      );
      expectClose(row.logDensity, Math.log(exact), 1e-7);
      expect(row.order).toBe(5);
    });
  }
});

test.each([1e-4, 1e-7, 1e-300])("with sigma = %d the returns are independent draws of t3", (sigma) => {
  const returns = series(PAPER_YEN, 40);
  const { rows, warnings } = filter({ a: 0.95, sigma, psi: 2 }, returns);
  expectAllClose(
    rows.map((row) => row.logDensity),
    returns.map(studentPdf(3, 2.2)).map(Math.log),
    1e-6,
  );
  expect(warnings).toEqual([]);
});

test("light state noise works while the first state's heavier tail dies away", () => {
  const model = svModel({ a: 0.995, sigma: 0.05, psi: 1, dofW: 31 });
  const { rows } = filter(model, series(model, 8), { densities: true, tolerance: 1e-3 });
  for (const row of rows) {
    expect(row.errorBound).toBeLessThanOrEqual(1e-3);
    expect(row.predicted.moment(31)).toBe(Infinity);
  }
  for (const row of rows.slice(5)) expect(measuredStepError(model, row)).toBeLessThan(row.errorBound);
});

test("the paper's simulated example keeps about 9 states, and co-degree 10", () => {
  const { rows } = filter(PAPER_SIMULATED, series(PAPER_SIMULATED, 100), { densities: true });
  expectClose(mean(rows.map((row) => row.order)), 9, 1);
  const { predicted } = rows.at(-1);
  expectClose((predicted.logPdf(1e9) - predicted.logPdf(1e10)) / Math.LN10, 10, 1e-6);
});

test("the forecast and the predicted density match quadrature", () => {
  const model = { ...PAPER_YEN, dofW: 15 };
  const returns = series(model, 30);
  const online = createFilter(model);
  for (const y of returns) online.update(y);
  const { xs, volatilities, predictedPdf } = gridFilter(model, returns, { step: 0.25 });
  const expectation = (power) =>
    predictedPdf.reduce((total, pdf, i) => total + 0.25 * pdf * volatilities[i] ** power, 0);
  expectRelative(online.nextStep.volatility, expectation(1), 1e-4);
  expectRelative(online.nextStep.expectedAbsReturn, (2 / Math.PI) * expectation(1), 1e-4);
  expectRelative(online.nextStep.standardDeviation, Math.sqrt(expectation(2)), 1e-4);
  for (const x of [-52, -26, -4, 0, 3, 30]) expectRelative(online.predicted.pdf(x), predictedPdf[xs.indexOf(x)], 0.05);
});

test("the band counts the states on both sides of V's minimum", () => {
  const returns = [0.5, 0.1, 0, 0.05, 0, -0.1, 0];
  const row = filter(PAPER_SIMULATED, returns, { band: 0.8, densities: true }).rows.at(-1);
  const volatilityAt = volatilityOf(PAPER_SIMULATED);
  const below = (level) =>
    integrate((x) => (volatilityAt(x) <= level ? row.filtered.pdf(x) : 0), { step: 2e-4, reach: 5 });
  expect(row.filtered.cdf(-8 / 1.5)).toBeGreaterThan(0.1);
  expectClose(below(row.volatilityLower), 0.1, 1e-3);
  expectClose(below(row.volatilityUpper), 0.9, 1e-3);
});
