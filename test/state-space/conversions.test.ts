import { describe, expect, test } from "vitest";
import { loadBackend } from "../../src/backend/load.ts";
import { abs, complex } from "../../src/linalg/complex.ts";
import { hermitianEigen } from "../../src/linalg/decompose.ts";
import { Matrix } from "../../src/linalg/matrix.ts";
import * as library from "../../src/rational/index.ts";
import { BACKENDS, expectAllClose, expectClose, expectRelative } from "../support/common.ts";
import { examples, expectPdf, POINTS } from "../support/densities.ts";
import { product } from "../support/matrices.ts";
import { convolveByQuadrature, integrate, studentPdf } from "../support/quadrature.ts";

const rational = { ...library };
const { realization, densityFromFactor, densityFromSpectrum, densityFromSummand, factorOfSummand, studentT } = rational;
const NEAR = [-4.3, -1.1, -0.2, 0.35, 1.7, 6];
const AS_DENSITY = {
  summand: (g, x) => 2 * g.at(complex(0, x)).re,
  factor: (g, x) => abs(g.at(complex(0, x))) ** 2,
  spectrum: (g, x) => g.at(complex(0, x)).re,
};

describe.each(BACKENDS)("on %s", (backend) => {
  const matrixOf = (rows) => Matrix.of(loadBackend(backend), rows.length, rows[0].length, (i, j) => rows[i][j]);
  /** As a user would type it in: without the co-degree that the library tracks. */
  const retyped = (g) => realization({ A: g.A, B: g.B, C: g.C, D: g.D }, { backend });

  describe.each(Object.entries(examples(backend)))("the %s density", (_, [density, pdf]) => {
    const forms = { summand: density.summand(), factor: density.factor(), spectrum: density.spectrum() };
    const expectStandsFor = (kind, g, tolerance = 1e-10) =>
      expectAllClose(
        NEAR.map((x) => AS_DENSITY[kind](g, x)),
        NEAR.map(pdf),
        tolerance,
        kind,
      );
    const capital = (word) => word[0].toUpperCase() + word.slice(1);

    test.each(Object.keys(forms))("goes from its %s to both other forms, and back to roots", (from) => {
      for (const given of [forms[from], retyped(forms[from])]) {
        expectStandsFor(from, given);
        for (const to of Object.keys(forms).filter((kind) => kind !== from))
          expectStandsFor(to, rational[`${to}Of${capital(from)}`](given));
        const back = rational[`densityFrom${capital(from)}`](given.scale(3));
        expectPdf(back, pdf, 1e-8);
        expectClose(back.logMass, Math.log(from === "factor" ? 9 : 3), 1e-9);
        expect(back.codegree).toBe(density.codegree);
      }
    });

    test("has factors of minimum and maximum phase", () => {
      for (const [phase, side] of [
        ["minimum", -1],
        ["maximum", 1],
      ]) {
        for (const factor of [density.factor({ phase }), factorOfSummand(retyped(forms.summand), { phase })]) {
          // The greatest P has the condition of the singular values, which is up to 1e7 here.
          expectStandsFor("factor", factor, phase === "minimum" ? 1e-10 : 1e-8);
          expect(
            retyped(factor)
              .zeros()
              .map(({ re }) => Math.sign(re)),
          ).toEqual(density.zeros.map(() => side));
          expect(factor.poles().every(({ re }) => re < 0)).toBe(true);
        }
      }
    });

    test("has ordered solutions of the positive real lemma, each of rank one", () => {
      const [A, M, C] = [forms.summand.A, forms.summand.B, forms.summand.C].map(matrixOf);
      const [least, greatest] = Object.values(rational.positiveRealSolutions(forms.summand)).map(matrixOf);
      for (const p of [least, greatest]) {
        expect(product(p, C.adjoint()).minus(M).norm()).toBeLessThan(1e-12 * p.norm() * C.norm());
        const { values } = hermitianEigen(product(A, p).scaled(-2));
        expectAllClose(
          values.slice(0, -1),
          values.slice(1).map(() => 0),
          1e-9 * values.at(-1),
        );
      }
      expect(hermitianEigen(greatest.minus(least)).values[0]).toBeGreaterThan(-1e-9 * greatest.norm());
    });

    test("convolves and truncates as a summand, within Green's bound", () => {
      const full = rational.convolveSummands(forms.summand, studentT(5, { standardDeviation: 1 }).summand());
      const exact = (x) => convolveByQuadrature(pdf, 1, studentPdf(5), x, [-2, 0, 1, 2]);
      expect(full.order).toBe(3 * density.order);
      expectAllClose(
        NEAR.map((x) => AS_DENSITY.summand(full, x)),
        NEAR.map(exact),
        1e-10,
      );

      const { summand, factor, singularValues, errorBound } = rational.truncateSummand(full, { tolerance: 0.05 });
      const half = Math.min(density.codegree, 6) / 2;
      expectAllClose(singularValues.slice(0, half), new Array(half).fill(1), 1e-9);
      expect(singularValues[half]).toBeLessThan(0.999);
      const growth = singularValues.slice(summand.order).reduce((total, s) => total * ((1 + s) / (1 - s)) ** 4, 1);
      expectRelative(errorBound, growth - 1, 1e-6);
      expect(errorBound).toBeLessThan(0.05);
      expectPdf(densityFromSummand(summand), exact, errorBound + 1e-7, POINTS.slice(0, -1));
      expectPdf(densityFromFactor(factor), exact, errorBound + 1e-7, POINTS.slice(0, -1));
      expect(rational.truncateSummand(full, { order: half }).summand.order).toBe(half);
    });
  });

  test.each([0.8, -25])("the composition formula gives the likelihood of the return %d", (y) => {
    // g(s) = i / V(-is) for V(x) = x^2 + x + 1, and G(s) = Phi_U(y s) (-i s).
    const g = realization(
      {
        A: [
          [0, 1],
          [1, complex(0, -1)],
        ],
        B: [[0], [1]],
        C: [[complex(0, -1), 0]],
      },
      { backend },
    );
    const G = studentT(3, { standardDeviation: 1, backend }).spectrum().timesS(y).scale(complex(0, -1));
    const likelihood = (x) => studentPdf(3)(y / (x * x + x + 1)) / (x * x + x + 1);
    const mass = integrate(likelihood);
    const density = densityFromSpectrum(G.compose(g));
    expectClose(density.logMass, Math.log(mass), 1e-9);
    expectPdf(density, (x) => likelihood(x) / mass, 1e-7);
  });

  test("a density with zeros on the line has a factor", () => {
    const pdf = (x) => (x * x - 1) ** 2 / (x * x + 1) ** 4;
    const summand = rational
      .densityFromPolynomials({ numerator: [1, 0, -2, 0, 1], denominator: [1, 0, 4, 0, 6, 0, 4, 0, 1] }, { backend })
      .summand();
    const factor = factorOfSummand(retyped(summand));
    expectAllClose(
      NEAR.map((x) => AS_DENSITY.factor(factor, x)),
      NEAR.map((x) => pdf(x) / integrate(pdf)),
      1e-6,
    );
  });

  test("a summand far from the origin, or in another unit, converts as well", () => {
    const [density, pdf] = examples(backend).skewed;
    for (const [factor, shift] of [
      [1, 1e5],
      [1e-9, 0],
      [1e12, 0],
    ]) {
      const back = densityFromSummand(retyped(density.scale(factor).translate(shift).summand()));
      expectPdf(
        back,
        (x) => pdf((x - shift) / factor) / factor,
        1e-7,
        NEAR.map((x) => shift + factor * x),
      );
    }
  });

  const pole = (at, residue = 1) => realization({ A: [[at]], B: [[1]], C: [[residue]] }, { backend });
  test.each([
    [() => factorOfSummand(pole(-1, 3).add(pole(complex(-0.1, 2), -0.2))), /negative at x = 2/],
    [() => densityFromSummand(pole(-1, 2).add(pole(-3, -1))), /negative at x/],
    [() => densityFromSummand(pole(-1, -1)), /negative/],
    [() => densityFromSummand(pole(-1, complex(1, 1))), /not integrable.*C M is not real/],
    [() => densityFromSummand(pole(1)), /must be stable.*1 \+ 0i/],
    [() => densityFromFactor(pole(complex(0, 2))), /pole on the imaginary axis, at s = 2i/],
    [() => densityFromFactor(realization({ A: [[-1]], B: [[1]], C: [[1]], D: [[1]] })), /strictly proper/],
    [() => densityFromSpectrum(pole(-1).multiply(pole(2))), /must be real on the imaginary axis/],
    [() => densityFromSpectrum(pole(-1).multiply(pole(1))), /negative/],
    [
      () => rational.summandOfFactor(realization({ A: [[-1]], B: [[1, 1]], C: [[1]] })),
      /must be scalar, but it is 1×2/,
    ],
    [() => factorOfSummand(studentT(3)), /summand must be a realization/],
    [() => factorOfSummand(pole(-1), { phase: "least" }), /phase must be "minimum" or "maximum"/],
    [() => rational.truncateSummand(studentT(9).summand(), { order: 4 }), /order must be.*at least 5/],
    [() => rational.truncateSummand(pole(-1), {}), /either a tolerance or an order/],
  ])("refuses with the cause (%#)", (work, message) => expect(work).toThrow(message));
});
