// Operations on realizations of G(s) = D + C (sI - A)^-1 B. The callers have checked that the sizes fit.
import { balance } from "../linalg/balance.ts";
import { type Complex, complex, times } from "../linalg/complex.ts";
import { solve } from "../linalg/decompose.ts";
import { Matrix } from "../linalg/matrix.ts";

export interface System {
  readonly A: Matrix;
  readonly B: Matrix;
  readonly C: Matrix;
  readonly D: Matrix;
}

export function strictlyProper(A: Matrix, B: Matrix, C: Matrix): System {
  return { A, B, C, D: new Matrix(A.backend, C.rows, B.columns) };
}

export function valueAt({ A, B, C, D }: System, s: Complex): Matrix {
  return D.plus(C.times(solve(A.scaled(-1).shifted(s), B, "s is a pole of the realization: an eigenvalue of A")));
}

export function sum(g: System, h: System): System {
  return {
    A: Matrix.blocks([
      [g.A, 0],
      [0, h.A],
    ]),
    B: Matrix.blocks([[g.B], [h.B]]),
    C: Matrix.blocks([[g.C, h.C]]),
    D: g.D.plus(h.D),
  };
}

export function product(g: System, h: System): System {
  return {
    A: Matrix.blocks([
      [g.A, g.B.times(h.C)],
      [0, h.A],
    ]),
    B: Matrix.blocks([[g.B.times(h.D)], [h.B]]),
    C: Matrix.blocks([[g.C, g.D.times(h.C)]]),
    D: g.D.times(h.D),
  };
}

/** G*(s), the conjugate transpose of G(-conj(s)). */
export function adjoint({ A, B, C, D }: System): System {
  return { A: A.adjoint().scaled(-1), B: C.adjoint(), C: B.adjoint().scaled(-1), D: D.adjoint() };
}

/** G(ys) s, for a strictly proper G and the inverse of y. */
export function dilatedTimesS({ A, B, C }: System, inverse: Complex): System {
  const [scaledA, scaledC] = [A.scaled(inverse), C.scaled(inverse)];
  return { A: scaledA, B: scaledA.times(B), C: scaledC, D: scaledC.times(B) };
}

/** G(g(s)) for a scalar g: the paper's composition formula. */
export function compose(outer: System, g: System): System {
  const identity = Matrix.identity(outer.A.backend, outer.A.rows);
  const inverse = solve(
    outer.A.minus(identity.kronecker(g.D)),
    identity,
    "the composition is not proper: the inner function's value at infinity is a pole of the outer one",
  );
  const input = inverse.times(outer.B);
  return {
    A: identity.kronecker(g.A).plus(inverse.kronecker(g.B.times(g.C))),
    B: input.kronecker(g.B).scaled(-1),
    C: outer.C.times(inverse).kronecker(g.C),
    D: outer.D.minus(outer.C.times(input)),
  };
}

/** The same function in the state x / scales, where rows and columns have like sizes, and so have B and C. */
export function balanced(g: System): { system: System; scales: number[] } {
  const { backend, rows: order } = g.A;
  // The inputs and outputs count as one more state, of A's size, which ties the others together.
  const size = g.A.largest() || 1;
  const [input, output] = [g.B, g.C].map((matrix) => size / (matrix.norm() || 1));
  const bordered = Matrix.blocks([
    [g.A, Matrix.of(backend, order, 1, (i) => input * g.B.slice(i, i + 1).norm())],
    [Matrix.of(backend, 1, order, (_, j) => output * g.C.sliceColumns(j, j + 1).norm()), 0],
  ]);
  const rescaled = (scales: readonly number[]): System => ({
    A: Matrix.of(backend, order, order, (i, j) => times(g.A.at(i, j), complex(scales[j] / scales[i]))),
    B: Matrix.of(backend, order, g.B.columns, (i, j) => times(g.B.at(i, j), complex(1 / scales[i]))),
    C: Matrix.of(backend, g.C.rows, order, (i, j) => times(g.C.at(i, j), complex(scales[j]))),
    D: g.D,
  });
  const shape = balance(bordered).scales.slice(0, order);
  const { B, C } = rescaled(shape);
  const level = 2 ** Math.round((Math.log2(B.norm() || 1) - Math.log2(C.norm() || 1)) / 2);
  const scales = shape.map((scale) => scale * level);
  return { system: rescaled(scales), scales };
}
