import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { likelihoodWarnings } from "../../src/estimate/likelihood-warnings.ts";
import { fit as estimate, fitAsync, fitMoments, formatFit, readFit } from "../../src/estimate.ts";
import { filter, svModel } from "../../src/index.ts";
import { polish } from "../../src/optimize/curvature.ts";
import { maximize } from "../../src/optimize/maximize.ts";
import { simulate } from "../../src/simulate/index.ts";
import { expectAllClose, expectClose, expectRelative, mean } from "../support/common.ts";
import { gridFilter } from "../support/quadrature.ts";

const TRUTH = { a: 0.95, sigma: 0.4, psi: 1.3, dofU: 7 };
const { returns } = simulate(TRUTH, { length: 1200, seed: 2 });
const fitted = estimate(returns, { dofU: 7 });
const QUICK = { engine: "grid" };

function finish(work) {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

describe("the optimizer", () => {
  const sample = simulate({ a: 0, sigma: 1e-3, psi: 2, dofU: 31, mean: 3 }, { length: 400, seed: 1 }).returns;
  const terms = ([centre, logSpread]) => sample.map((y) => -logSpread - ((y - centre) / Math.exp(logSpread)) ** 2 / 2);
  const solve = (objective, point = [-2, 3]) =>
    finish(polish(objective, finish(maximize(objective, { point }, { precision: 0.01 }))));

  test("finds a normal sample's mean and spread, and their textbook covariance", () => {
    const { point, covariance, converged } = solve({ terms, lower: [-9, -9], upper: [9, 9] });
    const variance = mean(sample.map((y) => (y - mean(sample)) ** 2));
    expect(converged).toBe(true);
    expectAllClose(point, [mean(sample), Math.log(variance) / 2], 1e-3);
    expectAllClose(
      covariance.flat().map((value) => 400 * value),
      [variance, 0, 0, 0.5],
      0.03,
    );
  });

  test("stays on a bound, and leaves that coordinate out of the covariance", () => {
    const { point, axes } = solve({ terms, lower: [-9, -9], upper: [1, 9] });
    expect([point[0], axes]).toEqual([1, [1]]);
    expectClose(point[1], Math.log(mean(sample.map((y) => (y - 1) ** 2))) / 2, 1e-3);
  });

  test("takes a penalty: a normal prior shrinks the mean by the textbook share", () => {
    const prior = { terms: ([centre]) => terms([centre, 0]), penalty: ([centre]) => 50 * centre ** 2 };
    const { point, covariance } = solve({ ...prior, lower: [-9], upper: [9] }, [0]);
    expectAllClose([point[0], 500 * covariance[0][0]], [0.8 * mean(sample), 1], 1e-3);
  });

  test("calls the Hessian singular where only a sum of the coordinates counts", () => {
    expect(
      solve({ terms: ([x, y]) => terms([x + y, 0.8]), lower: [-9, -9], upper: [9, 9] }).covariance,
    ).toBeUndefined();
  });
});

test("the estimate is the top of an independent likelihood, whose curvature gives its standard errors", () => {
  const short = returns.slice(0, 400);
  const { model, logLikelihood, covariance, converged } = estimate(short, { dofU: 7 });
  const names = covariance.parameters;
  const at = (steps) => {
    const moved = Object.fromEntries(names.map((name, i) => [name, model[name] + steps[i]]));
    return gridFilter({ ...model, ...moved }, short, { step: 0.7, reach: 70 }).rows.reduce(
      (total, row) => total + row.logDensity,
      0,
    );
  };
  const top = at([0, 0, 0]);
  expect([converged, names]).toEqual([true, ["a", "sigma", "psi"]]);
  expectClose(logLikelihood, top, 2e-3);
  // A tenth of a standard error along a column of the covariance costs 0.005.
  covariance.matrix.forEach((column, i) => {
    const [ahead, behind] = [0.1, -0.1].map((share) =>
      at(column.map((value) => (share * value) / Math.sqrt(column[i]))),
    );
    expect((ahead - behind) ** 2 / (8 * 0.01), "what a parabola could still gain").toBeLessThan(1e-3);
    expectRelative(2 * top - ahead - behind, 0.01, 0.05);
  });
});

test("the result's figures follow their definitions", () => {
  const { model, logLikelihood, aic, bic, halfLife, standardErrors, confidenceIntervals, estimated, warnings } = fitted;
  expect([logLikelihood, estimated, warnings]).toEqual([
    filter(model, returns).logLikelihood,
    ["a", "sigma", "psi"],
    [],
  ]);
  expectAllClose(
    [aic, bic, model.a ** halfLife],
    [6 - 2 * logLikelihood, 3 * Math.log(1200) - 2 * logLikelihood, 0.5],
    1e-9,
  );
  for (const name of estimated) {
    const { lower, upper } = confidenceIntervals[name];
    expect([lower < model[name], model[name] < upper]).toEqual([true, true]);
    expectRelative(upper - lower, 3.92 * standardErrors[name], 0.05);
  }
  expect(Object.keys(standardErrors)).toEqual(Object.keys(model));
  expect(formatFit(fitted)).toMatch(/sigma +0\.\d{4} +0\.0\d+ +0\.\d+ to 0\.\d+\n.*\n +dofU +7 +held/);
});

test("dofU is the most likely of its neighbours", () => {
  const { model, logLikelihood, estimated } = estimate(returns, QUICK);
  expect(estimated).toContain("dofU");
  for (const dofU of [3, 5, 7, 9, 11, 15])
    expect(estimate(returns, { ...QUICK, dofU }).logLikelihood).toBeLessThan(logLikelihood + 0.02);
  expect([5, 7, 9, 11]).toContain(model.dofU);
});

test.each([1, 2, 3, 5])("a bad tick does not trap the search under light tails (seed %i)", (seed) => {
  const series = simulate({ a: 0.95, sigma: 0.3, psi: 1, dofU: 7 }, { length: 300, seed }).returns.with(200, -230);
  expect(estimate(series, QUICK).logLikelihood).toBeGreaterThan(
    estimate(series, { ...QUICK, dofU: 3 }).logLikelihood - 0.02,
  );
});

test("a negative a is found from the scattered starts", () => {
  const series = simulate({ a: -0.9, sigma: 0.6, psi: 1, dofU: 9 }, { length: 1000, seed: 1 }).returns;
  expectClose(estimate(series, QUICK).model.a, -0.9, 0.04);
});

test.each([1e-200, 0.037, 1e6])("a unit of %d changes nothing but psi", (unit) => {
  const other = estimate(
    returns.map((y) => y * unit),
    { dofU: 7 },
  );
  expectAllClose(
    [other.model.a, other.model.sigma, other.model.psi / unit],
    [fitted.model.a, fitted.model.sigma, fitted.model.psi],
    1e-7,
  );
  expectRelative(other.standardErrors.psi / unit, fitted.standardErrors.psi, 1e-5);
  expectClose(other.logLikelihood + 1200 * Math.log(unit), fitted.logLikelihood, 1e-4);
});

test("about 95% of the intervals cover the truth", () => {
  const covers = Array.from({ length: 20 }, (_, seed) => {
    const sample = simulate(TRUTH, { length: 1200, seed }).returns;
    const { estimated, confidenceIntervals } = estimate(sample, { dofU: 7, engine: "grid" });
    return estimated.map((name) => {
      const { lower, upper } = confidenceIntervals[name];
      return lower < TRUTH[name] && TRUTH[name] < upper;
    });
  }).flat();
  expectClose(covers.filter(Boolean).length / covers.length, 0.95, 0.06);
});

test("leverage and the mean are recovered, and BIC drops a leverage that is not there", () => {
  const series = simulate({ ...TRUTH, sigma: 0.25, leverage: -1, mean: 0.3 }, { length: 2000, seed: 1 }).returns.with(
    5,
    NaN,
  );
  const { model, standardErrors, leverageBicGain, observations } = estimate(series, {
    ...QUICK,
    dofU: 7,
    leverage: "auto",
    mean: "sample",
  });
  expectClose(model.leverage, -1, 2.5 * standardErrors.leverage);
  expectClose(model.mean, 0.3, 2.5 * standardErrors.mean);
  expect([leverageBicGain > 10, observations]).toEqual([true, 1999]);
  expect(estimate(returns, { ...QUICK, dofU: 7, leverage: "auto" })).toMatchObject({
    model: { leverage: 0 },
    estimated: ["a", "sigma", "psi"],
  });
});

test.each([
  { a: 0.9 },
  { sigma: 0.3, psi: 2 },
  { leverage: 0.5, mean: 0.1, dofW: 5, degree: 2 },
  { a: 0.99995, sigma: 12, psi: 1e-4 },
])("%o is held", (held) => {
  const result = estimate(returns.slice(0, 300), { ...QUICK, dofU: 7, ...held });
  expect(result).toMatchObject({ model: held, converged: true });
  for (const name of Object.keys(held))
    expect([result.estimated.includes(name), result.standardErrors[name]]).toEqual([false, null]);
});

test("the method of moments gives the same kind of result", () => {
  const { model } = fitMoments(returns, { lags: 10 });
  expect(estimate(returns, { lags: 10 })).toMatchObject({
    model,
    method: "moments",
    lags: 10,
    covariance: null,
    logLikelihood: filter(model, returns).logLikelihood,
  });
});

describe("warnings", () => {
  const warningsFor = (series, options = {}) => estimate(series, { ...QUICK, ...options }).warnings.join("\n");

  test("constant volatility", () => {
    expect(warningsFor(simulate({ a: 0, sigma: 1e-4, psi: 1, dofU: 201 }, { length: 500, seed: 2 }).returns)).toMatch(
      /too little clustering/,
    );
  });

  test("a peg", () => {
    const pegged = returns.slice(0, 300).map((y, t) => (t % 100 < 60 ? 0 : y));
    expect(warningsFor(pegged, { dofU: 3 })).toMatch(/60% of the returns are exactly zero.*ran to its bound.*peg/s);
  });

  test("a change of regime", () => {
    const shifted = simulate({ a: 0, sigma: 1e-4, psi: 1, dofU: 7 }, { length: 600, seed: 1 }).returns.map(
      (y, t) => y * Math.exp(t / 100),
    );
    expect(warningsFor(shifted, { dofU: 7 })).toMatch(/a is nearly 1|a ran to its bound/);
  });

  test("a singular Hessian and a search that did not converge", () => {
    const outcome = {
      model: svModel(TRUTH),
      estimated: [],
      observations: 99,
      onBounds: [],
      unidentified: [],
      gainOverConstant: 9,
    };
    expect(likelihoodWarnings({ ...outcome, converged: false, isSingular: true })).toEqual([
      expect.stringMatching(/singular.*Hold one/),
      expect.stringMatching(/did not converge.*Hold a/),
    ]);
    expect(warningsFor(returns.slice(0, 200), { sigma: 1e-6, dofU: 7 })).toMatch(/Hessian is singular/);
  });
});

describe("progress", () => {
  test("is reported, and a signal stops the fit", () => {
    const [controller, stages] = [new AbortController(), new Set()];
    const onProgress = ({ stage, evaluations }) => {
      stages.add(stage);
      if (stage === "standard errors") controller.abort(new Error(`enough after ${evaluations}`));
    };
    expect(() => estimate(returns, { onProgress, signal: controller.signal })).toThrow(/enough after \d+/);
    expect([...stages]).toEqual(expect.arrayContaining(["starting points", expect.stringMatching(/^dofU \d+$/)]));
  });

  test("fitAsync gives the same fit, and lets a timer abort it", async () => {
    expect(await fitAsync(returns, { dofU: 7 })).toEqual(fitted);
    await expect(fitAsync(returns, { backend: "js", signal: AbortSignal.timeout(1) })).rejects.toThrow(/timeout/);
  });
});

describe("a saved fit", () => {
  test("comes back whole", () => expect(readFit(JSON.stringify(fitted))).toEqual(fitted));

  test("of version 1 still opens", () => {
    const text = readFileSync("test/fixtures/fit-version-1.json", "utf8");
    expect(JSON.parse(text)).toMatchObject(readFit(text));
  });

  test.each([
    [JSON.stringify(fitted).slice(0, -9), /damaged: it is not valid JSON/],
    [JSON.stringify({ ...fitted, version: 3 }), /version 3.*upgrade/],
    [JSON.stringify({ ...fitted, model: TRUTH }), /damaged: model.dofW must be/],
    [JSON.stringify({ ...fitted, model: { ...fitted.model, a: 2 } }), /damaged: a must be/],
    ["null", /no saved fit/],
  ])("is refused with the reason (%#)", (text, message) => expect(() => readFit(text)).toThrow(message));
});

test.each([
  [{ leverage: true }, /leverage must be a number, "fit" or "auto"/],
  [{ mean: "mean" }, /mean must be a number, "fit" or "sample"/],
  [{ dofU: 4 }, /dofU must be an odd number/],
  [{ tolerance: 5 }, /tolerance must be/],
  [{ method: "bayes" }, /method must be "ml" or "moments"/],
  [{ withLeverage: true }, /not among the fit's options/],
])("the option %o is refused", (options, message) => expect(() => estimate(returns, options)).toThrow(message));
