// Realizations as people type them: companion forms, in any unit, with repeated roots and zeros on the axis.
import { expect, test } from "vitest";
import { abs, complex } from "../../src/linalg/complex.ts";
import * as rational from "../../src/rational/index.ts";
import { multiplyPolynomials } from "../../src/rational/polynomial.ts";
import { expectAllClose, expectClose, expectRelative } from "../support/common.ts";

const { densityFromFactor, densityFromSpectrum, densityFromSummand, realization, studentT, summandOfFactor } = rational;
const withRoots = (roots) => roots.reduce((p, root) => multiplyPolynomials(p, [-root, 1]), [1]);
const realParts = (points) => points.map(({ re }) => re).sort((x, y) => x - y);
const matricesOnly = ({ A, B, C }) => realization({ A, B, C });

function companion(numerator, denominator) {
  const states = denominator.slice(1).map((_, k) => k);
  const last = states.length - 1;
  return realization({
    A: states.map((i) => states.map((j) => (i < last ? Number(j === i + 1) : -denominator[j] / denominator.at(-1)))),
    B: states.map((i) => [Number(i === last)]),
    C: [states.map((j) => (numerator[j] ?? 0) / denominator.at(-1))],
  });
}

function expectDensityOfFactor(density, factor, points, tolerance = 1e-8) {
  for (const x of points)
    expectRelative(Math.exp(density.logPdf(x) + density.logMass), abs(factor.at(complex(0, x))) ** 2, tolerance);
}

test.each([1e4, 1e9])("zeros %d times as far as the poles leave the co-degree at one", (far) => {
  const g = companion(withRoots([-far, -2 * far, -3 * far]), withRoots([-1, -2, -3, -4]));
  expect([g.codegree(), densityFromFactor(g).codegree]).toEqual([1, 2]);
  expectAllClose(realParts(g.zeros()), [-3 * far, -2 * far, -far], 1e-10 * far);
});

test.each([1e-6, 1e-3, 0.01, 1, 1000, 1e4, 1e7])("a spectral density and a summand in the unit %d", (k) => {
  const points = [0, k, -7 * k];
  const spectrum = companion([-1], withRoots([k, -k, 2 * k, -2 * k, 3 * k, -3 * k]));
  for (const density of [densityFromSpectrum(spectrum), densityFromFactor(rational.factorOfSpectrum(spectrum))]) {
    expect(density.codegree).toBe(6);
    expectDensityOfFactor(density, companion([1], withRoots([-k, -2 * k, -3 * k])), points);
  }
  const factor = companion([k / 2, 1], withRoots([-k, -2 * k, -3 * k, -4 * k]));
  const summand = summandOfFactor(factor);
  for (const copy of [realization(JSON.parse(JSON.stringify(summand))), matricesOnly(summand)]) {
    expect(densityFromSummand(copy).codegree).toBe(6);
    expectDensityOfFactor(densityFromSummand(copy), factor, points);
  }
});

test.each([
  ["a zero at the origin", [0, 0, 1], withRoots([-1, -1, -1]), 1e-6],
  ["a pair of zeros on the axis", [1, 0, 1], withRoots([-1, -2, -3]), 1e-6],
  ["a pole of order 15", [2, 1], withRoots(new Array(15).fill(-1)), 1e-8],
  ["ten poles", [1], withRoots([-1, -2, -3, -4, -5, -6, -7, -8, -9, -10]), 1e-8],
  ["two sharp resonances", [1], multiplyPolynomials([1, 2e-4, 1], [4, 1e-3, 1]), 1e-6],
])("a spectral density with %s", (_, numerator, denominator, tolerance) => {
  const factor = companion(numerator, denominator);
  const squared = (p) =>
    multiplyPolynomials(
      p,
      p.map((c, k) => (k % 2 ? -c : c)),
    );
  for (const spectrum of [rational.spectrumOfFactor(factor), companion(squared(numerator), squared(denominator))]) {
    expectDensityOfFactor(densityFromSpectrum(spectrum), factor, [-3, 0.4, 1.5], tolerance);
  }
});

test("a co-degree that is given must fit the matrices", () => {
  const { A, B, C } = companion([1], [2, 3, 1]);
  expect(realization({ A, B, C, codegree: 2 }).zeros()).toEqual([]);
  expect(() => realization({ A, B, C: [[1, 1]], codegree: 2 })).toThrow(
    /not those of a scalar function with that co-degree/,
  );
});

test("a composition is strictly proper at a zero of the outer function, and refused at a pole that rounding hides", () => {
  const likelihood = studentT(3)
    .spectrum()
    .timesS(2.5)
    .compose(companion([1], [1, 1, 1]));
  expect(likelihood.codegree()).toBe(2);
  const inner = realization({ A: [[-1]], B: [[1]], C: [[1]], D: [[0.1]] });
  expect(() => companion([1], withRoots([0.1, 0.7])).compose(inner)).toThrow(/not proper/);
});

test("the zeros of a matrix function do not depend on the units of its channels", () => {
  const diagonal = (x, y) => [
    [x, 0],
    [0, y],
  ];
  const g = realization({ A: diagonal(-1, -2), B: diagonal(1, 1e-6), C: diagonal(1, 1e-6), D: diagonal(1, 1e-12) });
  expectAllClose(realParts(g.zeros()), [-3, -2], 1e-12);
});

test.each([1e-4, 1e-5, 1e-6])("a convolution with a pole of order 64 truncates to %d", (tolerance) => {
  const full = studentT(15).convolve(studentT(15));
  const { density, errorBound, singularValues } = full.truncate({ tolerance });
  expect(errorBound).toBeLessThanOrEqual(tolerance);
  expect(singularValues).toEqual(singularValues.toSorted((s, t) => t - s));
  for (const x of [0, 3, 20, 1e4]) expectClose(density.logPdf(x), full.logPdf(x), errorBound + 1e-7);
});
