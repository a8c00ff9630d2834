import { abs, complex, times } from "./complex.ts";
import { Matrix } from "./matrix.ts";

const MAX_SWEEPS = 100;

/**
 * D^-1 A D, where the diagonal D of powers of two gives each row about the norm of its column. The
 * diagonal counts in both norms, which keeps a triangular matrix from being scaled without end.
 */
export function balance(a: Matrix): { balanced: Matrix; scales: number[] } {
  const sizes = a.toRows().map((row) => row.map(abs));
  const scales = sizes.map(() => 1);
  for (let sweep = 0, hasMoved = true; hasMoved && sweep < MAX_SWEEPS; sweep++) {
    hasMoved = false;
    for (let k = 0; k < a.rows; k++) {
      let row = 0;
      let column = 0;
      for (let j = 0; j < a.rows; j++) {
        row += sizes[k][j] * (scales[j] / scales[k]);
        column += sizes[j][k] * (scales[k] / scales[j]);
      }
      const exponent = Math.trunc((Math.log2(row) - Math.log2(column)) / 2);
      if (exponent === 0 || !Number.isFinite(exponent)) continue;
      scales[k] *= 2 ** exponent;
      hasMoved = true;
    }
  }
  const balanced = Matrix.of(a.backend, a.rows, a.rows, (i, j) => times(a.at(i, j), complex(scales[j] / scales[i])));
  return { balanced, scales };
}
