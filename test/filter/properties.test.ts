import fc from "fast-check";
import { expect, test } from "vitest";
import { filter, svModel } from "../../src/index.ts";
import { simulate } from "../../src/simulate/index.ts";
import { expectClose, expectRelative } from "../support/common.ts";
import { forAll, uniform } from "../support/kernels.ts";
import { integrate } from "../support/quadrature.ts";
import { measuredStepError } from "../support/step-error.ts";

const powerOfTen = (from, to) => uniform(from, to).map((exponent) => 10 ** exponent);
const models = fc
  .record({
    a: fc.oneof(
      uniform(-0.99, 0.99),
      powerOfTen(-4, -1).map((gap) => 1 - gap),
    ),
    sigma: powerOfTen(-3, 0.7),
    psi: powerOfTen(-6, 3),
    dofU: fc.constantFrom(1, 3, 5, 15),
    dofW: fc.constantFrom(1, 3, 5, 9, 15),
    degree: fc.constantFrom(2, 4, 6, 8),
  })
  .map((parameters) => svModel({ ...parameters }));

/** A simulated series with a zero, a missing value and an outlier. */
const cases = fc
  .record({ model: models, tolerance: powerOfTen(-4, -0.5), seed: fc.nat(), outlier: powerOfTen(0, 3) })
  .map(({ model, tolerance, seed, outlier }) => {
    const returns = simulate(model, { length: 16, seed }).returns;
    return {
      model,
      tolerance,
      returns: returns
        .with(4, 0)
        .with(7, NaN)
        .with(10, outlier * returns[10]),
    };
  });

test("every step is within the tolerance, and nothing is NaN", () => {
  forAll(
    cases,
    ({ model, tolerance, returns }) => {
      for (const row of filter(model, returns, { tolerance }).rows) {
        expect(row.errorBound).toBeLessThanOrEqual(tolerance);
        expect(Number.isFinite(row.logDensity)).toBe(true);
        expect(row.volatility).toBeGreaterThan(0.0999 * model.psi);
        expect(Object.values(row)).not.toContain(NaN);
      }
    },
    150,
  );
});

test("the densities are positive and have mass one", () => {
  forAll(
    cases,
    ({ model, tolerance, returns }) => {
      const { filtered, predicted } = filter(model, returns.slice(0, 9), { tolerance, densities: true }).rows.at(-1);
      for (const density of [filtered, predicted]) {
        const pdf = (x) => density.pdf(x);
        expectClose(integrate(pdf, { centre: density.quantile(0.5), step: 0.002, reach: 25 }), 1, 1e-6, "the mass");
        for (const x of [-1e9, (-2 * model.degree) / model.sigma, 0, 1e9]) expect(pdf(x)).toBeGreaterThan(0);
      }
    },
    20,
  );
});

test("a step's error, measured by quadrature, is within its bound", () => {
  forAll(
    cases,
    ({ model, tolerance, returns }) => {
      const { rows } = filter(model, returns, { tolerance, densities: true });
      // The quadrature itself is good to about 1e-7.
      for (const t of [0, 10, 15])
        expect(measuredStepError(model, rows[t])).toBeLessThanOrEqual(rows[t].errorBound + 1e-7);
    },
    30,
  );
});

test("the sign and the unit of the returns change nothing else", () => {
  forAll(cases, ({ model, tolerance, returns }) => {
    const { rows } = filter(model, returns, { tolerance });
    const rescaled = filter(
      { ...model, psi: 64 * model.psi },
      returns.map((y) => -64 * y),
      { tolerance },
    ).rows.at(-1);
    expectClose(rescaled.logDensity + Math.log(64), rows.at(-1).logDensity, tolerance / 10);
    expectRelative(rescaled.volatility, 64 * rows.at(-1).volatility, tolerance / 10);
  });
});
