import { describe, expect, test } from "vitest";
import {
  cauchy,
  densityFromPolynomials,
  densityFromRoots,
  mixture,
  sample,
  studentT,
} from "../../src/rational/index.ts";
import { BACKENDS, expectAllClose, expectClose, expectRelative } from "../support/common.ts";
import { examples, expectPdf, POINTS, withMassOne } from "../support/densities.ts";
import { convolveByQuadrature, halfLine, integrate, studentPdf } from "../support/quadrature.ts";

describe.each(BACKENDS)("on %s", (backend) => {
  const all = examples(backend);

  describe.each(Object.entries(all))("the %s density", (_, [density, pdf]) => {
    test("has its formula's values, tails, quantiles and moments", () => {
      expectPdf(density, pdf, 1e-9);
      for (const x of [-40, -1.1, 0.35, 6]) {
        expectRelative(
          density.cdf(x),
          halfLine((s) => pdf(x - s), 0.002),
          1e-8,
        );
        expectRelative(
          density.survival(x),
          halfLine((s) => pdf(x + s), 0.002),
          1e-8,
        );
      }
      for (const p of [1e-9, 0.3, 0.99]) expectRelative(density.cdf(density.quantile(p)), p, 1e-10);
      for (let k = 0; k <= density.codegree - 2; k++) {
        const [left, right] = [-1, 1].map((side) =>
          halfLine((x) => Math.exp(k * Math.log(x) + Math.log(pdf(side * x))), 0.02),
        );
        expectRelative(density.absMoment(k), left + right, 1e-8);
        expectClose(density.moment(k), right + (-1) ** k * left, 1e-8 * (left + right));
      }
      expect([density.moment(density.codegree - 1), density.absMoment(density.codegree - 1)]).toEqual([
        Infinity,
        Infinity,
      ]);
    });

    test("scales, by a negative factor too, and translates", () => {
      expectPdf(density.scale(-2.5).translate(3), (x) => pdf((x - 3) / -2.5) / 2.5, 1e-9);
    });

    test.each(Object.entries(all))("multiplies and convolves with the %s density", (_, [other, otherPdf]) => {
      const mass = integrate((x) => pdf(x) * otherPdf(x));
      expectPdf(density.multiply(other), (x) => (pdf(x) * otherPdf(x)) / mass, 1e-9);
      expectClose(density.multiply(other).logMass, Math.log(mass), 1e-9);
      const sum = density.convolve(other);
      expect([sum.order, sum.codegree]).toEqual([
        density.order * other.order,
        Math.min(density.codegree, other.codegree),
      ]);
      expectPdf(
        sum,
        (x) => convolveByQuadrature(pdf, 1, otherPdf, x, [-2, 0, 1, 2, x - 2, x + 2]),
        1e-7,
        POINTS.slice(0, -1),
      );
    });

    test("truncates within its bound, and keeps its moments", () => {
      const full = density.convolve(all.mixture[0]);
      for (const options of [{ tolerance: 0.02 }, { tolerance: 1e-6 }, { order: 3 }]) {
        const { density: reduced, singularValues, errorBound } = full.truncate(options);
        expect(singularValues.length).toBe(full.order);
        expect(reduced.order).toBeLessThanOrEqual(options.order ?? full.order - Number(options.tolerance > 0.01));
        expect(errorBound).toBeLessThanOrEqual(options.tolerance ?? Infinity);
        expectPdf(reduced, (x) => full.pdf(x), errorBound + 1e-9);
        for (let k = 1; k <= full.codegree - 2; k++)
          expectClose(reduced.moment(k), full.moment(k), 1e-8 * full.absMoment(k));
      }
    });

    test("is sampled from its own cdf", () => {
      const length = 20_000;
      const draws = sample(density, { length, seed: 4 }).sort((x, y) => x - y);
      const ranks = [20, 200, 2000, 6000, 10_000, 14_000, 18_000, 19_800, 19_980];
      const scores = ranks.map(
        (rank) => (length * density.cdf(draws[rank]) - rank) / Math.sqrt(rank * (1 - rank / length)),
      );
      expectAllClose(
        scores,
        scores.map(() => 0),
        3.5,
      );
      expect(sample(density, { length: 3, seed: 4 })).toEqual(sample(density, { length: 5, seed: 4 }).slice(0, 3));
    });
  });

  test("Cauchy variables add their locations and scales", () => {
    const sum = cauchy({ location: 1e6, scale: 2, backend }).convolve(cauchy({ location: -3, scale: 0.5 }));
    expect(sum.poles).toEqual([{ re: 999_997, im: 2.5 }]);
  });

  test.each([1e4, 1e7, 1e10, 1e20, 1e35])(
    "poles whose heights differ by a factor of %d are integrated exactly",
    (scale) => {
      for (const location of [0, 20, 0.22 * scale]) {
        const joint = cauchy({ location, scale, backend }).multiply(cauchy({ scale: 0.5 }));
        expectClose(joint.logMass, Math.log((scale + 0.5) / Math.PI / ((scale + 0.5) ** 2 + location ** 2)), 1e-9);
      }
      const spiked = mixture([studentT(9, { scale: 1 / scale, backend }), studentT(5)]);
      expectAllClose([spiked.logMass, spiked.variance], [0, (9 / 7 / scale ** 2 + 5 / 3) / 2], 1e-9);
    },
  );

  test("a density survives JSON", () => {
    expectPdf(densityFromRoots(JSON.parse(JSON.stringify(all.mixture[0]))), all.mixture[1], 1e-9);
  });

  test("Student's t has the textbook's scale", () =>
    expectRelative(studentT(5, { scale: 2, backend }).variance, 20 / 3, 1e-10));

  test("a mixture keeps its digits in a deep valley, and shares equal poles", () => {
    const parts = [-1e4, 1e4, 1e4].map((location) => studentT(15, { location, standardDeviation: 1, backend }));
    const both = mixture(parts);
    expect(both.order).toBe(16);
    expectPdf(
      both,
      (x) => (studentPdf(15)(x + 1e4) + 2 * studentPdf(15)(x - 1e4)) / 3,
      1e-9,
      [-1e4, -5000, 0, 9999, 1e4, 1e7],
    );
  });

  test("coefficients may hide repeated poles and real zeros", () => {
    const density = densityFromPolynomials(
      { numerator: [0, 0, 1, -4, 6, -4, 1], denominator: [1, 0, 5, 0, 10, 0, 10, 0, 5, 0, 1] },
      { backend },
    );
    const pdf = withMassOne((x) => (x * x * (x - 1) ** 4) / (1 + x * x) ** 5);
    expectPdf(density, pdf, 1e-9);
    expect(density.pdf(0)).toBe(0);
    expectRelative(
      density.cdf(0.5),
      halfLine((s) => pdf(0.5 - s), 0.01),
      1e-9,
    );
    expectPdf(
      density.convolve(all.t9[0]),
      (x) => convolveByQuadrature(pdf, 1, all.t9[1], x, [-2, 0, 2]),
      1e-7,
      [-9, 0, 1, 30],
    );
    expect(() => density.truncate({ tolerance: 0.1 })).toThrow(/positive everywhere/);
  });
});

