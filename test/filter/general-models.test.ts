import { describe, expect, test } from "vitest";
import {
  absReturnMoments,
  createFilter,
  filter,
  linearModel,
  rationalModel,
  sampleAbsReturnMoments,
  stateMoment,
} from "../../src/index.ts";
import { cauchy, densityFromPolynomials, mixture, studentT } from "../../src/rational/index.ts";
import { simulate } from "../../src/simulate/index.ts";
import { expectAllClose, expectClose, expectRelative, mean, PAPER_YEN } from "../support/common.ts";
import { examples, withMassOne } from "../support/densities.ts";
import { generalGridFilter, halfLine, integrate, studentPdf, volatilityOf } from "../support/quadrature.ts";

const {
  skewed: [skewed, skewedPdf],
  mixture: [mixed, mixedPdf],
  t9: [t9, t9Pdf],
} = examples();
const RATIO = { numerator: [1, 0.6, 0.5, 0.1, 0.05], denominator: [1, 0, 0.25] };
const ratioAt = (x) => (1 + 0.6 * x + 0.5 * x * x + 0.1 * x ** 3 + 0.05 * x ** 4) / (1 + 0.25 * x * x);
const RETURNS = [0.8, -2.5, 0, NaN, 7];
const FINE = { tolerance: 1e-4 };

function expectVolatilityFilter(model, options, { a, v, w, u }) {
  const { rows, warnings } = filter(model, RETURNS, { ...FINE, ...options, band: 0.8, densities: true });
  expect(warnings).toEqual([]);
  const truth = generalGridFilter(
    {
      initial: t9Pdf,
      transition: (t, to, from) => w(t)(to - a(t) * from),
      likelihood: (t, y, x) => u(t)(y / v(t)(x)) / v(t)(x),
    },
    RETURNS,
    { step: 0.2, reach: 80 },
  );
  truth.forEach((want, t) => {
    const meanAbsNoise = halfLine((x) => x * (u(t)(x) + u(t)(-x)), 0.02);
    expectClose(rows[t].logDensity, want.logDensity, 2e-5);
    expectClose(
      rows[t].stateMean,
      want.after((x) => x),
      1e-4,
    );
    expectRelative(rows[t].volatility, want.after(v(t)), 2e-4);
    expectRelative(rows[t].expectedAbsReturn, meanAbsNoise * want.before(v(t)), 2e-4);
  });
  const { filtered, volatilityLower, volatilityUpper } = rows[1];
  const below = (level) => integrate((x) => (v(1)(x) <= level ? filtered.pdf(x) : 0), { step: 5e-4, reach: 5 });
  expectAllClose([volatilityLower, volatilityUpper].map(below), [0.1, 0.9], 1e-3);
}

