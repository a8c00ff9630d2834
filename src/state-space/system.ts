// Operations on realizations of G(s) = D + C (sI - A)^-1 B. The callers have checked that the sizes fit.
import { balancingScales, rescale } from "../linalg/balance.ts";
import { abs, type Complex, complex, times } from "../linalg/complex.ts";
import { solve } from "../linalg/decompose.ts";
import { Matrix } from "../linalg/matrix.ts";

export interface System {
  readonly A: Matrix;
  readonly B: Matrix;
  readonly C: Matrix;
  readonly D: Matrix;
}

/** A sum below this share of its terms is rounding error. */
const ROUNDING = 1e-14;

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
  const scaledA = A.scaled(inverse);
  const scaledC = C.scaled(inverse);
  return { A: scaledA, B: scaledA.times(B), C: scaledC, D: scaledC.times(B) };
}

/** The sum of |A[i, j]| |B[j, i]|: what the trace of A B would be without cancellation. */
function grossTrace(a: Matrix, b: Matrix): number {
  let total = 0;
  for (let i = 0; i < a.rows; i++) for (let j = 0; j < a.columns; j++) total += abs(a.at(i, j)) * abs(b.at(j, i));
  return total;
}

/** G(g(s)) for a scalar g: the paper's composition formula. */
export function compose(outer: System, g: System): System {
  const improper = "the composition is not proper: the inner function's value at infinity is a pole of the outer one";
  const identity = Matrix.identity(outer.A.backend, outer.A.rows);
  const shift = identity.kronecker(g.D);
  const inverse = solve(outer.A.minus(shift), identity, improper);
  // The condition number of the determinant, which no scaling of the states changes.
  if (ROUNDING * (grossTrace(outer.A, inverse) + grossTrace(shift, inverse)) > 1) throw new RangeError(improper);
  const input = inverse.times(outer.B);
  const { B: inputs, C: outputs } = inScaledStates({ ...outer, B: input }, balanced(outer).scales);
  const atInfinity = outer.D.minus(outer.C.times(input));
  return {
    A: identity.kronecker(g.A).plus(inverse.kronecker(g.B.times(g.C))),
    B: input.kronecker(g.B).scaled(-1),
    C: outer.C.times(inverse).kronecker(g.C),
    // Where g tends to a zero of G, the result is strictly proper.
    D: Matrix.of(identity.backend, outer.D.rows, outer.D.columns, (i, j) => {
      const terms = outputs.slice(i, i + 1).norm() * inputs.sliceColumns(j, j + 1).norm();
      return abs(atInfinity.at(i, j)) > ROUNDING * terms ? atInfinity.at(i, j) : 0;
    }),
  };
}

function inScaledStates({ A, B, C, D }: System, scales: readonly number[]): System {
  return {
    A: rescale(A, scales),
    B: Matrix.of(A.backend, B.rows, B.columns, (i, j) => times(B.at(i, j), complex(1 / scales[i]))),
    C: Matrix.of(A.backend, C.rows, C.columns, (i, j) => times(C.at(i, j), complex(scales[j]))),
    D,
  };
}

/** A, bordered by the inputs and outputs as one more state of A's size, which ties A's decoupled blocks together. */
function bordered({ A, B, C }: System): Matrix {
  const [input, output] = [B, C].map((matrix) => (A.largest() || 1) / (matrix.norm() || 1));
  return Matrix.blocks([
    [A, Matrix.of(A.backend, A.rows, 1, (i) => input * B.slice(i, i + 1).norm())],
    [Matrix.of(A.backend, 1, A.rows, (_, j) => output * C.sliceColumns(j, j + 1).norm()), 0],
  ]);
}

/** The system in the state x / scales, where rows and columns have like sizes, and so have B and C. */
export function balanced(g: System): { system: System; scales: number[] } {
  const ofA = balancingScales(g.A);
  const ofAll = balancingScales(bordered(inScaledStates(g, ofA)));
  const shape = ofA.map((scale, k) => scale * ofAll[k]);
  const { B, C } = inScaledStates(g, shape);
  const level = 2 ** Math.round((Math.log2(B.norm() || 1) - Math.log2(C.norm() || 1)) / 2);
  const scales = shape.map((scale) => scale * level);
  return { system: inScaledStates(g, scales), scales };
}
