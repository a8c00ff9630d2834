import { abs, complex, times } from "./complex.ts";
import { Matrix } from "./matrix.ts";

/** The budget of entries to visit. A chain of states, as in a companion form, takes many sweeps to balance. */
const MAX_WORK = 4e6;
const MIN_SWEEPS = 10;
const MAX_SWEEPS = 500;
const SETTLED = 0.03;

/** D^-1 A D for the diagonal D of these scales. */
export function rescale(a: Matrix, scales: readonly number[]): Matrix {
  return Matrix.of(a.backend, a.rows, a.rows, (i, j) => times(a.at(i, j), complex(scales[j] / scales[i])));
}

/**
 * Powers of two with which `rescale` gives each row about the norm of its column. The diagonal counts
 * in both norms, which keeps a triangular matrix from being scaled without end.
 */
export function balancingScales(a: Matrix): number[] {
  const sizes = a.toRows().map((row) => row.map(abs));
  const scales = sizes.map(() => 1);
  const sweeps = Math.max(MIN_SWEEPS, Math.min(MAX_SWEEPS, MAX_WORK / a.rows ** 2));
  for (let sweep = 0, hasMoved = true; hasMoved && sweep < sweeps; sweep++) {
    hasMoved = false;
    for (let k = 0; k < a.rows; k++) {
      let row = 0;
      let column = 0;
      for (let j = 0; j < a.rows; j++) {
        row += sizes[k][j] * (scales[j] / scales[k]);
        column += sizes[j][k] * (scales[k] / scales[j]);
      }
      const exponent = (Math.log2(row) - Math.log2(column)) / 2;
      // Where the diagonal outweighs the rest, scaling gains nothing and only skews the coordinates.
      const isDominated = Math.max(row, column) < 4 * sizes[k][k];
      if (isDominated || Math.abs(exponent) < SETTLED || !Number.isFinite(exponent)) continue;
      scales[k] *= 2 ** exponent;
      hasMoved = true;
    }
  }
  return scales.map((scale) => 2 ** Math.round(Math.log2(scale)));
}
