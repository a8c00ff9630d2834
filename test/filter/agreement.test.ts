// Every way to filter one series gives the same numbers, whatever the parameters.
import fc from "fast-check";
import { expect, test } from "vitest";
import { loadBackend } from "../../src/backend/load.ts";
import { resolutionFor } from "../../src/filter/grid/design.ts";
import { logDensitiesOnGrid } from "../../src/filter/grid/series.ts";
import { createFilter, filter, restoreFilter, saveFilter } from "../../src/index.ts";
import { PARAMETER_NAMES } from "../../src/model/parameters.ts";
import { simulate } from "../../src/simulate/index.ts";
import { expectAllClose, expectClose, expectRelative } from "../support/common.ts";
import { forAll, uniform } from "../support/kernels.ts";
import { usualModels } from "../support/models.ts";
import { gridFilter } from "../support/quadrature.ts";

/** A simulated series with a zero, and with a return, a measure and both missing. */
const casesOf = (models) =>
  fc.record({ model: models, seed: fc.nat() }).map(({ model, seed }) => {
    const { returns, realized } = simulate(model, { length: 12, seed });
    return {
      model,
      series: { returns: returns.with(2, NaN).with(5, 0).with(9, NaN), realized: realized?.with(3, 0).with(9, NaN) },
    };
  });
const cases = casesOf(usualModels());

const rowsOf = (model, { returns, realized }, options = {}, length = returns.length) =>
  filter(model, returns.slice(0, length), { ...options, realized: realized?.slice(0, length) }).rows;

function expectSameRows(rows, wanted, tolerance) {
  rows.forEach((row, t) => {
    expectClose(row.logDensity, wanted[t].logDensity, tolerance, `logDensity[${t}]`);
    // At a missing return, the volatility rests on tails that a grid cuts off.
    if (t !== 2 && t !== 9) expectRelative(row.volatility, wanted[t].volatility, tolerance, `volatility[${t}]`);
  });
}

test("the random models vary every parameter", () => {
  const models = fc.sample(usualModels(), { seed: 1, numRuns: 25 });
  expect(PARAMETER_NAMES.filter((name) => new Set(models.map((model) => model[name])).size < 3)).toEqual([]);
});

test("the pole-zero engine agrees with a quadrature", () => {
  const resolved = usualModels({ a: uniform(-0.9, 0.97), sigma: uniform(0.1, 0.6) });
  forAll(casesOf(resolved), ({ model, series }) => {
    const truth = gridFilter(model, series.returns, { step: 0.3, reach: 90, realized: series.realized });
    expectSameRows(rowsOf(model, series, { tolerance: 1e-4 }), truth.rows, 1e-4);
  });
});

test("the engines agree", () => {
  forAll(cases, ({ model, series }) => {
    const [rational, grid] = ["pole-zero", "grid"].map((engine) => rowsOf(model, series, { engine, tolerance: 1e-4 }));
    expectSameRows(grid, rational, 1e-4);
  });
  // The dense engine's time grows with the cube of the order.
  const small = usualModels({
    sigma: uniform(0.2, 1),
    dofU: fc.constant(3),
    dofW: fc.constant(5),
    degree: fc.constant(2),
    realizedDof: fc.constant(3),
    realizedTailDof: fc.constant(5),
  });
  const dense = ({ model, series }) =>
    expectSameRows(rowsOf(model, series, { engine: "state-space" }, 4), rowsOf(model, series), 2e-3);
  forAll(casesOf(small), dense, 5);
});

test.each(["pole-zero", "grid"])("the backends agree on the %s engine", (engine) => {
  forAll(cases, ({ model, series }) => {
    const [wasm, js] = ["wasm", "js"].map((backend) => rowsOf(model, series, { engine, backend, tolerance: 1e-3 }));
    expectSameRows(js, wasm, engine === "grid" ? 1e-9 : 1e-4);
  });
});

test("the search's pass has the online filter's likelihood", () => {
  forAll(cases, ({ model, series }) => {
    const online = rowsOf(model, series, { engine: "grid" }).map((row) => row.logDensity);
    expectAllClose(logDensitiesOnGrid(loadBackend(), model, series, resolutionFor(0.02)), online, 1e-10);
  });
});

test.each(["pole-zero", "grid"])("a %s filter that is resumed at every step equals the whole series'", (engine) => {
  const options = { engine, band: 0.8, calibration: 0.1, level: 0.3 };
  const check = ({ model, series }) => {
    let online = createFilter(model, options);
    const rows = series.returns.map((y, t) => {
      const row = online.update(y, { realized: series.realized?.[t] });
      online = restoreFilter(saveFilter(online));
      expect(Object.values(online.volatilityBand(0.8))).toEqual([row.volatilityLower, row.volatilityUpper]);
      return row;
    });
    const { returns, realized } = series;
    expect(filter(model, returns, { ...options, realized })).toMatchObject({
      rows,
      calibrationFactor: online.calibrationFactor,
    });
  };
  forAll(cases, check, 12);
});
