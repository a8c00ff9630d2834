import { expect, test } from "vitest";
import { loadBackend } from "../../src/backend/load.ts";
import { normalize } from "../../src/rational/pole-zero.ts";
import { RationalDensity } from "../../src/rational/rational-density.ts";
import { StudentT } from "../../src/rational/student.ts";
import { expectClose, expectRelative } from "../support/common.ts";
import { forAll, shapes } from "../support/kernels.ts";
import { halfLine, integrate, studentPdf } from "../support/quadrature.ts";

const backend = loadBackend();
const densityOf = (f) => new RationalDensity(backend, normalize(backend, { logGain: 0, ...f }).density);
const cauchy = densityOf(StudentT.standardized(1).toPoleZero());

test("the Cauchy density has its closed forms, far into the tails", () => {
  for (const x of [-1e200, -1e8, -3, -0.1]) {
    expectRelative(cauchy.cdf(x), Math.atan(-1 / x) / Math.PI, 1e-12);
    expectClose(cauchy.cdf(-x), 1 - Math.atan(-1 / x) / Math.PI, 1e-14);
    expectRelative(cauchy.logPdf(x), -Math.log(Math.PI) - 2 * Math.log(Math.hypot(1, x)), 1e-13);
  }
  for (const p of [1e-200, 1e-9, 0.3]) expectRelative(cauchy.quantile(p), -1 / Math.tan(Math.PI * p), 1e-11);
  expectRelative(cauchy.quantile(1 - 2 ** -40), 1 / Math.tan(Math.PI * 2 ** -40), 1e-11);
});

test.each([3, 5, 9, 201])("the quantiles of t%i are found however far out they lie", (dof) => {
  const student = StudentT.standardized(dof);
  const density = densityOf(student.toPoleZero());
  for (const p of [1e-300, 1e-40, 1e-7, 0.05, 0.49]) expectRelative(student.cdf(density.quantile(p)), p, 1e-10);
});

test("the ends of the line and of the probabilities are exact", () => {
  expect([cauchy.cdf(-Infinity), cauchy.cdf(Infinity), cauchy.pdf(Infinity)]).toEqual([0, 1, 0]);
  expect([cauchy.quantile(0), cauchy.quantile(1)]).toEqual([-Infinity, Infinity]);
});

test("Student's t has its moments up to dof - 1, and no more", () => {
  const t9 = densityOf(StudentT.standardized(9).toPoleZero());
  expectRelative(t9.pdf(1.7), studentPdf(9)(1.7), 1e-10);
  for (const [k, moment] of [1, 1, 4.2, 49, 2401].entries()) expectRelative(t9.moment(2 * k), moment, 1e-9);
  expect([t9.moment(9), t9.moment(1e9), cauchy.mean, cauchy.variance]).toEqual(Array(4).fill(Infinity));
});

test.each([3, 9, 41])("the absolute moments of t%i match quadrature", (dof) => {
  for (const k of [0, 1, 2])
    expectRelative(
      StudentT.standardized(dof, 2).absMoment(k),
      2 * halfLine((x) => x ** k * studentPdf(dof, 2)(x)),
      1e-10,
    );
});

test("the cdf, the quantiles and the variance of any shape match quadrature", () => {
  forAll(
    shapes,
    (f) => {
      const density = densityOf(f);
      for (const p of [1e-12, 0.05, 0.5, 0.9]) {
        const x = density.quantile(p);
        expectRelative(density.cdf(x), p, 1e-10);
        expectRelative(halfLine((s) => density.pdf(x - s * (1 + Math.abs(x))), 0.02) * (1 + Math.abs(x)), p, 1e-7);
      }
      if (f.poles.length - f.zeros.length === 2) return;
      expectRelative(
        density.variance,
        integrate((x) => (x - density.mean) ** 2 * density.pdf(x)),
        1e-8,
      );
    },
    10,
  );
});

test("bad arguments are refused by name", () => {
  expect(() => cauchy.pdf(NaN)).toThrow("x must be a number, but it is NaN");
  expect(() => cauchy.cdf("1")).toThrow('x must be a number, but it is "1"');
  expect(() => cauchy.quantile(1.5)).toThrow(/from 0 to 1, but it is 1.5/);
  expect(() => cauchy.moment(0.5)).toThrow(/whole number/);
});
