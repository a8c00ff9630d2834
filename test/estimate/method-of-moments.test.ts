import { expect, test } from "vitest";
import { fitMoments } from "../../src/estimate.ts";
import { absReturnMoments, filter, sampleAbsReturnMoments } from "../../src/index.ts";
import { leastSquares } from "../../src/optimize/least-squares.ts";
import { simulate } from "../../src/simulate/index.ts";
import { expectAllClose, expectClose, expectRelative } from "../support/common.ts";

const truth = { a: 0.9, sigma: 0.5, psi: 1, dofU: 9, dofW: 21 };
const shape = { dofU: 9, dofW: 21 };
const { returns } = simulate(truth, { length: 3000, seed: 1 });

function objective(model, series, lags) {
  const [wanted, found] = [sampleAbsReturnMoments(series, { lags }), absReturnMoments(model, { lags })];
  return Math.hypot(
    wanted.mean - found.mean,
    ...wanted.autocovariances.map((value, lag) => value - found.autocovariances[lag]),
  );
}

test.each([0.9, -0.8])("a long series gives back its parameters, with a = %f", (a) => {
  const { model, converged, warnings } = fitMoments(simulate({ ...truth, a }, { length: 200_000, seed: 2 }).returns, {
    ...shape,
    lags: 10,
  });
  expect([converged, warnings]).toEqual([true, []]);
  expectAllClose([model.a, model.sigma, model.psi], [a, 0.5, 1], 0.02);
});

test.each([1, 10, 200])(
  "with %i lags, no nearby model and no model on a coarse grid matches the moments better",
  (lags) => {
    const { model, converged } = fitMoments(returns, { ...shape, lags });
    const nearby = ["a", "sigma", "psi"].flatMap((key) =>
      [0.9999, 1.0001].map((factor) => ({ ...model, [key]: factor * model[key] })),
    );
    const coarse = [-0.5, 0.5, 0.8, 0.9, 0.95].flatMap((a) => [0.3, 0.5, 0.7].map((sigma) => ({ ...model, a, sigma })));
    expect(converged).toBe(true);
    for (const other of [...nearby, ...coarse])
      expect(objective(other, returns, lags)).toBeGreaterThan(objective(model, returns, lags));
  },
);

test.each([1e-6, 0.01, 100])("returns scaled by %d change only psi", (factor) => {
  // As quiet as a managed currency, whose size in basis points could pass for percent.
  const quiet = returns.map((y) => y / 8);
  const { model } = fitMoments(quiet, shape);
  const scaled = fitMoments(
    quiet.map((y) => factor * y),
    shape,
  ).model;
  expectAllClose([scaled.a, scaled.sigma, scaled.psi / factor], [model.a, model.sigma, model.psi], 1e-4);
});

test.each([{ a: 0.85 }, { sigma: 0.6 }, { psi: 1.1 }, { a: 0.85, psi: 1.1 }, { a: 0.85, sigma: 0.6, psi: 1.1 }])(
  "%o is held, and the rest fitted",
  (held) => {
    const { model, converged } = fitMoments(returns, { ...shape, ...held, lags: 10 });
    expect([model, converged]).toMatchObject([held, true]);
    expect(objective(model, returns, 10)).toBeLessThanOrEqual(
      objective({ ...fitMoments(returns, shape).model, ...held }, returns, 10),
    );
  },
);

test("missing returns hardly move the fit", () => {
  const gappy = returns.map((y, t) => (t % 13 === 0 ? NaN : y));
  expectClose(
    fitMoments(gappy, { ...shape, lags: 20 }).model.a,
    fitMoments(returns, { ...shape, lags: 20 }).model.a,
    0.02,
  );
});

test("constant volatility is found, said, and filtered", () => {
  const steady = simulate({ a: 0, sigma: 1e-9, psi: 2, dofU: 101 }, { length: 1000, seed: 4 }).returns;
  const { model, converged, warnings } = fitMoments(steady);
  expect([converged, model.a]).toEqual([true, 0]);
  expect(warnings).toEqual([expect.stringMatching(/constant volatility/)]);
  const { rows } = filter(model, steady);
  expectRelative(rows.at(-1).volatility, rows[0].volatility, 1e-4);
});