describe("a rational model", () => {
  test.each([
    ["pole-zero", "wasm"],
    ["pole-zero", "js"],
    ["state-space", "wasm"],
  ])("with skewed noise and a rational V: %s on %s", (engine, backend) => {
    const model = rationalModel({
      a: -0.8,
      volatility: RATIO,
      stateNoise: skewed,
      observationNoise: skewed,
      initialState: t9,
    });
    expectVolatilityFilter(
      model,
      { engine, backend },
      { a: () => -0.8, v: () => ratioAt, w: () => skewedPdf, u: () => skewedPdf },
    );
  });

  test("that varies with time", () => {
    const as = [0.9, 1.1, 0, -0.5, 0.7];
    const model = rationalModel({
      a: (t) => as[t],
      volatility: (t) => (t % 2 ? [1 + t, 0.5, 0.3] : { sigma: 0.4, psi: 1 + t, degree: 2 }),
      stateNoise: (t) => (t % 2 ? mixed : t9.translate(0.3)),
      observationNoise: (t) => (t < 2 ? mixed : studentT(3, { standardDeviation: 1 })),
      initialState: t9,
    });
    expectVolatilityFilter(
      model,
      {},
      {
        a: (t) => as[t],
        v: (t) => (t % 2 ? (x) => 1 + t + 0.5 * x + 0.3 * x * x : volatilityOf({ sigma: 0.4, psi: 1 + t, degree: 2 })),
        w: (t) => (t % 2 ? mixedPdf : (x) => t9Pdf(x - 0.3)),
        u: (t) => (t < 2 ? mixedPdf : studentPdf(3)),
      },
    );
  });

  test("takes noise that is zero somewhere, and a constant V", () => {
    const gapped = densityFromPolynomials({
      numerator: [0, 0, 1, -2, 1],
      denominator: [1, 0, 5, 0, 10, 0, 10, 0, 5, 0, 1],
    });
    const pdf = withMassOne((x) => (x * (x - 1)) ** 2 / (1 + x * x) ** 5);
    const model = rationalModel({
      a: 0.5,
      volatility: RATIO,
      stateNoise: gapped,
      observationNoise: gapped,
      initialState: t9,
    });
    const returns = [3, -1, 0.5];
    const truth = generalGridFilter(
      {
        initial: t9Pdf,
        transition: (_, to, from) => pdf(to - from / 2),
        likelihood: (_, y, x) => pdf(y / ratioAt(x)) / ratioAt(x),
      },
      returns,
    );
    expectAllClose(
      filter(model, returns, FINE).rows.map((row) => row.logDensity),
      truth.map((row) => row.logDensity),
      2e-5,
    );
    expect(() => filter(model, [1, 0])).toThrow(/index 1: the model gives the observation 0 a density of zero/);
    expectClose(
      filter(rationalModel({ a: 0.5, volatility: [2] }), [3]).logLikelihood,
      Math.log(studentPdf(3)(1.5) / 2),
      1e-10,
    );
  });

  test("gets the pole-zero engine, and equals the paper's model when given its coefficients", () => {
    const slope = PAPER_YEN.sigma / 8;
    const model = rationalModel({
      a: PAPER_YEN.a,
      volatility: [1.1, 4, 6, 4, 1].map((c, k) => PAPER_YEN.psi * c * slope ** k),
    });
    const [general, paper] = [model, PAPER_YEN].map((each) => filter(each, RETURNS, FINE));
    expect(general.engine).toBe("pole-zero");
    expectClose(general.logLikelihood, paper.logLikelihood, 1e-6);
    expectAllClose(Object.values(general.nextStep), Object.values(paper.nextStep), 1e-5);
    expectAllClose(absReturnMoments(model).autocovariances, absReturnMoments(PAPER_YEN).autocovariances, 1e-9);
  });

  test("needs a schedule beyond the data only for the forecast", () => {
    const scales = [1, 2];
    const result = filter(rationalModel({ a: 0.9, volatility: (t) => ({ sigma: 0.3, psi: scales[t] }) }), [1, 2]);
    expect(result.rows.length).toBe(2);
    expect(() => result.nextStep).toThrow(/volatility\(2\).psi must be a positive number, but it is missing/);
  });

  const light = mixture(
    [studentT(15, { location: 0.3, scale: 0.4 }), studentT(15, { location: -0.6, scale: 0.7 })],
    [3, 1],
  );

  test.each([[[1, 0.6, 0.3]], [RATIO]])("has the moments of its long simulation, with V = %j", (volatility) => {
    const model = rationalModel({ a: 0.7, volatility, stateNoise: light, observationNoise: light });
    const { returns, states } = simulate(model, { length: 200_000, seed: 3 });
    const [exact, sampled] = [absReturnMoments(model, { lags: 3 }), sampleAbsReturnMoments(returns, { lags: 3 })];
    expectRelative(sampled.mean, exact.mean, 0.01);
    expectAllClose(sampled.autocovariances, exact.autocovariances, 0.025 * exact.variance);
    for (const k of [1, 2, 3]) expectClose(mean(states.map((x) => x ** k)), stateMoment(model, k), 0.015 * k);
  });

  test("has the same moments for a polynomial and for a ratio that cancels to it", () => {
    const momentsWith = (volatility) =>
      absReturnMoments(rationalModel({ a: 0.9, volatility, stateNoise: mixed }), { lags: 5 });
    const [closed, numerical] = [[2, 1, 1], { numerator: [2, 1, 3, 1, 1], denominator: [1, 0, 1] }].map(momentsWith);
    expectRelative(numerical.mean, closed.mean, 1e-6);
    expectAllClose(numerical.autocovariances, closed.autocovariances, 1e-6 * closed.variance);
    expect(momentsWith([1, 0, 0, 0, 1]).variance).toBe(Infinity);
  });

  test.each([
    [
      () => rationalModel({ a: 0.5, volatility: [1, -2, 1] }),
      /volatility must be positive, but it has a real root at x = 1/,
    ],
    [() => rationalModel({ a: 0.5, volatility: [1, 1] }), /real root at x = -1/],
    [() => rationalModel({ a: 0.5, volatility: [-1, 0, -1] }), /negative everywhere/],
    [
      () => rationalModel({ a: 0.5, volatility: { numerator: [1, 0, 0, 0, 1], denominator: [-4, 0, 1] } }),
      /real pole at x = -2/,
    ],
    [
      () => rationalModel({ a: 0.5, volatility: { numerator: [1, 0, 1], denominator: [2, 0, 1] } }),
      /1 \/ volatility must be strictly proper/,
    ],
    [() => rationalModel({ a: 1, volatility: [1, 0, 1] }), /needs an initialState/],
    [
      () => rationalModel({ a: 0.5, volatility: [1, 0, 1], stateNoise: cauchy() }),
      /needs an initialState.*no variance/,
    ],
    [() => rationalModel({ a: 0.5, volatility: [1, 0, 1], stateNoise: 9 }), /stateNoise must be a density/],
    [
      () => filter(rationalModel({ a: 0.5, volatility: (t) => [1 - t, 0, 1] }), [1, 1]),
      /volatility\(1\) must be positive/,
    ],
    [() => absReturnMoments(rationalModel({ a: 0.5, volatility: () => [1, 0, 1] })), /varies with time/],
  ])("refuses with the cause (%#)", (work, message) => expect(work).toThrow(message));
});

