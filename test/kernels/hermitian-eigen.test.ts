import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BACKENDS, expectAllClose } from "../support/common.ts";
import { add, conjugate, multiply } from "../support/complex.ts";
import { forAll, hermitianMatrices, kernelsOf } from "../support/kernels.ts";

const sum = (terms) => terms.reduce(add, [0, 0]);

describe.each(BACKENDS)("hermitianEigen on %s", (name) => {
  const { hermitianEigen } = kernelsOf(name);

  function expectDecomposes(matrix) {
    const { converged, values, vectors } = hermitianEigen(matrix);
    expect(converged).toBe(true);
    expect(values).toEqual(values.toSorted((a, b) => a - b));
    vectors.forEach((v, k) => {
      const image = v.map((_, i) => sum(matrix.map((column, j) => multiply(column[i], v[j]))));
      expectAllClose(
        image.flat(),
        v.flat().map((part) => values[k] * part),
        1e-13,
        "A v",
      );
      const products = vectors.map((u) => sum(u.map((entry, i) => multiply(conjugate(entry), v[i]))));
      expectAllClose(
        products.flat(),
        vectors.flatMap((_, j) => [j === k ? 1 : 0, 0]),
        1e-13,
        "V* v",
      );
    });
  }

  test("has a small residual and unitary vectors", () => forAll(hermitianMatrices, expectDecomposes));

  test("takes graded, diagonal and zero matrices", () => {
    const weigh = (weight) => (matrix) =>
      matrix.map((column, j) => column.map((entry, i) => multiply(entry, [weight(i, j), 0])));
    const weights = [(i, j) => 0.03 ** (i + j), (i, j) => Number(i === j), () => 0];
    forAll(fc.oneof(...weights.map((weight) => hermitianMatrices.map(weigh(weight)))), expectDecomposes);
  });

  test("reports failure on NaN", () => {
    expect(
      hermitianEigen([
        [
          [1, 0],
          [NaN, 0],
        ],
        [
          [NaN, 0],
          [1, 0],
        ],
      ]).converged,
    ).toBe(false);
  });
});
