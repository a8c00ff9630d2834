import { describe, expect, test } from "vitest";
import { loadBackend } from "../../src/backend/load.ts";
import { resolutionFor } from "../../src/filter/grid/design.ts";
import { logDensitiesOnGrid } from "../../src/filter/grid/series.ts";
import { createFilter, filter, rationalModel, smooth, svModel } from "../../src/index.ts";
import { simulate } from "../../src/simulate/index.ts";
import {
  BACKENDS,
  EXTENDED,
  expectAllClose,
  expectClose,
  expectRelative,
  LEVERAGED,
  mean,
  PAPER_SIMULATED,
  PAPER_YEN,
} from "../support/common.ts";
import { gridFilter } from "../support/quadrature.ts";

const RETURNS = [0.4, -1.9, 0, NaN, 2.6, -7, 0.1, NaN, NaN, 1];

function expectMatchesQuadrature(model, options, tolerance, returns = RETURNS) {
  const { rows } = filter(model, returns, options);
  gridFilter(model, returns, { step: 0.3 })
    .rows.slice(0, rows.length)
    .forEach((want, t) => {
      expectClose(rows[t].logDensity, want.logDensity, tolerance, `logDensity[${t}]`);
      expectRelative(rows[t].volatility, want.volatility, 2 * tolerance, `volatility[${t}]`);
      expectRelative(rows[t].expectedAbsReturn, want.expectedAbsReturn, 2 * tolerance, `expectedAbsReturn[${t}]`);
      expectClose(rows[t].stateMean, want.stateMean, 10 * tolerance, `stateMean[${t}]`);
    });
  return rows;
}

describe.each(BACKENDS)("the grid engine on %s", (backend) => {
  test.each([
    PAPER_YEN,
    PAPER_SIMULATED,
    LEVERAGED,
    { a: -0.7, sigma: 1, psi: 1, dofW: 21 },
    { a: 0, sigma: 0.5, psi: 2, dofU: 9, degree: 2 },
  ])("agrees with a quadrature, step by step and in one pass: %o", (model) => {
    const rows = expectMatchesQuadrature(model, { engine: "grid", backend }, 5e-4);
    expectMatchesQuadrature(model, { engine: "grid", backend, tolerance: 1e-4 }, 1e-5);
    const inOnePass = logDensitiesOnGrid(
      loadBackend(backend),
      svModel(model),
      { returns: RETURNS },
      resolutionFor(0.02),
    );
    expectAllClose(
      inOnePass,
      rows.map((row) => row.logDensity),
      1e-12,
    );
  });
});

test("the grid follows the data to a peg, to the mirror side of V, and to a bad tick", () => {
  const model = { a: 0.99, sigma: 0.12, psi: 0.5, dofU: 7 };
  const returns = [...new Array(80).fill(0.01), ...new Array(10).fill(0), 3, -4, 2.5, 460, -460, 0.5, 0.2];
  const [onGrid, rational] = [{ engine: "grid" }, { tolerance: 1e-4 }].map((options) =>
    filter(model, returns, options),
  );
  expect(onGrid.rows[85].stateMean).toBeLessThan(-30);
  const [got, want] = [onGrid, rational].map(({ rows }) => rows.map((row) => row.logDensity));
  expectAllClose(got.slice(0, 90), want.slice(0, 90), 1e-3);
  // The jump off the peg has a chance below 1e-15, and lands where the grid was cut off. It says so.
  expectAllClose(got, want, Math.max(...onGrid.rows.map((row) => row.errorBound)));
  expect(onGrid.warnings).toEqual([
    expect.stringMatching(/Mass reached the edge.*perhaps (0.5|1) /),
    ...rational.warnings,
  ]);
});

test("the grid notices when mass reaches its edge", () => {
  const { rows, warnings } = filter({ a: 0.5, sigma: 300, psi: 1, dofW: 1 }, [1, NaN, 1], { engine: "grid" });
  expect(rows[1].errorBound).toBeGreaterThan(0.02);
  expect(warnings).toEqual([expect.stringMatching(/Mass reached the edge of the grid.*perhaps/)]);
});

test("two filters can take turns on the longest lattice", () => {
  const [one, other] = [0, 1].map(() => createFilter({ a: 0.5, sigma: 300, psi: 1, dofW: 1 }, { engine: "grid" }));
  const turns = [1, NaN, 1].map((y) => [one.update(y), other.update(y)]);
  expect(turns[1][0].order).toBe(8192);
  for (const [first, second] of turns) expect(second).toEqual(first);
});

test("the grid's densities and bands are those of the rational filter", () => {
  const [onGrid, rational] = ["grid", "pole-zero"].map((engine) => {
    const online = createFilter(LEVERAGED, { engine, tolerance: 1e-4 });
    for (const y of RETURNS) online.update(y);
    const describeDensity = (f) => [
      f.mean,
      f.variance,
      f.moment(3) / 100,
      f.logPdf(25),
      f.logPdf(-4),
      f.cdf(0),
      Math.log(f.survival(40)),
      f.quantile(0.01),
    ];
    return [
      ...[online.filtered, online.predicted].flatMap(describeDensity),
      ...Object.values(online.volatilityBand(0.9)),
      ...Object.values(online.nextStep),
    ];
  });
  expectAllClose(onGrid, rational, 3e-4);
});

