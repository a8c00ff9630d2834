import { expect, test } from "vitest";
import { absReturnMoments, sampleAbsReturnMoments, stateMoment, svModel } from "../../src/index.ts";
import { expectAllClose, expectRelative, PAPER_YEN } from "../support/common.ts";
import { halfLine, studentPdf, volatilityOf } from "../support/quadrature.ts";

test.each([
  [0.5, 0.5, "0.7202", "0.8506", "0.0209"],
  [0.5, 1, "0.7809", "1.3303", "0.0619"],
  [0.9, 0.5, "0.7797", "1.2994", "0.1133"],
  [0.9, 1, "1.0279", "4.3120", "0.2270"],
])("the paper's Table 1 at a = %f, sigma = %f", (a, sigma, ...printed) => {
  const { mean, variance, autocorrelations } = absReturnMoments(svModel({ a, sigma, psi: 1 }));
  expect([mean, variance, autocorrelations[1]].map((value) => value.toFixed(4))).toEqual(printed);
});

test("the state's moments follow from its cumulants", () => {
  const model = svModel({ ...PAPER_YEN, a: -0.8 });
  const variance = 1 / (1 - 0.8 ** 2);
  expectRelative(stateMoment(model, 2), variance, 1e-14);
  expectRelative(stateMoment(model, 4), 3 * variance ** 2 + 1.2 / (1 - 0.8 ** 4), 1e-14);
  expect([0, 3, 9].map((k) => stateMoment(model, k))).toEqual([1, 0, Infinity]);
});

test("the moments of |Y|^3 match a stationary Markov chain on a grid", () => {
  const model = svModel({ a: -0.6, sigma: 0.8, psi: 1.3, dofU: 11, dofW: 41, degree: 2 });
  const xs = Array.from({ length: 301 }, (_, i) => (i - 150) / 5);
  const kernel = xs.map((to) => xs.map((from) => studentPdf(41)(to - model.a * from) / 5));
  const dot = (u, v) => u.reduce((total, value, i) => total + value * v[i], 0);
  const advance = (masses) => kernel.map((line) => dot(line, masses));
  let stationary = xs.map((x) => Number(x === 0));
  for (let t = 0; t < 80; t++) stationary = advance(stationary);
  const cubes = xs.map((x) => volatilityOf(model)(x) ** 3);
  const noise = (k) => 2 * halfLine((u) => u ** k * studentPdf(11)(u));
  const mean = noise(3) * dot(stationary, cubes);

  const moments = absReturnMoments(model, { lags: 3, power: 3 });
  expectRelative(moments.mean, mean, 1e-9);
  let weighted = stationary.map((mass, i) => mass * cubes[i]);
  for (let lag = 0; lag <= 3; lag++, weighted = advance(weighted)) {
    expectRelative(
      moments.autocovariances[lag],
      (lag ? noise(3) ** 2 : noise(6)) * dot(weighted, cubes) - mean ** 2,
      1e-7,
    );
  }
});

test("a moment that does not exist is Infinity", () => {
  const exists = (change, power) => {
    const { mean, autocovariances, autocorrelations } = absReturnMoments(
      { ...PAPER_YEN, ...change },
      { lags: 1, power },
    );
    return [mean, ...autocovariances, autocorrelations[1]].map((value) =>
      value === Infinity ? 0 : Number.isFinite(value) ? 1 : value,
    );
  };
  expect(exists({ dofU: 1 }, 1)).toEqual([0, 0, 0, 0]);
  expect(exists({ dofW: 3 }, 1)).toEqual([0, 0, 0, 0]);
  expect(exists({ dofW: 7 }, 1)).toEqual([1, 0, 0, 0]);
  expect(exists({ dofW: 7, a: 0 }, 1)).toEqual([1, 0, 1, 0]);
  expect(exists({ dofW: 17 }, 2)).toEqual([1, 0, 1, 0]);
  expect(exists({ dofW: 17, dofU: 5 }, 2)).toEqual([1, 1, 1, 1]);
});

test("sample autocovariances are divided by the length", () => {
  const { mean, autocovariances, autocorrelations } = sampleAbsReturnMoments([1, -2, 3, -6], { lags: 2 });
  expect(mean).toBe(3);
  expectAllClose(autocovariances, [14 / 4, 2 / 4, -3 / 4], 1e-15);
  expectAllClose(autocorrelations, [1, 2 / 14, -3 / 14], 1e-15);
  expect(sampleAbsReturnMoments([1, -2, 3, -6], { lags: 0, power: 2 }).mean).toBe(12.5);
});

test("a missing return keeps its place in the sample", () => {
  expectAllClose(
    sampleAbsReturnMoments([1, 2, NaN, 3, 6], { lags: 1 }).autocovariances,
    [14 / 4, (2 / 2) * (4 / 5)],
    1e-15,
  );
});

test("sample moments that cannot be had are refused", () => {
  expect(() => sampleAbsReturnMoments([1, 2, 3], { lags: 3 })).toThrow(/lags must be below.*3/);
  expect(() => sampleAbsReturnMoments([1, NaN, 2, NaN, 3], { lags: 1 })).toThrow(/no two observed ones are 1 apart/);
  expect(() => sampleAbsReturnMoments([1e200, 1], { lags: 1 })).toThrow(/too large/);
});

test("a moment that exists but overflows is an error, not NaN or Infinity", () => {
  const light = { a: 0.99, sigma: 1, psi: 1, dofW: 201 };
  expect(stateMoment(light, 199)).toBe(0);
  expect(() => stateMoment(light, 200)).toThrow(/E X\^200 exists, but overflows/);
  expect(() => absReturnMoments({ ...light, sigma: 1e5, degree: 100 })).toThrow(/overflows/);
  expect(() => absReturnMoments({ ...PAPER_YEN, psi: 1e200 })).toThrow(/overflows/);
});
