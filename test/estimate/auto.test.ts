// The auto preset, and fits where plain maximum likelihood is at its limits.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { fit as estimate, readFit } from "../../src/estimate.ts";
import { forecast } from "../../src/forecast/index.ts";
import { readSeries } from "../../src/io/index.ts";
import { simulate } from "../../src/simulate/index.ts";
import { SP500 } from "../support/command.ts";
import { EXTENDED, expectAllClose, expectClose, expectRelative, mean, PAPER_YEN } from "../support/common.ts";

const AUTO = { preset: "auto", engine: "grid" };
const FITTED = ["a", "sigma", "psi", "leverage", "mean", "ar", "fastLeverage", "skew", "realizedScale"];
const sp500 = (from, to) => readSeries(readFileSync(SP500), { from, to });

test("on a long simulated series, where the priors hardly count, it recovers every parameter", () => {
  const { returns, realized } = simulate(EXTENDED, { length: 15000, seed: 1 });
  const { model, standardErrors } = estimate(returns, { ...AUTO, realized });
  for (const name of FITTED) expectClose(model[name], EXTENDED[name], 3 * standardErrors[name], name);
});

test("about 95% of its intervals cover", () => {
  const fits = Array.from({ length: 30 }, (_, seed) => {
    const { returns, realized } = simulate(EXTENDED, { length: 2500, seed });
    return estimate(returns, { ...AUTO, realized });
  });
  const covers = fits.flatMap(({ confidenceIntervals }) =>
    FITTED.map((name) =>
      Number(confidenceIntervals[name].lower < EXTENDED[name] && EXTENDED[name] < confidenceIntervals[name].upper),
    ),
  );
  expectClose(mean(covers), 0.95, 0.045);
  expect(fits.flatMap(({ warnings }) => warnings)).toEqual([]);
});

test.each([30, 125, 250])("on windows of %i days it converges inside its bounds, with standard errors", (length) => {
  const { returns, realized } = sp500();
  for (let start = 0; start < 5000 - length; start += 700) {
    const [y, r] = [returns, realized].map((values) => values.slice(start, start + length));
    const { converged, standardErrors, warnings } = estimate(y, { ...AUTO, realized: r });
    expect([converged, FITTED.filter((name) => !(standardErrors[name] > 0)), warnings]).toEqual([true, [], []]);
  }
});

describe("a year of the S&P 500", () => {
  const { returns, realized } = sp500("2008-01-01", "2008-12-31");
  const fitted = estimate(returns, { ...AUTO, realized });

  test("has the same fit in any unit", () => {
    const [y, r] = [returns, realized].map((values) => values.map((value) => 1e-6 * value));
    const { model } = estimate(y, { ...AUTO, realized: r });
    expectAllClose(
      Object.values({ ...model, psi: 1e6 * model.psi, mean: 1e6 * model.mean }),
      Object.values(fitted.model),
      1e-6,
    );
  });

  test("leaves out what the data do not allow, and any other option overrides the preset", () => {
    expect(estimate(returns, AUTO).estimated).toEqual(fitted.estimated.filter((name) => name !== "realizedScale"));
    const held = estimate(returns, {
      ...AUTO,
      realized,
      realizedScale: "none",
      dofU: 1,
      ar: 0.1,
      fastDecay: "fit",
      calibration: 0,
    });
    expect(held).toMatchObject({ calibration: 0, model: { skew: 0, ar: 0.1 } });
    expect(held.estimated).toEqual(["a", "sigma", "psi", "leverage", "mean", "fastLeverage", "fastDecay"]);
    expect(() => estimate(returns, { realizedScale: "fit" })).toThrow(/realizedScale cannot be fitted.*there are 0/);
  });

  test("is saved as version 2, which comes back whole and misses no parameter", () => {
    expect(fitted).toMatchObject({ version: 2, preset: "auto", calibration: 0.015 });
    expect(readFit(JSON.stringify(fitted))).toEqual(fitted);
    for (const name of ["skew", "realizedScale"]) {
      const damaged = JSON.stringify({ ...fitted, model: { ...fitted.model, [name]: undefined } });
      expect(() => readFit(damaged)).toThrow(`damaged: model.${name} must be`);
    }
    expect(() => readFit(JSON.stringify({ ...fitted, version: 1 }))).toThrow(/damaged: version/);
  });

  test("has information criteria without the prior", () => {
    expectClose(fitted.aic, 2 * 10 - 2 * fitted.logLikelihood, 1e-9);
  });
});

