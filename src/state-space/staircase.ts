// The co-degree and the zeros of a scalar function, from the staircase form of its system pencil.
import { abs, type Complex, complex, over } from "../linalg/complex.ts";
import { staircase } from "../linalg/decompose.ts";
import { LostDigitsError } from "../linalg/lost-digits.ts";
import { Matrix } from "../linalg/matrix.ts";
import { eigenvalues, type PencilSchur, pencilEigenvalues, triangularizePencil } from "../linalg/schur.ts";
import type { System } from "./system.ts";

/** The rank decision: relative to the norm of its matrix, an entry below this is rounding error. */
export const NEGLIGIBLE = 1e-11;
const GRADED = 1e-4;

/** A is Hessenberg, and B is zero below its first entry. The old state is `basis` times the new. */
export interface Staircase extends System {
  readonly basis: Matrix;
}

export function staircaseOf({ A, B, C, D }: System): Staircase {
  const { h, input, rows } = staircase(A, B, Matrix.blocks([[C], [Matrix.identity(A.backend, A.rows)]]));
  return { A: h, B: input, C: rows.slice(0, 1), D, basis: rows.slice(1, rows.rows) };
}

/** The modulus of the subdiagonal entry of [B A] that leads to state k. */
function stepTo({ A, B }: System, k: number): number {
  return abs(k === 0 ? B.at(0, 0) : A.at(k, k - 1));
}

/** The number of steps from the input down to the first state that the output sees. Infinity if G is zero. */
export function codegreeOfStaircase(form: Staircase): number {
  if (form.D.largest() > 0) return 0;
  const seen = NEGLIGIBLE * form.C.norm();
  const reached = form.A.rows * Number.EPSILON * form.A.norm();
  for (let k = 0; k < form.A.rows && stepTo(form, k) > (k === 0 ? 0 : reached); k++) {
    if (abs(form.C.at(0, k)) > seen) return k + 1;
  }
  return Infinity;
}

/** The log of |G(s) s^codegree| at infinity. */
export function logLeadingCoefficient(form: Staircase, codegree: number): number {
  let total = Math.log(abs(form.C.at(0, codegree - 1)));
  for (let k = 0; k < codegree; k++) total += Math.log(stepTo(form, k));
  return total;
}

/**
 * The triangular form of the pencil [B A; D C] - s [0 I; 0 0]. The first codegree + 1 eigenvalues are
 * infinite and the rest are the zeros. With `hasBasis`, Z leads from the input and the old state.
 */
export function zeroPencil(
  form: Staircase,
  codegree: number,
  hasBasis: boolean,
): { pencil: PencilSchur; zeros: Complex[] } {
  const { A, B, C, D, basis } = form;
  const { backend, rows: order } = A;
  const size = A.largest() || 1;
  const input = size / (B.norm() || 1);
  const output = Matrix.blocks([[D.scaled(input), C]]);
  // The output's first `codegree` entries are set to zero, and its row moves up to keep the pencil Hessenberg.
  const seen = Matrix.of(backend, 1, order + 1, (_, j) => (j < codegree ? complex(0) : output.at(0, j)));
  const insert = (rows: Matrix, row: Matrix): Matrix =>
    Matrix.blocks([[rows.slice(0, codegree)], [row], [rows.slice(codegree, order)]]);
  const pencil = triangularizePencil({
    s: insert(Matrix.blocks([[B.scaled(input), A]]), seen.scaled(size / (seen.norm() || 1))),
    t: insert(
      Matrix.of(backend, order, order + 1, (i, j) => Number(j === i + 1)),
      new Matrix(backend, 1, order + 1),
    ),
    z: hasBasis ? Matrix.blocks([[new Matrix(backend, order, 1), basis]]) : undefined,
  });
  const zeros = pencilEigenvalues(pencil).slice(codegree + 1);
  if (zeros.some((zero) => zero.re === Infinity)) {
    throw new LostDigitsError(`rounding hides the zeros of this realization, or its co-degree is above ${codegree}`);
  }
  return { pencil, zeros };
}

/**
 * The zeros alone. Far zeros make the leading entry of C tiny, and QZ would swamp it. The zeros are then the
 * eigenvalues of the zero dynamics, a graded matrix that balancing brings to order.
 */
export function zerosOf(form: Staircase, codegree: number): Complex[] {
  const { A, B, C, D } = form;
  const order = A.rows;
  const [pivot, input] =
    codegree === 0 ? [D.at(0, 0), B] : [C.at(0, codegree - 1), A.slice(codegree, order, codegree - 1, codegree)];
  const output = C.sliceColumns(codegree, order);
  const dynamics = A.slice(codegree, order, codegree, order);
  if (abs(pivot) === 0 || abs(pivot) * A.norm() >= GRADED * input.norm() * output.norm())
    return zeroPencil(form, codegree, false).zeros;
  return eigenvalues(dynamics.minus(input.times(output).scaled(over(complex(1), pivot))));
}