const I = { re: 0, im: 1 };
test.each([
  [() => densityFromPolynomials({ numerator: [-1, 0, 1], denominator: [1, 0, 0, 0, 1] }), /negative at x = /],
  [() => densityFromPolynomials({ numerator: [5, 1], denominator: [1, 0, 0, 0, 1] }), /negative at x = -/],
  [() => densityFromPolynomials({ numerator: [-1], denominator: [1, 0, 1] }), /negative/],
  [() => densityFromPolynomials({ numerator: [1, 0, 1], denominator: [2, 0, 1] }), /not integrable.*degree/],
  [() => densityFromPolynomials({ numerator: [1], denominator: [4, -4, 1] }), /pole at x = 2, on the real line/],
  [() => densityFromPolynomials({ numerator: [1], denominator: [1, 0, 0, 1] }), /pole at x = -1, on the real line/],
  [
    () => densityFromPolynomials({ numerator: [0], denominator: [1, 0, 1] }),
    /numerator must have a coefficient that is not zero/,
  ],
  [() => densityFromRoots({ poles: [I, 3] }), /pole at x = 3, on the real line/],
  [() => densityFromRoots({ poles: [I], zeros: [I] }), /not integrable.*more poles than zeros/],
  [() => densityFromRoots({ poles: [[0, 1]] }), /poles\[0\] must be a finite number or \{ re, im \}/],
  [() => studentT(4), /dof must be an odd number/],
  [() => studentT(1, { standardDeviation: 1 }), /no standardDeviation/],
  [() => cauchy({ scale: 0 }), /scale must be a positive number/],
  [() => mixture([cauchy()], [1, 2]), /one weight for each/],
  [() => mixture([cauchy(), cauchy()], [1, -1]), /weights\[1\] must be/],
  [() => mixture([]), /needs a component/],
  [() => cauchy().scale(0), /other than zero/],
  [() => cauchy().translate(1e15), /too close for double precision/],
  [() => cauchy().convolve({}), /other must be a density/],
  [() => studentT(51).convolve(studentT(51)), /order 676 \(26 times 26\), above the limit of 500; truncate/],
])("refuses with the cause (%#)", (work, message) => expect(work).toThrow(message));
