// The co-degree of a scalar function whose history does not give it.
import { abs } from "../linalg/complex.ts";
import { Matrix } from "../linalg/matrix.ts";
import { codegreeOfStaircase, staircaseOf } from "./staircase.ts";
import { balanced, type System } from "./system.ts";

/** Relative to its terms, a Markov parameter is rounding error below `ROUNDING`, and nonzero from `SIGNIFICANT` on. */
const ROUNDING = 1e-12;
const SIGNIFICANT = 1e-7;

/** For each k, |C A^k B| over |C| |A|^k |B|. The ratio is invariant to the unit and to any scaling of the states. */
function* markovShares({ A, B, C }: System): Generator<number> {
  const sizesOf = (matrix: Matrix): Matrix =>
    Matrix.of(A.backend, matrix.rows, matrix.columns, (i, j) => abs(matrix.at(i, j)));
  const sizeA = sizesOf(A);
  const sizeC = sizesOf(C);
  let image = B;
  let bound = sizesOf(B);
  let before = 0;
  for (let k = 0; k < A.rows; k++) {
    const nextBound = sizeA.times(bound);
    const [own, after] = [bound, nextBound].map((column) => sizeC.times(column).largest());
    // A lone entry that is rounding shows itself against its neighbours.
    yield abs(C.times(image).at(0, 0)) / (Math.max(own, Math.sqrt(before) * Math.sqrt(after)) || 1);
    const unit = nextBound.largest() || 1;
    [image, bound, before] = [A.times(image).scaled(1 / unit), nextBound.scaled(1 / unit), own / unit];
  }
}

/**
 * The co-degree; Infinity if G is zero. The Markov parameters settle it if they jump from rounding to a clear value, as
 * in a companion form with its exact zeros. In dense coordinates they fade in, and the staircase form decides.
 */
export function decideCodegree(g: System): { codegree: number; isCertain: boolean } {
  if (g.D.largest() > 0) return { codegree: 0, isCertain: true };
  let codegree = 1;
  for (const share of markovShares(g)) {
    if (share >= SIGNIFICANT) return { codegree, isCertain: true };
    if (share > ROUNDING) break;
    codegree++;
  }
  return { codegree: codegreeOfStaircase(staircaseOf(balanced(g).system)), isCertain: false };
}

/** Whether the Markov parameters before this co-degree could be rounding. */
export function allowsCodegree(g: System, codegree: number): boolean {
  if (g.D.largest() > 0 || codegree === 0 || codegree > g.A.rows) return codegree === 0 && g.D.largest() > 0;
  const { C } = staircaseOf(balanced(g).system);
  return C.sliceColumns(0, codegree - 1).norm() <= 1e-6 * C.norm();
}