test.each([
  [PAPER_YEN, 0.9],
  [EXTENDED, 0.99],
  [LEVERAGED, 0.2],
  [{ a: 0.9, sigma: 1.5, psi: 2 }, 0.9],
])("the grid's bands, filtered and smoothed, hold the stated mass of its densities (%#)", (model, band) => {
  const { returns, realized } = simulate(model, { length: 25, seed: 1 });
  const options = { engine: "grid", band, densities: true, realized };
  const series = returns.with(9, Number.NaN).with(15, 8);
  for (const run of [filter, smooth]) {
    for (const row of run({ ...model, fastLeverage: 0 }, series, options).rows) {
      const density = row.smoothed ?? row.filtered;
      const chances = [row.volatilityLower, row.volatilityUpper].map((level) => {
        const u = (level / model.psi - 0.1) ** 0.25;
        return density.cdf((8 * (u - 1)) / model.sigma) - density.cdf((8 * (-u - 1)) / model.sigma);
      });
      expectAllClose(chances, [(1 - band) / 2, (1 + band) / 2], 2e-5);
    }
  }
});

test("the grid takes only the paper's model, and no maximum order", () => {
  expect(() => filter(rationalModel({ a: 0.5, volatility: [1, 0, 1] }), [1], { engine: "grid" })).toThrow(
    /takes only an svModel/,
  );
  expect(() => filter(PAPER_YEN, [1], { engine: "grid", maxOrder: 9 })).toThrow(/takes no maxOrder/);
});

test("leverage and a mean work on the rational engines", () => {
  expectMatchesQuadrature(LEVERAGED, { tolerance: 1e-4 }, 1e-5);
  expectMatchesQuadrature({ ...LEVERAGED, a: 0 }, { tolerance: 1e-4 }, 1e-5);
  expectMatchesQuadrature({ ...LEVERAGED, dofU: 3 }, { engine: "state-space" }, 1e-3, RETURNS.slice(0, 5));
});

test("a simulation with leverage follows the model's equation", () => {
  const { returns, states } = simulate(LEVERAGED, { length: 4000, seed: 1 });
  const zs = filter(LEVERAGED, returns).rows.map((row, t) => (returns[t] - LEVERAGED.mean) / row.volatility);
  const noise = states.slice(1).map((state, t) => state - LEVERAGED.a * states[t] - LEVERAGED.leverage * zs[t]);
  expectAllClose([mean(noise), mean(noise.map((w, t) => w * zs[t])), mean(noise.map((w) => w * w))], [0, 0, 1], 0.06);
});

test("the grid's density does not depend on the unit of the returns, however small", () => {
  const [usual, tiny] = [1, 1e-300].map((psi) => {
    const online = createFilter({ a: 0.95, sigma: 0.3, psi }, { engine: "grid" });
    online.update(2e5 * psi);
    return online.filtered.logPdf(-9);
  });
  expectClose(tiny, usual, 1e-9);
});

test("after a return beyond its reach, the grid finds its way back", () => {
  const returns = simulate(PAPER_YEN, { length: 50, seed: 4 }).returns.with(10, 1e9);
  const [got, want] = ["grid", "pole-zero"].map((engine) => filter(LEVERAGED, returns, { engine }).rows[49].volatility);
  expectClose(got, want, 0.05);
});

test("the grid warns where a run of returns calls for a tail that it has cut off", () => {
  const model = { a: 0.954, sigma: 0.105, psi: 1, dofU: 15 };
  const { returns } = simulate(model, { length: 100, seed: 1 });
  const stale = returns.map((y, t) => (t > 50 && t < 90 ? 0 : y));
  const [grid, rational] = ["grid", "pole-zero"].map((engine) => filter(model, stale, { engine }));
  expect(Math.abs(grid.logLikelihood - rational.logLikelihood)).toBeGreaterThan(0.05);
  expect(grid.warnings.join()).toMatch(/Mass reached the edge of the grid/);
  expect(filter(model, returns, { engine: "grid" }).warnings).toEqual([]);
});

describe.each(BACKENDS)("a whole series on the grid, on %s", (backend) => {
  const { returns } = simulate(PAPER_YEN, { length: 80, seed: 4 });
  test.each([
    [PAPER_YEN, returns],
    [LEVERAGED, returns.with(78, backend === "wasm" ? 1e9 : 1e4)],
    [{ a: -0.6, sigma: 2, psi: 900, dofU: 1, dofW: 21, degree: 2 }, returns],
    [{ ...PAPER_YEN, a: 0 }, [0]],
    [{ ...PAPER_YEN, dofW: 7 }, returns.with(3, Number.NaN)],
  ])("gives the online filter's results to the last digit (%#)", (model, series) => {
    const online = createFilter(model, { engine: "grid", backend });
    const rows = series.map((y) => online.update(y));
    const { logLikelihood, nextStep, warnings, engine } = online;
    expect(filter(model, series, { engine, backend })).toEqual({
      logLikelihood,
      rows,
      nextStep,
      warnings,
      backend,
      engine,
    });
  });
});