test("on a pegged series it gives a value at risk of the right size", () => {
  const moves = simulate(PAPER_YEN, { length: 600, seed: 1 }).returns;
  const pegged = moves.map((y, t) => (t < 300 || t % 3 === 0 ? 0 : y / 10));
  const { model, warnings } = estimate(pegged, AUTO);
  const { valueAtRisk } = forecast(model, pegged, { engine: "grid" }).rows[0];
  expect([valueAtRisk > 0.05, valueAtRisk < 2, warnings[0]]).toEqual([
    true,
    true,
    expect.stringMatching(/exactly zero/),
  ]);
});

describe("on the ridge where sigma goes to zero", () => {
  const { returns } = sp500("2006-07-13", "2008-07-09");
  const options = { leverage: "fit", engine: "grid" };
  const { model, logLikelihood, confidenceIntervals, warnings } = estimate(returns, options);

  test("a fit says that only the product with the leverage is known", () => {
    expect(warnings).toEqual([expect.stringMatching(/sigma and leverage are not identified.*product, -0\.2/)]);
  });

  test("an interval ends where the likelihood has fallen by 1.92", () => {
    for (const held of [{ leverage: confidenceIntervals.leverage.upper }, { sigma: confidenceIntervals.sigma.upper }])
      expectClose(
        logLikelihood - estimate(returns, { ...options, dofU: model.dofU, ...held }).logLikelihood,
        1.92,
        0.15,
      );
  });

  test("a held leverage reaches the same product, and so nearly the same likelihood", () => {
    const held = estimate(returns, { ...options, leverage: -10 });
    expectRelative(-10 * held.model.sigma, model.leverage * model.sigma, 0.1);
    expectClose(held.logLikelihood, logLikelihood, 0.4);
  });
});

test("a negative a comes with a warning", () => {
  const { returns } = simulate({ a: -0.9, sigma: 0.6, psi: 1, dofU: 9 }, { length: 400, seed: 1 });
  expect(estimate(returns, { engine: "grid" }).warnings.join()).toMatch(/a is negative/);
});

test("on a peg it converges with the paper's parameters alone, and draws nothing", () => {
  const pegged = simulate(PAPER_YEN, { length: 150, seed: 2 }).returns.map((y, t) => (t % 10 < 7 ? 0 : y));
  const { converged, estimated, posterior, warnings } = estimate(pegged, { ...AUTO, draws: 100 });
  expect([converged, estimated, posterior]).toEqual([true, ["a", "sigma", "psi", "dofU"], undefined]);
  expect(warnings.join()).toMatch(/70% of the returns are exactly zero.*There are no draws/);
});

test("where the value at risk is a gain, violations make it more cautious too", () => {
  const model = { a: 0.9, sigma: 0.1, psi: 0.001, dofU: 15, mean: 0.02 };
  const accruing = simulate(model, { length: 500, seed: 1 }).returns.map((y, t) => (t % 25 === 0 ? 0.012 : y));
  const [plain, calibrated] = [0, 0.015].map((calibration) =>
    forecast(model, accruing, { engine: "grid", calibration }),
  );
  expect(plain.rows[0].valueAtRisk).toBeLessThan(0);
  expect(calibrated.calibrationFactor).toBeGreaterThan(1.1);
  expectRelative(calibrated.rows[0].valueAtRisk, plain.rows[0].valueAtRisk / calibrated.calibrationFactor, 1e-12);
});
