import { describe, expect, test } from "vitest";
import { loadBackend } from "../../src/backend/load.ts";
import { abs, minus, times } from "../../src/linalg/complex.ts";
import { hermitianEigen, lu, qr, solve, staircase, svd } from "../../src/linalg/decompose.ts";
import { Matrix } from "../../src/linalg/matrix.ts";
import {
  eigenvalues,
  lyapunov,
  pencilEigenvalues,
  qz,
  reorderPencil,
  reorderSchur,
  schur,
  sylvester,
} from "../../src/linalg/schur.ts";
import { BACKENDS, expectAllClose, expectRelative } from "../support/common.ts";
import {
  expectSame,
  expectTriangular,
  expectUnitary,
  KINDS,
  product,
  randomMatrix,
  randomNumbers,
} from "../support/matrices.ts";

const SIZES = [1, 2, 3, 6, 11, 20];
const RESIDUAL = 3e-14;

describe.each(BACKENDS)("on %s", (name) => {
  const backend = loadBackend(name);
  const identity = (n) => Matrix.identity(backend, n);
  const ofRows = (rows) => Matrix.of(backend, rows.length, rows[0].length, (i, j) => rows[i][j]);
  const choices = (n, next) => Array.from({ length: n }, () => next() > 0);
  const leading = (values, chosen) => [...values.filter((_, k) => chosen[k]), ...values.filter((_, k) => !chosen[k])];

  describe.each(Object.keys(KINDS))("a %s matrix", (kind) => {
    const forEachSize = (check) => () => {
      const next = randomNumbers(7);
      for (const n of SIZES) check(KINDS[kind](backend, n, next), n, next);
    };

    test(
      "is L U after its pivots",
      forEachSize((a, n) => {
        const { factors, pivots } = lu(a);
        const rows = a.toRows();
        for (const [k, pivot] of pivots.entries()) [rows[k], rows[pivot]] = [rows[pivot], rows[k]];
        const lower = Matrix.of(backend, n, n, (i, j) => (i > j ? factors.at(i, j) : Number(i === j)));
        const upper = Matrix.of(backend, n, n, (i, j) => (i <= j ? factors.at(i, j) : 0));
        expectSame(product(lower, upper), ofRows(rows), RESIDUAL);
        expect(lower.largest()).toBeLessThanOrEqual(Math.SQRT2);
      }),
    );

    test(
      "is Q R, and so are its tall and wide parts",
      forEachSize((a, n) => {
        for (const part of [a, a.slice(0, n >> 1), a.sliceColumns(0, n >> 1)]) {
          const { q, r } = qr(part);
          expectUnitary(q);
          expectTriangular(r);
          expectSame(product(q, r), part, RESIDUAL);
        }
      }),
    );

    test(
      "has a staircase form, which is Hessenberg",
      forEachSize((a, n, next) => {
        const b = randomMatrix(backend, n, 1, next);
        const { h, input, rows: q } = staircase(a, b, identity(n));
        expectUnitary(q);
        expectTriangular(h, 1);
        expectTriangular(input);
        expectSame(product(q, h, q.adjoint()), a, RESIDUAL);
        expectSame(product(q, input), b, RESIDUAL);
      }),
    );

    test(
      "has a Schur form in any order",
      forEachSize((a, n, next) => {
        const [form, chosen] = [schur(a), choices(n, next)];
        const reordered = reorderSchur(form, chosen);
        for (const { s, q } of [form, reordered]) {
          expectUnitary(q);
          expectTriangular(s);
          expectSame(product(q, s, q.adjoint()), a, RESIDUAL);
        }
        const moved = leading(form.s.diagonal(), chosen).map((value, k) => abs(minus(value, reordered.s.at(k, k))));
        expect(Math.max(...moved)).toBeLessThanOrEqual(RESIDUAL * a.norm());
      }),
    );

    test(
      "has a QZ form in any order, on either side of a pencil",
      forEachSize((matrix, n, next) => {
        const others = [KINDS.random, KINDS.singular, KINDS.nilpotent].map((make) => make(backend, n, next));
        for (const [a, b] of [...others, identity(n)].flatMap((other) => [
          [matrix, other],
          [other, matrix],
        ])) {
          const form = qz(a, b);
          for (const { s, t, q, z } of [form, reorderPencil(form, choices(n, next))]) {
            expectUnitary(q);
            expectUnitary(z);
            expectTriangular(s);
            expectTriangular(t);
            expectSame(product(q, s, z.adjoint()), a, RESIDUAL);
            expectSame(product(q, t, z.adjoint()), b, RESIDUAL);
          }
        }
      }),
    );

    test(
      "has an SVD, and so have its tall and wide parts",
      forEachSize((a, n) => {
        for (const part of [a, a.slice(0, n >> 1), a.sliceColumns(0, n >> 1)]) {
          const { u, values, v } = svd(part);
          expectUnitary(u);
          expectUnitary(v);
          expect(values).toEqual(values.map(Math.abs).sort((x, y) => y - x));
          const middle = Matrix.of(backend, part.rows, part.columns, (i, j) => (i === j ? values[i] : 0));
          expectSame(product(u, middle, v.adjoint()), part, RESIDUAL);
        }
      }),
    );

    test(
      "has a Hermitian part with unitary eigenvectors",
      forEachSize((a) => {
        const { values, vectors } = hermitianEigen(a);
        expectUnitary(vectors);
        expect(values).toEqual(values.toSorted((x, y) => x - y));
        expectSame(
          product(vectors, Matrix.diagonal(backend, values), vectors.adjoint()),
          a.plus(a.adjoint()).scaled(0.5),
          RESIDUAL,
        );
      }),
    );

    test(
      "solves linear, Sylvester and Lyapunov equations once it is shifted to be stable",
      forEachSize((matrix, n, next) => {
        const a = matrix.shifted(-1.1 * matrix.norm() - 1e-200);
        const [b, c] = [KINDS.defective(backend, 4, next).scaled(-a.norm()), randomMatrix(backend, n, 4, next)];
        expectSame(product(a, solve(a, c, "singular")), c, 1e-13);
        const x = sylvester(a, b, c);
        expectSame(product(a, x).plus(product(x, b)), c, 1e-13);
        const q = product(c, c.adjoint());
        const p = lyapunov(a, q);
        expectSame(product(a, p).plus(product(p, a.adjoint())), q.scaled(-1), 1e-12);
      }),
    );
  });

  test("products, Kronecker products and Kronecker sums follow their definitions", () => {
    const next = randomNumbers(3);
    for (const [m, n, p] of [
      [1, 1, 1],
      [3, 4, 5],
      [4, 3, 2],
      [2, 0, 3],
    ]) {
      const [a, b] = [randomMatrix(backend, m, n, next), randomMatrix(backend, n, p, next)];
      expectSame(a.times(b), product(a, b), 1e-15);
      const entry = (i, j) => times(a.at(Math.floor(i / n), Math.floor(j / p)), b.at(i % n, j % p));
      expectSame(a.kronecker(b), Matrix.of(backend, m * n, n * p, entry), 1e-15);
    }
    const [a, b, x, y] = [
      [3, 3],
      [5, 5],
      [3, 1],
      [5, 1],
    ].map(([m, n]) => randomMatrix(backend, m, n, next));
    const image = product(a, x)
      .kronecker(y)
      .plus(x.kronecker(product(b, y)));
    expectSame(product(a.kroneckerSum(b), x.kronecker(y)), image, 1e-15);
  });

  test("QZ finds infinite eigenvalues, and moves them past finite ones", () => {
    // The system pencil of (s + 3) / (s^3 + 2 s^2 + 5 s + 7) has one finite eigenvalue.
    const a = ofRows([
      [0, 1, 0, 0],
      [0, 0, 1, 0],
      [-7, -5, -2, 1],
      [3, 1, 0, 0],
    ]);
    const form = qz(a, Matrix.diagonal(backend, [1, 1, 1, 0]));
    const areFinite = pencilEigenvalues(form).map((value) => value.re < Infinity);
    const realParts = (chosen) =>
      pencilEigenvalues(reorderPencil(form, chosen)).map(({ re }) => Number(re.toFixed(12)));
    expect(realParts(areFinite)).toEqual([-3, Infinity, Infinity, Infinity]);
    expect(realParts(areFinite.map((value) => !value))).toEqual([Infinity, Infinity, Infinity, -3]);
  });

  test("reordering a pencil moves the chosen eigenvalues", () => {
    const next = randomNumbers(5);
    const form = qz(KINDS.random(backend, 40, next), KINDS.random(backend, 40, next));
    const values = pencilEigenvalues(form);
    const chosen = values.map(({ re }) => re < 0);
    const parts = (list) => list.flatMap(({ re, im }) => [re, im]);
    expectAllClose(parts(pencilEigenvalues(reorderPencil(form, chosen))), parts(leading(values, chosen)), 1e-11);
  });

  test("small singular values and eigenvalues of graded matrices keep their digits", () => {
    const sizes = [1, 1e-12, 1e-24, 1e-36];
    const { q } = qr(KINDS.random(backend, 4, randomNumbers(1)));
    const { values } = svd(product(q, Matrix.diagonal(backend, sizes.toReversed())));
    for (const [k, size] of sizes.entries()) expectRelative(values[k], size, 1e-14);
    // (x - 1e-6)(x - 1)(x - 1e6)
    const middle = 1e6 + 1 + 1e-6;
    const roots = eigenvalues(
      ofRows([
        [middle, -middle, 1],
        [1, 0, 0],
        [0, 1, 0],
      ]),
    )
      .map(abs)
      .sort((x, y) => x - y);
    for (const [k, root] of [1e-6, 1, 1e6].entries()) expectRelative(roots[k], root, 1e-9);
  });

  test("what cannot be solved is an error", () => {
    const ones = KINDS["all ones"](backend, 3);
    expect(() => solve(ones, ones, "no inverse")).toThrow("no inverse");
    expect(() => sylvester(identity(3), identity(3).scaled(-1), ones)).toThrow(/no unique solution/);
    for (const decompose of [schur, svd, hermitianEigen])
      expect(() => decompose(ones.scaled(NaN))).toThrow(/overflowed/);
  });

  test("the iterations report failure on NaN", () => {
    const results = [];
    Matrix.run([KINDS["all ones"](backend, 3).shifted(NaN), identity(3)], (kernels, a, other) => {
      results.push(kernels.triangularize(a, 0, 0, 0), kernels.triangularize(a, other, 0, 0));
      results.push(kernels.orthogonalizeColumns(a, other), kernels.hermitianEigen(a, 0, kernels.allocate(3), other));
    });
    expect(results.map(Boolean)).toEqual([false, false, false, false]);
  });
});
