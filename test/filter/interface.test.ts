import { expect, test } from "vitest";
import { loadBackend } from "../../src/backend/load.ts";
import { createFilter, filter, svModel } from "../../src/index.ts";
import { simulate } from "../../src/simulate/index.ts";
import { expectClose, expectRelative, mean, PAPER_SIMULATED, PAPER_YEN } from "../support/common.ts";
import { measuredStepError } from "../support/step-error.ts";

const model = svModel(PAPER_YEN);
const { returns } = simulate(model, { length: 30, seed: 5 });

test("one return at a time gives the same as the array, while another filter runs", () => {
  const [online, other] = [createFilter(model), createFilter(PAPER_SIMULATED)];
  const rows = returns.map((y) => other.update(2 * y) && online.update(y));
  const { logLikelihood, nextStep, warnings } = online;
  expect(filter(model, Float64Array.from(returns))).toEqual({
    rows,
    logLikelihood,
    nextStep,
    warnings,
    backend: "wasm",
    engine: "pole-zero",
  });
  expect(online.steps).toBe(30);
});

test("expectedAbsReturn is the forecast from before the return", () => {
  const before = filter(model, returns).nextStep;
  for (const y of [0, 9, NaN])
    expect(filter(model, [...returns, y]).rows.at(-1).expectedAbsReturn).toBe(before.expectedAbsReturn);
});

test("a missing return leaves the likelihood and the density as they were", () => {
  const online = createFilter(model);
  online.update(1.2);
  const { logLikelihood, predicted, nextStep } = online;
  expect(online.update(NaN)).toMatchObject({
    logDensity: 0,
    volatility: nextStep.volatility,
    stateMean: predicted.mean,
  });
  expect(online.logLikelihood).toBe(logLikelihood);
  expect(online.filtered.pdf(2)).toBe(predicted.pdf(2));
});

test("before any return there is only the initial density", () => {
  const online = createFilter(model);
  expectRelative(online.predicted.variance, 1 / (1 - model.a ** 2), 1e-9);
  expect(online.filtered).toBeUndefined();
  expect(() => online.volatilityBand(0.9)).toThrow(/before the first update/);
  expect(filter(model, [])).toMatchObject({ logLikelihood: 0, rows: [] });
});

test("moments that the tails rule out are Infinity", () => {
  const [seen, missed] = filter({ ...model, dofW: 1 }, [1, NaN]).rows;
  expect([seen.volatility, seen.expectedAbsReturn, seen.stateVariance].every(Number.isFinite)).toBe(true);
  expect([missed.volatility, missed.expectedAbsReturn, missed.stateMean, missed.stateVariance]).toEqual(
    Array(4).fill(Infinity),
  );
  const { nextStep } = filter({ ...model, dofW: 7 }, [1]);
  expect([Number.isFinite(nextStep.expectedAbsReturn), nextStep.standardDeviation]).toEqual([true, Infinity]);
});

test("streaming leaves nothing in the kernels' heap", () => {
  const { kernels } = loadBackend("wasm");
  const before = kernels.mark();
  filter(model, returns, { band: 0.9 });
  expect(kernels.mark()).toBe(before);
});

test("a tighter tolerance keeps more states", () => {
  const orders = [0.5, 0.02, 1e-4].map((tolerance) =>
    mean(filter(model, returns, { tolerance }).rows.map((row) => row.order)),
  );
  expect(orders[0]).toBeLessThan(orders[1] - 1);
  expect(orders[1]).toBeLessThan(orders[2] - 1);
});

test("a maximum order alone is used in full, and with a tolerance it only caps", () => {
  const orders = (options) => filter(model, returns, options).rows.map((row) => row.order);
  expect(orders({ maxOrder: 14 }).slice(5)).toEqual(Array(25).fill(14));
  expect(orders({ maxOrder: 40, tolerance: 0.02 })).toEqual(orders({}));
});

test("a maximum order that misses the tolerance gives a true bound and one warning", () => {
  const { rows, warnings, logLikelihood } = filter(model, returns, { maxOrder: 8, densities: true });
  const error = measuredStepError(model, rows.at(-1));
  expect(rows.every((row) => row.order <= 8)).toBe(true);
  expect(error).toBeGreaterThan(0.02);
  expect(rows.at(-1).errorBound).toBeGreaterThan(error);
  expect(warnings).toEqual([expect.stringMatching(/above the tolerance of 0.02 on \d+ steps.*Raise maxOrder/)]);
  expectClose(logLikelihood, filter(model, returns).logLikelihood, 0.1);
});

test("a refused return changes nothing", () => {
  const online = createFilter(model);
  for (const y of [Infinity, null, undefined, "1", 1e80]) expect(() => online.update(y)).toThrow(/a return must be/);
  expect(returns.map((y) => online.update(y))).toEqual(filter(model, returns).rows);
});

test("bad returns are refused with their place", () => {
  expect(() => filter(model, [1, 2, null])).toThrow(/returns\[2\] must be a finite number.*it is null/);
  expect(() => filter(model, "1,2")).toThrow(/returns must be an array/);
  expect(() => filter({ ...model, a: 2 }, [1])).toThrow(/a must be/);
});

test.each([
  [{ tolerance: 1e-5 }, /tolerance must be a number from 0.0001.*it is 0.00001/],
  [{ tolerance: 2 }, /0.02 is 2%/],
  [{ maxOrder: 4 }, /maxOrder must be a whole number of at least 5/],
  [{ backend: "gpu" }, /backend must be "wasm" or "js"/],
  [{ engine: "particle" }, /engine must be "pole-zero"/],
  [{ band: 90 }, /band must be a probability/],
  [{ tol: 0.1 }, /"tol" is not among the filter's options/],
])("the options %o are refused", (options, message) => {
  expect(() => filter(model, returns, options)).toThrow(message);
});

test.each([
  [{ a: 1e-10, dofW: 21 }, 2],
  [{ a: 0.5, dofW: 11 }, 40],
])("a moment that the first state lacks stays missing until a return is seen: %o", (change, gaps) => {
  const unseen = { ...model, ...change, degree: 10 };
  const missing = Array(gaps).fill(NaN);
  expect(filter(unseen, missing).nextStep.volatility).toBe(Infinity);
  expect(filter(unseen, [...missing, 1]).nextStep.volatility).toBeLessThan(10);
});

test("a psi in the wrong unit gets a warning", () => {
  expect(
    filter(
      model,
      returns.map((y) => y / 100),
    ).warnings,
  ).toEqual([expect.stringMatching(/too small for a psi of 0.921/)]);
  expect(
    filter(
      model,
      returns.map((y) => y * 1e4),
    ).warnings,
  ).toEqual([expect.stringMatching(/wildly improbable/)]);
});

test("a model too large to filter is refused at once", () => {
  expect(() => createFilter({ ...model, degree: 100, dofU: 201 })).toThrow(/at most 1000 to filter, but it is 10100/);
});

test.each(["pole-zero", "grid"])(
  "a step on the %s engine leaves nothing in the kernels' heap, which stops growing",
  (engine) => {
    const { kernels, heap } = loadBackend("wasm");
    const online = createFilter(PAPER_YEN, { engine, band: 0.9 });
    const stateAfter = (steps) => {
      for (let t = 0; t < steps; t++) online.update(t % 50 === 7 ? Number.NaN : 2 * Math.sin(t * t));
      return [kernels.mark(), heap().length];
    };
    expect(stateAfter(300)).toEqual(stateAfter(1500));
  },
);
