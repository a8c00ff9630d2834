import { afterEach, describe, expect, test, vi } from "vitest";
import { loadBackend } from "../../src/backend/load.ts";
import { createFilter } from "../../src/index.ts";
import { BACKENDS, expectAllClose, expectClose, PAPER_YEN } from "../support/common.ts";
import { logShape, phaseOfFactor } from "../support/complex.ts";
import { forAll, kernelsOf, shapes } from "../support/kernels.ts";

const POINTS = [-1e6, -20, -3, 0, 0.5, 7, 300];
/** The tests of the decompositions check each of these by its residual, on both backends. */
const DENSE = [
  "addKronecker",
  "addProduct",
  "allocateColumns",
  "hermitianEigen",
  "hessenberg",
  "hessenbergTriangular",
  "luFactor",
  "luSolve",
  "orthogonalizeColumns",
  "qr",
  "reorder",
  "staircase",
  "triangularize",
  "triangularSylvester",
];
/** The tests of the grid engine compare these with a quadrature, on both backends. */
const GRID = [
  "allocateLattice",
  "feedBack",
  "gridDensityAt",
  "gridEvenMoments",
  "gridVolatilityQuantile",
  "selectFiltered",
  "selectLater",
  "shelve",
  "gridMeanAndVariance",
  "gridSeries",
  "gridStep",
  "gridUpdate",
];
const [wasm, js] = BACKENDS.map(kernelsOf);

describe("WebAssembly agrees with TypeScript", () => {
  const agree = (run, tolerance) => forAll(shapes, (f) => expectAllClose(run(wasm, f), run(js, f), tolerance));
  const nodesFor = (f) => js.phaseNodes([...f.poles, ...f.zeros], 8 * (f.poles.length + f.zeros.length));
  const shapeOf = (f) => POINTS.map((x) => logShape(f, x));

  test("on the list of kernels, each of which is tested on both", () => {
    const names = (name) =>
      Object.keys(loadBackend(name).kernels)
        .filter((key) => key !== "memory")
        .sort();
    expect(names("wasm")).toEqual(names("js"));
    expect(names("js")).toEqual(
      [...Object.keys(js), ...DENSE, ...GRID, "allocate", "lengthOf", "mark", "release"].sort(),
    );
  });

  test("on phaseNodes", () => agree((kernels, f) => Object.values(kernels.phaseNodes(f.poles, 21)).flat(), 1e-8));
  test("on logShapeAt", () => agree((kernels, f) => kernels.logShapeAt(f, POINTS), 1e-12));
  test("on logMassOn", () => agree((kernels, f) => kernels.logMassOn(f), 1e-9));
  test("on convolveAt", () => agree((kernels, f) => kernels.convolveAt(f, 2.6, 5, POINTS), 1e-10));

  test("on phaseOf", () => {
    agree((kernels, f) => {
      const rule = nodesFor(f);
      const logValues = rule.nodes.map((x) => logShape(f, x));
      const { phase, roughness } = kernels.phaseOf(rule, logValues, (f.poles.length - f.zeros.length) / 2, f.poles);
      return [...phase, ...roughness];
    }, 1e-11);
  });

  test("on fitPhase, to its accuracy", () => {
    agree((kernels, f) => {
      const { nodes } = nodesFor(f);
      return shapeOf(
        kernels.fitPhase(
          nodes,
          nodes.map((x) => phaseOfFactor(f, x)),
          1e-7,
        ),
      );
    }, 1e-5);
  });

  test("on truncate", () => {
    forAll(shapes, (f) => {
      const [fast, plain] = [wasm.truncate(f, 0.1), js.truncate(f, 0.1)];
      expect(fast.poles.length).toBe(plain.poles.length);
      expectClose(fast.bound, plain.bound, 1e-6);
      expectAllClose(shapeOf(fast), shapeOf(plain), 1e-8);
    });
  });

  test("on convolvePairAt", () => agree((kernels, f) => kernels.convolvePairAt(f, f, POINTS), 1e-9));
  test("on levelSet", () =>
    agree(
      (kernels, f) =>
        kernels
          .levelSet(f, -3, 1)
          .map(({ re }) => re)
          .sort((x, y) => x - y),
      1e-10,
    ));
});

test.each(BACKENDS)("lists on %s survive the heap's growth, and a scope frees them even if it throws", (name) => {
  const backend = loadBackend(name);
  const before = backend.kernels.mark();
  const work = () => {
    const list = backend.put([1, 2, 3]);
    const size = backend.heap().length;
    backend.kernels.allocate(size + 1);
    expect(backend.heap().length).toBeGreaterThan(size);
    expect(backend.take(list)).toEqual([1, 2, 3]);
    throw new Error("on purpose");
  };
  expect(() => backend.scoped(work)).toThrow("on purpose");
  expect(backend.kernels.mark()).toBe(before);
});

test.each(BACKENDS)("on %s, no step depends on what earlier work left in the heap", (name) => {
  const backend = loadBackend(name);
  const model = { ...PAPER_YEN, dofU: 5, skew: -0.5, realizedScale: 0.7 };
  const rowsAfter = (litter) => {
    const online = createFilter(model, { backend: name, band: 0.9 });
    return [0.3, -2, 0, NaN, 40, 1, -0.7, 0.1].map((y, t) => {
      backend.heap().fill(litter, backend.kernels.mark());
      return online.update(y, { realized: t % 3 });
    });
  };
  for (const litter of [NaN, 1e300, -1]) expect(rowsAfter(litter)).toEqual(rowsAfter(0));
});

describe("without WebAssembly", () => {
  afterEach(() => vi.unstubAllGlobals());

  test("the default falls back to TypeScript and says so, and asking for it is an error", async () => {
    vi.resetModules();
    vi.stubGlobal("WebAssembly", undefined);
    const { filter } = await import("../../src/index.ts");
    expect(filter(PAPER_YEN, [0.5]).backend).toBe("js");
    expect(() => filter(PAPER_YEN, [0.5], { backend: "wasm" })).toThrow(/cannot load here.*"js"/);
  });
});
