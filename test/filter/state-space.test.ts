import { expect, test } from "vitest";
import { createFilter, filter, svModel } from "../../src/index.ts";
import { studentT } from "../../src/rational/index.ts";
import { simulate } from "../../src/simulate/index.ts";
import { expectClose, expectRelative, PAPER_SIMULATED } from "../support/common.ts";
import { expectPdf } from "../support/densities.ts";
import { gridFilter } from "../support/quadrature.ts";
import { measuredStepError } from "../support/step-error.ts";

const RETURNS = [1.2, 0, -4, NaN];

test.each([
  [PAPER_SIMULATED, "js"],
  [{ a: 0.99, sigma: 0.1, psi: 1 }, "wasm"],
  [{ a: -0.7, sigma: 1, psi: 1, dofU: 5, dofW: 7 }, "wasm"],
])("the state-space engine agrees with a quadrature and with the other engine: %o on %s", (parameters, backend) => {
  const model = svModel(parameters);
  const { rows, warnings, engine } = filter(model, RETURNS, { engine: "state-space", backend, densities: true });
  expect([engine, warnings]).toEqual(["state-space", []]);
  expect(rows.map((row) => row.order)).toEqual(filter(model, RETURNS).rows.map((row) => row.order));
  gridFilter(model, RETURNS).rows.forEach((want, t) => {
    expectClose(rows[t].logDensity, want.logDensity, 1e-3);
    expectRelative(rows[t].volatility, want.volatility, 2e-3);
    expect(rows[t].errorBound).toBeLessThanOrEqual(0.02);
    expect(measuredStepError(model, rows[t])).toBeLessThanOrEqual(rows[t].errorBound);
  });
});

test("the paper's simulated example: order 85 goes to about 9, and the co-degree of 10 and the moments stay", () => {
  const { returns } = simulate(PAPER_SIMULATED, { length: 100, seed: 1 });
  const { rows } = filter(PAPER_SIMULATED, returns, { densities: true });
  const { filtered } = rows.findLast((row) => row.filtered.order === 17);
  const full = filtered.scale(0.9).convolve(studentT(9, { standardDeviation: 1 }));
  const { density, singularValues, errorBound } = full.truncate({ tolerance: 0.02 });

  expect(full.order).toBe(85);
  expectClose(density.order, 9, 1);
  expect([full.codegree, density.codegree]).toEqual([10, 10]);
  expect(singularValues.filter((value) => value > 1 - 1e-9).length).toBe(5);
  expectPdf(density, (x) => full.pdf(x), errorBound);
  // Up to the degree of V they agree to the paper's 1e-14 or so. The last ones hang on the tail's constant, which has nine digits.
  for (let k = 1; k <= 8; k++)
    expectClose(density.moment(k), full.moment(k), (k <= 4 ? 1e-12 : 1e-8) * full.absMoment(k), `E X^${k}`);
});

test("a maximum order holds on the state-space engine", () => {
  const { rows, warnings } = filter(PAPER_SIMULATED, RETURNS, { engine: "state-space", maxOrder: 6 });
  expect(rows.map((row) => row.order)).toEqual([6, 6, 6, 6]);
  expect(warnings).toEqual([expect.stringMatching(/Raise maxOrder/)]);
});

test("a step that rounding spoils is taken in pole-zero form, with a warning", () => {
  const model = svModel({ a: 0.9, sigma: 0.002, psi: 1 });
  const { rows, warnings } = filter(model, [1.2, -0.4], { engine: "state-space", densities: true });
  expect(warnings).toEqual([expect.stringMatching(/Rounding spoiled the state-space matrices/)]);
  for (const row of rows) expect(measuredStepError(model, row)).toBeLessThanOrEqual(Math.min(row.errorBound, 0.02));
});

test("the exact filter has the paper's orders, and only rounding as its error", () => {
  const model = svModel({ ...PAPER_SIMULATED, dofW: 3, degree: 2 });
  const { rows, warnings } = filter(model, [1.2, 0, -4], { exact: true, densities: true });
  expect([rows.map((row) => row.order), warnings]).toEqual([[18, 38, 84], []]);
  for (const row of rows) expect(Math.max(row.errorBound, measuredStepError(model, row))).toBeLessThan(1e-8);
});

test("the exact filter stops at its limit, and loses nothing", () => {
  const online = createFilter({ ...PAPER_SIMULATED, dofU: 7, dofW: 11 }, { exact: true });
  online.update(1);
  expect(() => online.update(1)).toThrow(/stops at index 1: .*order 852 .*limit of 500.*give a tolerance/);
  expect([online.steps, online.predicted.order]).toEqual([1, 126]);
});

test("the exact filter takes no limits and no other engine", () => {
  expect(() => createFilter(PAPER_SIMULATED, { exact: true, tolerance: 0.1 })).toThrow(/takes no tolerance/);
  expect(() => createFilter(PAPER_SIMULATED, { exact: true, engine: "pole-zero" })).toThrow(
    /needs the engine "state-space"/,
  );
});
