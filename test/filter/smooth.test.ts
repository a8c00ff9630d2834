import { expect, test } from "vitest";
import { filter, rationalModel, smooth } from "../../src/index.ts";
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
import { gridFilter, integrate, studentPdf } from "../support/quadrature.ts";

const RETURNS = [NaN, 0.4, -1.9, 0, NaN, NaN, 2.6, -7, 0.1, 1, NaN];
const dot = (u, v) => u.reduce((total, value, i) => total + value * v[i], 0);

/** Each step's smoothed masses and volatilities, by the backward recursion on a fixed grid. */
function smoothByQuadrature(model, returns) {
  const { rows, kernel } = gridFilter(model, returns, { step: 0.3 });
  let future = rows[0].filtered.map(() => 1);
  return rows
    .toReversed()
    .map(({ filtered, likelihood, volatilities }) => {
      const total = dot(filtered, future);
      const masses = filtered.map((mass, i) => (mass * future[i]) / total);
      const seen = future.map((value, i) => value * likelihood[i]);
      future = future.map((_, from) => kernel.reduce((sum, line, to) => sum + line[from] * seen[to], 0));
      return { masses, volatilities };
    })
    .reverse();
}

test.each([
  [PAPER_YEN],
  [PAPER_SIMULATED],
  [LEVERAGED],
  [{ a: -0.7, sigma: 1, psi: 1, leverage: 0.5 }],
  [{ a: 0, sigma: 1, psi: 1 }],
])("the smoother agrees with a quadrature, across gaps: %o", (model) => {
  const truth = smoothByQuadrature(model, RETURNS);
  for (const [options, tolerance] of [
    [{}, 2e-3],
    [{ tolerance: 1e-4, backend: "js" }, 3e-5],
    [{ engine: "grid" }, 1e-3],
    [{ engine: "grid", tolerance: 1e-4, backend: "js" }, 3e-5],
  ]) {
    const { rows, warnings } = smooth(model, RETURNS, options);
    expect(warnings).toEqual([]);
    for (const [t, { masses, volatilities }] of truth.entries())
      expectRelative(rows[t].volatility, dot(masses, volatilities), tolerance, `volatility[${t}]`);
  }
});

test("the engines agree on the band and the density, and the last row is the filter's", () => {
  const returns = RETURNS.slice(0, -1);
  const [rational, onGrid] = ["pole-zero", "grid"].map(
    (engine) => smooth(LEVERAGED, returns, { engine, tolerance: 1e-4, densities: true }).rows,
  );
  const figures = (row) => [
    row.volatilityLower,
    row.volatilityUpper,
    row.stateMean,
    row.stateVariance,
    row.smoothed.logPdf(3),
  ];
  expectAllClose(onGrid.flatMap(figures), rational.flatMap(figures), 5e-4);
  expect(filter(LEVERAGED, returns, { tolerance: 1e-4, band: 0.9 }).rows.at(-1)).toMatchObject({
    volatility: rational.at(-1).volatility,
    volatilityLower: rational.at(-1).volatilityLower,
  });
  const few = [1.2, -4, 0.3];
  expectAllClose(
    ...["state-space", "pole-zero"].map((engine) =>
      smooth(PAPER_SIMULATED, few, { engine }).rows.map((row) => row.volatility),
    ),
    1e-4,
  );
});

test("skewed state noise is mirrored on the way back", () => {
  const [noise, noisePdf] = examples().mixture;
  const v = (x) => 1 + 0.8 * x + 0.3 * x * x;
  const likelihood = (y, x) => studentPdf(3)(y / v(x)) / v(x);
  const joint = (x) =>
    studentPdf(9)(x) *
    likelihood(0.5, x) *
    integrate((next) => noisePdf(next + 0.8 * x) * likelihood(6, next), { step: 0.02, reach: 8 });
  const rule = { step: 0.05, reach: 6 };
  const model = rationalModel({
    a: -0.8,
    volatility: [1, 0.8, 0.3],
    stateNoise: noise,
    initialState: examples().t9[0],
  });
  expectClose(
    smooth(model, [0.5, 6], { tolerance: 1e-4 }).rows[0].stateMean,
    integrate((x) => x * joint(x), rule) / integrate(joint, rule),
    1e-4,
  );
});

test("on a long simulation the band covers its share, and smoothing beats filtering", () => {
  const model = { ...LEVERAGED, a: 0.9, sigma: 0.4 };
  const { returns, volatilities } = simulate(model, { length: 3000, seed: 1 });
  const { rows } = smooth(model, returns, { band: 0.8, engine: "grid" });
  expectClose(
    mean(rows.map((row, t) => Number(row.volatilityLower < volatilities[t] && volatilities[t] < row.volatilityUpper))),
    0.8,
    0.035,
  );
  const error = (estimates) => mean(estimates.map((row, t) => (row.volatility - volatilities[t]) ** 2));
  expect(error(rows)).toBeLessThan(0.85 * error(filter(model, returns, { engine: "grid" }).rows));
});

test("no returns give no rows, and a bad band is refused", () => {
  expect(smooth(PAPER_YEN, []).rows).toEqual([]);
  expect(smooth(PAPER_YEN, [1], { band: null }).rows[0]).not.toHaveProperty("volatilityLower");
  expect(() => smooth(PAPER_YEN, [1], { band: 90 })).toThrow(/band must be a probability/);
});
