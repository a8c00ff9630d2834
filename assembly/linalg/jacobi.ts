// The one-sided Jacobi method for the singular value decomposition.
import { allocate, mark, release, swap } from "../arena.ts";
import { type Address, type int, load, store, toReal } from "../primitives.ts";
import { columnOf, columnsOf, dot, dotImaginary, EPSILON, rowsOf, swapColumns } from "./columns.ts";
import { chooseRotation, rotateWholeColumns } from "./rotation.ts";

const MAX_SWEEPS: int = 60;
/** A column with a smaller squared norm counts as zero. */
const NEGLIGIBLE: number = 1e-140;

function squaredNorm(a: Address, j: int): number {
  const column = columnOf(a, rowsOf(a), j);
  return dot(column, column, 0, rowsOf(a));
}

/** Makes the columns j and k orthogonal. False if they were already. */
function rotatePair(a: Address, v: Address, squares: Address, j: int, k: int): boolean {
  const rows = rowsOf(a);
  const first = load(squares + j);
  const second = load(squares + k);
  if (first < NEGLIGIBLE || second < NEGLIGIBLE) return false;
  const re = dot(columnOf(a, rows, j), columnOf(a, rows, k), 0, rows);
  const im = dotImaginary;
  const overlap = Math.sqrt(re * re + im * im);
  if (overlap <= EPSILON * Math.sqrt(toReal(rows + 4) * first * second)) return false;
  // The leading eigenvector of the pair's Gram matrix.
  const gap = (first - second) / 2;
  const lead = Math.abs(gap) + Math.sqrt(gap * gap + overlap * overlap);
  const sign: number = gap < 0 ? -1 : 1;
  chooseRotation(sign * lead, 0, re, im);
  rotateWholeColumns(a, j, k);
  rotateWholeColumns(v, j, k);
  const moved = (sign * overlap * overlap) / lead;
  // A column that loses most of its norm has it measured again.
  store(squares + j, first + moved < first / 4 ? squaredNorm(a, j) : first + moved);
  store(squares + k, second - moved < second / 4 ? squaredNorm(a, k) : second - moved);
  return true;
}

/**
 * A <- A V, with orthogonal columns of descending norm; V records the rotations. The largest entry should be
 * near one. Small singular values keep their relative accuracy. Returns false without convergence.
 */
export function orthogonalizeColumns(a: Address, v: Address): boolean {
  const marked = mark();
  const columns = columnsOf(a);
  const squares = allocate(columns);
  let hasMoved = true;
  for (let sweeps = 0; hasMoved && sweeps < MAX_SWEEPS; sweeps++) {
    hasMoved = false;
    for (let j = 0; j < columns; j++) store(squares + j, squaredNorm(a, j));
    for (let j = 0; j < columns; j++) {
      let largest = j;
      for (let k = j + 1; k < columns; k++) if (load(squares + k) > load(squares + largest)) largest = k;
      swap(squares + j, squares + largest, 1);
      swapColumns(a, j, largest);
      swapColumns(v, j, largest);
      for (let k = j + 1; k < columns; k++) if (rotatePair(a, v, squares, j, k)) hasMoved = true;
    }
  }
  release(marked);
  return !hasMoved;
}
