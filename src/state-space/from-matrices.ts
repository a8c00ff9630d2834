// A realization from the matrices that a user gives.
import type { Backend } from "../backend/backend.ts";
import { type BackendOptions, backendFrom } from "../backend/load.ts";
import { checkInteger, checkKeys, checkList } from "../checks.ts";
import { type Complex, checkComplex } from "../linalg/complex.ts";
import { Matrix } from "../linalg/matrix.ts";
import { allowsCodegree } from "./codegree.ts";
import { checkOrder, type Matrices, Realization } from "./realization.ts";
import { spectrumOfSummand } from "./spectral.ts";
import type { System } from "./system.ts";

function checkRows(name: string, value: unknown): Complex[][] {
  return checkList(name, value, (rowName, row) => checkList(rowName, row, checkComplex));
}

function matrixOf(
  backend: Backend,
  name: string,
  entries: Complex[][],
  rows: number,
  columns: number,
  reason: string,
): Matrix {
  const odd = entries.findIndex((row) => row.length !== columns);
  if (entries.length === rows && odd < 0) return Matrix.of(backend, rows, columns, (i, j) => entries[i][j]);
  const found =
    entries.length === rows
      ? `${name}[${odd}] has length ${entries[odd].length}`
      : `its number of rows is ${entries.length}`;
  throw new RangeError(
    `the matrices do not fit each other: ${name} must be ${rows}×${columns} (${reason}), but ${found}`,
  );
}

function checkCodegree(name: string, value: unknown, systemOf: () => System): number | undefined {
  if (value === undefined) return undefined;
  const codegree = checkInteger(name, value, 0);
  const system = systemOf();
  if (system.D.rows === 1 && system.D.columns === 1 && allowsCodegree(system, codegree)) return codegree;
  throw new RangeError(
    `${name} is ${codegree}, but the matrices are not those of a scalar function with that co-degree`,
  );
}

/**
 * Makes the rational function G(s) = D + C (sI - A)^-1 B.
 *
 * @param matrices Each is an array of rows, whose entries are numbers or `{ re, im }`. D defaults to zero.
 * @param options The backend.
 * @returns The realization, which never changes.
 * @throws {RangeError} If the matrices do not fit each other, the order is above 1,000, or a given co-degree cannot be
 * theirs.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 * @example
 * ```js
 * import { realization } from "ratvol/rational";
 *
 * const G = realization({ A: [[0, 1], [-5, -2]], B: [[0], [1]], C: [[3, 1]] }); // (s + 3) / (s^2 + 2s + 5)
 * const g = realization({ A: [[-1]], B: [[1]], C: [[2]], D: [[1]] }); // 1 + 2 / (s + 1)
 * const s = { re: 0.5, im: 2 };
 * console.log(G.poles(), G.zeros(), G.codegree());
 * console.log(G.compose(g).at(s), G.at(g.at(s))); // the same
 * ```
 */
export function realization(matrices: Matrices, options: BackendOptions = {}): Realization {
  checkKeys("the matrices", matrices, ["A", "B", "C", "D", "codegree", "spectrumCodegree"]);
  const backend = backendFrom(options);
  const [a, b, c] = (["A", "B", "C"] as const).map((name) => checkRows(name, matrices[name]));
  const d = matrices.D === undefined ? undefined : checkRows("D", matrices.D);
  const order = a.length;
  const inputs = (b[0] ?? d?.[0] ?? []).length;
  const outputs = c.length;
  checkOrder(order);
  const A = matrixOf(backend, "A", a, order, order, "square");
  const B = matrixOf(backend, "B", b, order, inputs, "as many rows as A");
  const C = matrixOf(backend, "C", c, outputs, order, "as many columns as A");
  if (inputs === 0 || outputs === 0) throw new RangeError("a realization needs a column in B and a row in C");
  const D = d
    ? matrixOf(backend, "D", d, outputs, inputs, "the rows of C by the columns of B")
    : new Matrix(backend, outputs, inputs);
  const system = { A, B, C, D };
  return new Realization(system, {
    own: checkCodegree("codegree", matrices.codegree, () => system),
    ofSpectrum: checkCodegree("spectrumCodegree", matrices.spectrumCodegree, () => spectrumOfSummand(system)),
  });
}
