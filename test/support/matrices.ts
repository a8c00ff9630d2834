// Seeded matrices of the kinds that break decompositions, and plain arithmetic to check results with.
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { expect } from "vitest";
import { Matrix } from "../../src/linalg/matrix.ts";

/** Uniform numbers from -1 to 1. */
export function randomNumbers(seed) {
  const generator = xoroshiro128plus(seed);
  generator.jump();
  return () => 2 * uniformFloat64(generator) - 1;
}

export const randomMatrix = (backend, rows, columns, next) =>
  Matrix.of(backend, rows, columns, () => ({ re: next(), im: next() }));

/** The product by its definition, without the kernels. */
export const product = (...factors) =>
  factors.reduce((a, b) =>
    Matrix.of(a.backend, a.rows, b.columns, (i, j) => {
      const sum = { re: 0, im: 0 };
      for (let k = 0; k < a.columns; k++) {
        const [x, y] = [a.at(i, k), b.at(k, j)];
        sum.re += x.re * y.re - x.im * y.im;
        sum.im += x.re * y.im + x.im * y.re;
      }
      return sum;
    }),
  );

const weighted = (matrix, weight) =>
  Matrix.of(matrix.backend, matrix.rows, matrix.columns, (i, j) => ({
    re: weight(i, j) * matrix.at(i, j).re,
    im: weight(i, j) * matrix.at(i, j).im,
  }));

function hidden(matrix, next) {
  const v = randomMatrix(matrix.backend, matrix.rows, 1, next);
  const reflection = Matrix.identity(matrix.backend, matrix.rows).plus(product(v, v.adjoint()), -2 / v.norm() ** 2);
  return product(reflection, matrix, reflection);
}

/** Each makes a square matrix from a backend, a size and random numbers. */
export const KINDS = {
  random: (backend, n, next) => randomMatrix(backend, n, n, next),
  real: (backend, n, next) => Matrix.of(backend, n, n, next),
  defective: (backend, n, next) =>
    hidden(
      Matrix.of(backend, n, n, (i, j) => (i === j ? 2 : Number(j === i + 1))),
      next,
    ),
  nilpotent: (backend, n) => Matrix.of(backend, n, n, (i, j) => Number(i === j + 1)),
  cyclic: (backend, n) => Matrix.of(backend, n, n, (i, j) => Number(i === (j + 1) % n)),
  graded: (backend, n, next) => weighted(randomMatrix(backend, n, n, next), (i, j) => 1e-4 ** (i + j)),
  "graded upwards": (backend, n, next) => weighted(randomMatrix(backend, n, n, next), (i, j) => 1e3 ** (i + j - 2 * n)),
  singular: (backend, n, next) =>
    product(randomMatrix(backend, n, n >> 1, next), randomMatrix(backend, n >> 1, n, next)),
  "all ones": (backend, n) => Matrix.of(backend, n, n, () => 1),
  zero: (backend, n) => new Matrix(backend, n, n),
  huge: (backend, n, next) => weighted(randomMatrix(backend, n, n, next), () => 1e200),
  tiny: (backend, n, next) => weighted(randomMatrix(backend, n, n, next), () => 1e-200),
};

export function expectSame(actual, expected, tolerance, what = "matrix") {
  expect([actual.rows, actual.columns], `the size of ${what}`).toEqual([expected.rows, expected.columns]);
  expect(actual.minus(expected).norm(), what).toBeLessThanOrEqual(tolerance * expected.norm());
}

export function expectUnitary(q) {
  expectSame(product(q.adjoint(), q), Matrix.identity(q.backend, q.columns), 2e-14, "Q* Q");
}

/** Exact zeros below the diagonal, or below that many subdiagonals. */
export function expectTriangular(matrix, subdiagonals = 0) {
  expect(weighted(matrix, (i, j) => Number(i > j + subdiagonals)).largest(), "the part below").toBe(0);
}
