import { describe, expect, test } from "vitest";
import { gaussLegendre } from "../../src/rational/gauss-legendre.ts";
import { BACKENDS, expectAllClose, expectClose, expectRelative } from "../support/common.ts";
import { angleOf, logShape, phaseOfFactor } from "../support/complex.ts";
import { forAll, kernelsOf, repeatingShapes, shapes } from "../support/kernels.ts";
import { convolveByQuadrature, integrate } from "../support/quadrature.ts";

const POINTS = [-1e9, -400, -31, -7.5, -2, 0, 0.3, 4, 11, 60, 1e5];
const densityOf = (f) => {
  const mass = integrate((x) => Math.exp(logShape(f, x)));
  return (x) => Math.exp(logShape(f, x)) / mass;
};
const spread = (values) => Math.max(...values) - Math.min(...values);

describe.each(BACKENDS)("on %s", (name) => {
  const kernels = kernelsOf(name);
  const nodesFor = (f) => kernels.phaseNodes([...f.poles, ...f.zeros], 16 * (f.poles.length + f.zeros.length));

  test("phaseNodes divides the angle evenly, also across scales 1e12 apart", () => {
    const divides = (roots) => {
      const { nodes } = kernels.phaseNodes(roots, 3 * roots.length);
      expectAllClose(
        nodes.map((x) => angleOf(roots, x)),
        nodes.map((_, j) => ((j + 0.5) * Math.PI) / 6),
        1e-9,
      );
    };
    forAll(shapes, (f) => divides(f.poles));
    forAll(repeatingShapes, (f) => divides(f.poles));
    divides([0, 1e-3, -1e5, 2, 3e8, 1e9]);
  });

  test("phaseNodes leaves an error like the cube of its last step in the spacings", () => {
    forAll(repeatingShapes, ({ poles }) => {
      const [rough, exact] = [0.01, undefined].map((lastStep) => kernels.phaseNodes(poles, 3 * poles.length, lastStep));
      for (const [j, weight] of exact.weights.entries()) {
        expectRelative(rough.weights[j], weight, 5e-6);
        expectClose(rough.nodes[j], exact.nodes[j], 1e-6 * weight);
      }
    });
  });

  test.each([
    ["lone", shapes],
    ["repeated", repeatingShapes],
  ])("the Gauss rule of %s poles gives the mass", (_, cases) => {
    forAll(cases, (f) => {
      const { nodes, weights } = kernels.phaseNodes(f.poles, f.poles.length / 2);
      const mass = nodes.reduce((total, x, j) => total + weights[j] * Math.exp(logShape(f, x)), 0);
      expectRelative(
        mass,
        integrate((x) => Math.exp(logShape(f, x))),
        1e-9,
      );
    });
  });

  test("logShapeAt is the sum of logs, even where the product would overflow", () => {
    const crowded = { zeros: Array(200).fill(1e20), poles: Array(300).fill(1e-9) };
    expectAllClose(
      kernels.logShapeAt(crowded, POINTS),
      POINTS.map((x) => logShape(crowded, x)),
      1e-9,
    );
    forAll(shapes, (f) =>
      expectAllClose(
        kernels.logShapeAt(f, POINTS),
        POINTS.map((x) => logShape(f, x)),
        1e-11,
      ),
    );
  });

  test("logRatiosAt finds the range of an error, and does not pass over a NaN", () => {
    const errors = [0.1, -0.3, 0, 0.25];
    const points = POINTS.slice(2, 6);
    forAll(repeatingShapes, (f) => {
      const logValues = points.map((x, j) => logShape(f, x) + 7 + errors[j]);
      const { ratios, range } = kernels.logRatiosAt(f, points, logValues, 7);
      expectAllClose([...ratios, ...range], [...errors, -0.3, 0.25], 1e-11);
      expect(kernels.logRatiosAt(f, points, logValues.with(2, NaN), 7).range).toEqual([NaN, NaN]);
    });
  });

  test("the panels from nextEdge give the masses of a rule with 50 times the nodes", () => {
    forAll(
      repeatingShapes,
      (f) => {
        const edges = [30];
        while (edges[0] > -300) edges.unshift(kernels.nextEdge(f, edges[0]));
        const { nodes, weights } = gaussLegendre(16);
        for (const [k, mass] of kernels.massesBetween(f, edges).entries()) {
          const width = (edges[k + 1] - edges[k]) / 50;
          let fine = 0;
          for (let part = 0; part < 50; part++)
            for (const [j, node] of nodes.entries())
              fine += width * weights[j] * Math.exp(logShape(f, edges[k] + width * (part + node)));
          expectRelative(mass, fine, 1e-10);
        }
      },
      10,
    );
  });

  test("convolveAt adds the widths of two Cauchy densities", () => {
    const exact = POINTS.map((x) => Math.log((3 * 5) / ((x - 1) ** 2 + 25)));
    expectAllClose(kernels.convolveAt({ zeros: [], poles: [1, 2] }, 3, 1, POINTS), exact, 1e-12);
  });

  test.each([1, 2, 4, 5, 6, 16, 101])("convolveAt agrees with quadrature for a kernel of power %i", (power) => {
    const width = Math.sqrt(2 * power);
    const points = POINTS.slice(1, -1);
    const kernel = (x) => (1 + (x / width) ** 2) ** -power;
    const check = (f) => {
      const pdf = densityOf(f);
      const exact = points.map((x) => Math.log(convolveByQuadrature(pdf, 1, kernel, x, [-10, 0, 10])));
      expectAllClose(kernels.convolveAt(f, width, power, points), exact, 1e-7);
    };
    forAll(shapes, check, 4);
    forAll(repeatingShapes, check, 2);
  });

  test("convolveAt follows a tail far below the smallest double", () => {
    // So far out, a density with a lighter tail than the kernel's acts as a point mass.
    const light = { zeros: [], poles: Array(120).fill([0, 3]).flat() };
    const points = [-1e12, 1e9];
    expectAllClose(
      kernels.convolveAt(light, 10, 101, points),
      points.map((x) => -202 * Math.log(Math.abs(x) / 10)),
      1e-8,
    );
  });

  test("convolveAt scales a short series too, where the values call for it", () => {
    const points = [-1e40, 0.5, 1e35];
    const light = { zeros: [], poles: Array(8).fill([0, 3]).flat() };
    const [left, near, right] = kernels.convolveAt(light, 2, 5, points);
    expectAllClose([left, right], [-10 * Math.log(1e40 / 2), -10 * Math.log(1e35 / 2)], 1e-9);
    expectClose(near, kernels.convolveAt(light, 2, 5, [0.5])[0], 1e-12);
  });

  test("convolveAt keeps its relative accuracy at a mode 1e-40 as high as the main one", () => {
    const repeated = (re, im, times) => Array(times).fill([re, im]).flat();
    const f = { zeros: repeated(-990, 4, 3), poles: [...repeated(0, 3, 8), ...repeated(-1000, 2, 3)] };
    const pdf = densityOf(f);
    const points = [-1003, -1000, -992, -500];
    const exact = points.map((x) =>
      Math.log(convolveByQuadrature(pdf, 1, (w) => (1 + (w / 4) ** 2) ** -11, x, [-1000, -990, 0])),
    );
    expect(exact[1]).toBeLessThan(Math.log(1e-35));
    expectAllClose(kernels.convolveAt(f, 4, 11, points), exact, 1e-7);
  });

  test("phaseOf recovers the factor's argument from its modulus", () => {
    forAll(shapes, (f) => {
      const rule = nodesFor(f);
      const logValues = rule.nodes.map((x) => logShape(f, x));
      const { phase } = kernels.phaseOf(rule, logValues, (f.poles.length - f.zeros.length) / 2, f.poles);
      expect(spread(rule.nodes.map((x, j) => phase[j] - phaseOfFactor(f, x)))).toBeLessThan(1e-7);
    });
  });

  test("phaseOf reports roughness where the nodes miss a root", () => {
    const rule = kernels.phaseNodes([0, 5], 64);
    const logValues = rule.nodes.map((x) => logShape({ zeros: [3, 0.1], poles: [0, 5, 0, 5] }, x));
    const { roughness, largest } = kernels.phaseOf(rule, logValues, 1, [0, 5]);
    expect(largest).toBeGreaterThan(0.01);
    const peak = roughness.indexOf(largest);
    expectClose(rule.nodes[peak], 3, 2 * rule.weights[peak]);
  });

  test("fitPhase finds a function from its phase alone", () => {
    const recovers = (f) => {
      const { nodes } = nodesFor(f);
      const found = kernels.fitPhase(
        nodes,
        nodes.map((x) => phaseOfFactor(f, x)),
        1e-7,
      );
      expect(found.poles.length - found.zeros.length).toBe(f.poles.length - f.zeros.length);
      expect(spread(POINTS.map((x) => logShape(found, x) - logShape(f, x)))).toBeLessThan(1e-5);
    };
    forAll(shapes, recovers);
    recovers({ zeros: [], poles: Array(6).fill([1, 2]).flat() });
    recovers({ zeros: [2, 3, 4e9, 1e9], poles: [0, 1, 1, 2, -3e9, 2e9] });
  });

  test("truncate has Green's bound in closed form for one pole and one zero beside a Cauchy", () => {
    // The one singular value below 1 is |Theta_p(z)|, for the Blaschke product of the poles.
    const f = { zeros: [0, 2.1], poles: [0, 1, 0, 2] };
    const singularValue = (1.1 / 3.1) * (0.1 / 4.1);
    const { bound, poles } = kernels.truncate(f, 1);
    expect(poles).toHaveLength(2);
    expectRelative(bound, 4 * Math.log((1 + singularValue) / (1 - singularValue)), 1e-9);
    expect(kernels.truncate(f, 0.99 * bound)).toEqual({ ...f, bound: 0 });
  });

  test("truncate stays within its bound, and keeps the co-degree and the moments", () => {
    let dropped = 0;
    forAll(shapes, (f) => {
      const reduced = kernels.truncate(f, 0.5);
      const codegree = f.poles.length - f.zeros.length;
      const [full, short] = [densityOf(f), densityOf(reduced)];
      dropped += (f.poles.length - reduced.poles.length) / 2;
      expect(reduced.poles.length - reduced.zeros.length).toBe(codegree);
      expect(reduced.bound).toBeLessThanOrEqual(0.5);
      for (const x of POINTS) expectClose(Math.log(short(x)), Math.log(full(x)), reduced.bound + 1e-9);
      for (let k = 1; k <= codegree - 2; k++) {
        const size = integrate((x) => Math.abs(x) ** k * full(x));
        expectClose(
          integrate((x) => x ** k * short(x)),
          integrate((x) => x ** k * full(x)),
          1e-7 * size,
          `moment ${k}`,
        );
      }
    });
    expect(dropped).toBeGreaterThan(20);
  });

  test("truncate obeys a maximum order over the budget", () => {
    const f = { zeros: [-3, 1, 4, 2], poles: [0, 1, 1, 1, -5, 2, 6, 3] };
    const reduced = kernels.truncate(f, 1e-4, 3);
    expect(reduced.poles).toHaveLength(6);
    expect(reduced.bound).toBeGreaterThan(0.1);
  });
});