test("a fit that runs to a = 1, many zeros and a dominant return each get a warning", () => {
  const shifted = simulate({ a: 0, sigma: 0.01, psi: 1, dofU: 101 }, { length: 4000, seed: 1 }).returns.map((y, t) =>
    t < 2000 ? y : 3 * y,
  );
  expect(fitMoments(shifted, { lags: 10, dofU: 3 }).warnings).toEqual([
    expect.stringMatching(/a ran to its bound.*more lags/),
  ]);
  expect(
    fitMoments(
      returns.map((y, t) => (t % 4 ? y : 0)),
      shape,
    ).warnings,
  ).toEqual([expect.stringMatching(/25% of the returns are exactly zero/)]);
  expect(fitMoments(returns.with(9, -400), shape).warnings).toContainEqual(expect.stringMatching(/One return, -400/));
});

test.each([
  [[0.1, -0.4, 0.2], {}, /too short.*at least 30.*has 3/],
  [Array(100).fill(0), {}, /constant: every return is 0/],
  [returns, { lags: 0 }, /lags must be a whole number from 1 to 2999/],
  [returns, { dofU: 1 }, /dofU must be at least 3/],
  [returns, { dofW: 7 }, /dofW must be above twice the degree \(8\)/],
  [returns, { a: 1 }, /a must be/],
  [returns, { psi: 1e100 }, /psi or sigma given is far too large/],
])("an impossible fit is refused (%#)", (series, options, message) => {
  expect(() => fitMoments(series, options)).toThrow(message);
});

test("the search finds Rosenbrock's minimum, on a bound too, and admits a failure", () => {
  const residuals = ([x, y]) => [10 * (y - x * x), 1 - x];
  expectAllClose(leastSquares({ residuals, lower: [-5, -5], upper: [5, 5] }, [-1.2, 1]).point, [1, 1], 1e-6);
  const bounded = leastSquares({ residuals, lower: [-5, -5], upper: [0.5, 5] }, [-1.2, 1]);
  expectAllClose(bounded.point, [0.5, 0.25], 1e-5);
  expect(bounded.converged).toBe(true);
  const kinked = ([x]) => [1 + Math.abs(x) + x / 2, 0];
  expect(leastSquares({ residuals: kinked, lower: [-5], upper: [5] }, [0]).converged).toBe(false);
});

test("where t3 noise fits only on a bound, lighter noise is used unless dofU is given", () => {
  const daily = simulate({ a: 0.985, sigma: 0.1, psi: 0.5, dofU: 15 }, { length: 2500, seed: 1 }).returns;
  const [held, free] = [fitMoments(daily, { dofU: 3 }), fitMoments(daily)];
  expect([held.model.dofU, held.model.a]).toEqual([3, 0.9999]);
  expect(free.warnings).toEqual([`With a dofU of 3 the fit runs to a bound, so it uses ${free.model.dofU}.`]);
  expectClose(free.model.a, 0.985, 0.014);
  expect(filter(free.model, daily).logLikelihood).toBeGreaterThan(filter(held.model, daily).logLikelihood + 10);
});

test("a fit to returns without clustering says that it is close to constant volatility", () => {
  const said = Array.from({ length: 20 }, (_, seed) => {
    const independent = simulate({ a: 0, sigma: 1e-9, psi: 1 }, { length: 500, seed }).returns;
    return fitMoments(independent).warnings.some((warning) => warning.includes("constant volatility"));
  });
  // It is a test of significance, so it may miss now and then.
  expect(said.filter(Boolean).length).toBeGreaterThanOrEqual(18);
  expect(fitMoments(returns, { ...shape, sigma: 1e-9 }).warnings).toEqual([
    expect.stringMatching(/constant volatility/),
  ]);
});

test("a psi given in the wrong unit is pointed out", () => {
  expect(fitMoments(returns, { ...shape, psi: 100 }).warnings[0]).toMatch(/Give psi, now 100, in their unit/);
});
