import { describe, expect, test } from "vitest";
import { loadBackend } from "../../src/backend/load.ts";
import { abs, complex, minus, over, times } from "../../src/linalg/complex.ts";
import { Matrix } from "../../src/linalg/matrix.ts";
import { realization } from "../../src/rational/index.ts";
import { BACKENDS, expectClose } from "../support/common.ts";
import { expectSame, product, randomNumbers } from "../support/matrices.ts";

const S = complex(0.7, 2.9);

function expectRoots(found, expected, tolerance) {
  expect(found.length).toBe(expected.length);
  for (const root of expected)
    expect(Math.min(...found.map((other) => abs(minus(other, root))))).toBeLessThan(tolerance);
}

describe.each(BACKENDS)("realizations on %s", (backend) => {
  const make = (matrices) => realization(matrices, { backend });
  const next = randomNumbers(11);
  const rows = (m, n) => Array.from({ length: m }, () => Array.from({ length: n }, () => complex(next(), next())));
  const random = (order, outputs, inputs, isProper = true) =>
    make({
      A: rows(order, order),
      B: rows(order, inputs),
      C: rows(outputs, order),
      D: isProper ? rows(outputs, inputs) : undefined,
    });
  const matrixOf = (entries) =>
    Matrix.of(loadBackend(backend), entries.length, entries[0].length, (i, j) => entries[i][j]);
  const at = (g, s = S) => matrixOf(g.matrixAt(s));
  /** (s - zero) / (s - pole), or 1 / (s - pole). */
  const section = (pole, zero) =>
    make({ A: [[pole]], B: [[1]], C: [[zero ? minus(pole, zero) : 1]], D: [[zero ? 1 : 0]] });

  test("evaluation gives the ratio of polynomials that a companion form stands for", () => {
    const g = make({
      A: [
        [0, 1],
        [-5, -2],
      ],
      B: [[0], [1]],
      C: [[3, 1]],
      D: [[4]],
    });
    const expected = over(complex(3 + S.re, S.im), minus(times(S, complex(S.re + 2, S.im)), complex(-5)));
    expectClose(abs(minus(g.at(S), complex(expected.re + 4, expected.im))), 0, 1e-15);
  });

  test("sums, products, multiples and adjoints agree with their values, for matrices with feedthrough", () => {
    const [g, h, k] = [random(4, 2, 3), random(3, 2, 3), random(5, 3, 4)];
    expectSame(at(g.add(h)), at(g).plus(at(h)), 1e-14);
    expectSame(at(g.multiply(k)), product(at(g), at(k)), 1e-14);
    expectSame(at(g.scale(S)), at(g).scaled(S), 1e-14);
    expectSame(at(g.adjoint()), at(g, complex(-S.re, S.im)).adjoint(), 1e-14);
  });

  test.each([1, -0.3, complex(2, 1)])("timesS(%o) is G(y s) s", (y) => {
    for (const g of [random(4, 2, 3, false), random(2, 1, 1, false).multiply(random(3, 1, 1, false))]) {
      expectSame(at(g.timesS(y)), at(g, times(S, y.re ? y : complex(y))).scaled(S), 1e-13);
      expect(g.timesS(y).codegree()).toBe(g.codegree() - 1);
    }
  });

  test("composition is G(g(s)), for a matrix G, with and without feedthrough", () => {
    for (const [outer, inner] of [
      [random(4, 2, 3), random(3, 1, 1)],
      [random(3, 1, 1, false), random(5, 1, 1, false)],
      [random(2, 3, 1), random(0, 1, 1)],
    ]) {
      const composed = outer.compose(inner);
      expect(composed.order).toBe(outer.order * inner.order);
      expectSame(at(composed), at(outer, inner.at(S)), 1e-13);
    }
  });

  test.each([0, 1, 2, 5])("poles, zeros and a co-degree of %i are found in hidden coordinates", (codegree) => {
    const [poles, zeros] = [rows(1, 7)[0], rows(1, 7 - codegree)[0]];
    const { A, B, C, D } = poles.map((pole, k) => section(pole, zeros[k])).reduce((g, h) => g.multiply(h));
    const v = matrixOf(rows(7, 1));
    const turn = Matrix.identity(v.backend, 7).plus(product(v, v.adjoint()), -2 / v.norm() ** 2);
    const grade = (power) =>
      Matrix.diagonal(
        v.backend,
        poles.map((_, k) => 1e3 ** (power * k)),
      );
    const [into, back] = [product(grade(1), turn), product(turn, grade(-1))];
    const g = make({
      A: product(into, matrixOf(A), back).toRows(),
      B: product(into, matrixOf(B)).toRows(),
      C: product(matrixOf(C), back).toRows(),
      D,
    });
    expect(g.codegree()).toBe(codegree);
    expectRoots(g.poles(), poles, 1e-10);
    expectRoots(g.zeros(), zeros, 1e-9);
  });

  test("a matrix function has the zeros of a common factor, whatever its shape", () => {
    const zeros = [complex(-2, 1), complex(3)];
    const common = section(complex(-1), zeros[0])
      .multiply(section(complex(-4), zeros[1]))
      .multiply(section(complex(-5)));
    expectRoots(random(2, 3, 1).multiply(common).zeros(), zeros, 1e-10);
    expectRoots(common.multiply(random(3, 1, 2, false)).zeros(), zeros, 1e-9);
    expect(common.multiply(random(3, 1, 2, false)).codegree()).toBe(2);
    const square = random(4, 2, 2, false);
    expect(square.zeros().length).toBe(2);
    for (const zero of square.zeros()) {
      const [[a, b], [c, d]] = square.matrixAt(zero);
      expectClose(abs(minus(times(a, d), times(b, c))), 0, 1e-12);
    }
  });

  test("a realization never changes, and survives JSON", () => {
    const A = [[-1]];
    const g = make({ A, B: [[2]], C: [[3]] });
    A[0][0] = 5;
    expect(() => Object.assign(g.A[0][0], { re: 7 })).toThrow(TypeError);
    expect(() => Object.assign(g, { order: 2 })).toThrow(TypeError);
    expect(make(JSON.parse(JSON.stringify(g))).at(0)).toEqual(complex(6));
  });

  test.each([
    [() => make({ A: [[1, 2]], B: [[1]], C: [[1]] }), /A must be 1×1 \(square\), but A\[0\] has length 2/],
    [
      () => make({ A: [[1]], B: [[1], [2]], C: [[1]] }),
      /B must be 1×1 \(as many rows as A\), but its number of rows is 2/,
    ],
    [() => make({ A: [[1]], B: [[1]], C: [[1, 2]] }), /C must be 1×1/],
    [() => make({ A: [[1]], B: [[1]], C: [[1]], D: [[1, 2]] }), /D must be 1×1/],
    [() => make({ A: [[NaN]], B: [[1]], C: [[1]] }), /A\[0\]\[0\] must be a finite number/],
    [() => make({ A: [[1]], B: [1], C: [[1]] }), /B\[0\] must be an array/],
    [() => random(1, 2, 3).add(random(1, 3, 2)), /sum do not fit.*2×3.*3×2/],
    [() => random(1, 2, 3).multiply(random(1, 2, 3)), /product do not fit/],
    [() => random(1, 1, 1).compose(random(1, 2, 2)), /must be scalar/],
    [() => section(complex(1)).compose(section(complex(3), complex(2))), /not proper.*pole of the outer/],
    [() => section(complex(1)).at(1), /s is a pole/],
    [() => random(1, 1, 1).timesS(), /strictly proper/],
    [() => section(complex(1)).timesS(0), /y must not be zero/],
    [() => section(complex(1)).scale(0).zeros(), /zero everywhere/],
    [() => random(40, 1, 1).compose(random(40, 1, 1)), /at most 1000, but it would be 1600/],
  ])("refuses with the cause (%#)", (work, message) => expect(work).toThrow(message));
});