describe("the linear filter", () => {
  const observations = [0.8, -2.5, NaN, 9, 0];

  test.each(["pole-zero", "state-space"])("agrees with a quadrature on %s", (engine) => {
    const cs = [1, -2, 1, 0.5, 0];
    const model = linearModel({
      a: 0.9,
      c: (t) => cs[t],
      stateNoise: mixed,
      observationNoise: skewed,
      initialState: t9,
    });
    const { rows } = filter(model, observations, { ...FINE, engine, band: 0.9, densities: true });
    const noiseMean = integrate((x) => x * skewedPdf(x));
    generalGridFilter(
      {
        initial: t9Pdf,
        transition: (_, to, from) => mixedPdf(to - 0.9 * from),
        likelihood: (t, y, x) => skewedPdf(y - cs[t] * x),
      },
      observations,
      { step: 0.15, reach: 60 },
    ).forEach((want, t) => {
      const stateMean = want.after((x) => x);
      expectClose(rows[t].logDensity, want.logDensity, 3e-5);
      expectClose(rows[t].stateMean, stateMean, 2e-4);
      expectRelative(
        rows[t].stateVariance,
        want.after((x) => (x - stateMean) ** 2),
        3e-4,
      );
      expectClose(rows[t].expectedObservation, cs[t] * want.before((x) => x) + noiseMean, 2e-4);
      expectAllClose(
        [rows[t].stateLower, rows[t].stateUpper].map((x) => rows[t].filtered.cdf(x)),
        [0.05, 0.95],
        1e-10,
      );
    });
  });

  test("is exact for Cauchy noise, with one more pole a step", () => {
    const model = linearModel({
      a: 1,
      stateNoise: cauchy({ scale: 0.5 }),
      observationNoise: cauchy(),
      initialState: cauchy({ scale: 2 }),
    });
    const { rows, nextStep } = filter(model, [3, 1, -2, 4], { exact: true });
    expect(rows.map((row) => row.order)).toEqual([2, 3, 4, 5]);
    // A Cauchy prior of scale 2 and Cauchy noise of scale 1: Y is Cauchy of scale 3, and E X = 2 y / 3.
    expectAllClose([rows[0].logDensity, rows[0].stateMean], [Math.log(3 / Math.PI / 18), 2], 1e-10);
    expect(nextStep).toEqual({ mean: Infinity, standardDeviation: Infinity });
  });

  test("is close to the Kalman filter under light tails", () => {
    const noise = studentT(61, { standardDeviation: 1 });
    const { rows } = filter(
      linearModel({ a: 0.8, stateNoise: noise, observationNoise: noise, initialState: noise }),
      [0.5, -0.7, 1],
    );
    let [state, variance] = [0, 1];
    [0.5, -0.7, 1].forEach((y, t) => {
      const gain = variance / (variance + 1);
      [state, variance] = [state + gain * (y - state), gain];
      expectAllClose([rows[t].stateMean, rows[t].stateVariance], [state, variance], 0.02);
      [state, variance] = [0.8 * state, 0.64 * variance + 1];
    });
  });

  test("is not thrown by an outlier, at any level of the state", () => {
    const level = 1e7;
    const model = linearModel({
      a: 1,
      stateNoise: t9.scale(0.3),
      observationNoise: studentT(3),
      initialState: t9.translate(level),
    });
    const { observations: clean, states } = simulate(model, { length: 60, seed: 2 });
    const [missing, wrong] = [NaN, level + 1e6].map((y) => filter(model, clean.with(30, y)));
    expect(wrong.warnings).toEqual([]);
    expectAllClose(
      wrong.rows.map((row) => row.stateMean),
      missing.rows.map((row) => row.stateMean),
      1e-3,
    );
    expect(mean(wrong.rows.map((row, t) => (row.stateMean - states[t]) ** 2 / row.stateVariance))).toBeLessThan(2);
    expect(() => createFilter(model).update(1e15)).toThrow(/noise is lost in its rounding/);
  });
});
