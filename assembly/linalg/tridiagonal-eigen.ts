import { lengthOf } from "../arena.ts";
import { type Address, type int, LANES, load, loadLanes, splat, store, storeLanes } from "../primitives.ts";
import { columnOf, EPSILON } from "./columns.ts";

const MAX_SWEEPS: int = 60;

function rotateRealParts(left: Address, right: Address, rows: int, cosine: number, sine: number): void {
  const c = splat(cosine);
  const s = splat(sine);
  for (let i = 0; i < rows; i += LANES) {
    const l = loadLanes(left + i);
    const r = loadLanes(right + i);
    storeLanes(left + i, c * l - s * r);
    storeLanes(right + i, s * l + c * r);
  }
}

/** One implicit QL sweep over the rows `top` to `bottom`, with Wilkinson's shift. */
function sweep(diagonal: Address, below: Address, vectors: Address, top: int, bottom: int): void {
  const size = lengthOf(diagonal);
  const gap = (load(diagonal + top + 1) - load(diagonal + top)) / (2 * load(below + top));
  const root = Math.sqrt(gap * gap + 1);
  const shift = load(diagonal + top) - load(below + top) / (gap < 0 ? gap - root : gap + root);
  let pivot = load(diagonal + bottom) - shift;
  let sine: number = 1;
  let cosine: number = 1;
  let moved: number = 0;
  for (let i = bottom - 1; i >= top; i--) {
    const bulge = sine * load(below + i);
    const coupling = cosine * load(below + i);
    const radius = Math.sqrt(bulge * bulge + pivot * pivot);
    store(below + i + 1, radius);
    sine = radius === 0 ? 0 : bulge / radius;
    cosine = radius === 0 ? 1 : pivot / radius;
    const lower = load(diagonal + i + 1) - moved;
    const mixed = (load(diagonal + i) - lower) * sine + 2 * cosine * coupling;
    moved = sine * mixed;
    store(diagonal + i + 1, lower + moved);
    pivot = cosine * mixed - coupling;
    rotateRealParts(columnOf(vectors, size, i), columnOf(vectors, size, i + 1), size, cosine, sine);
  }
  store(diagonal + top, load(diagonal + top) - moved);
  store(below + top, pivot);
  store(below + bottom, 0);
}

/**
 * Overwrites the diagonal of a real symmetric tridiagonal matrix with its eigenvalues, unsorted, and
 * the zero matrix `vectors` with its eigenvectors. Returns false if the iteration does not converge.
 */
export function tridiagonalEigen(diagonal: Address, below: Address, vectors: Address): boolean {
  const size = lengthOf(diagonal);
  let negligible: number = 0;
  for (let k = 0; k < size; k++) {
    store(columnOf(vectors, size, k) + k, 1);
    negligible = Math.max(negligible, (EPSILON / 2) * (Math.abs(load(diagonal + k)) + Math.abs(load(below + k))));
  }
  if (!(negligible < Infinity)) return false;
  for (let top = 0; top < size; top++) {
    for (let sweeps = 0; ; sweeps++) {
      let bottom = top;
      while (bottom + 1 < size && Math.abs(load(below + bottom)) > negligible) bottom++;
      if (bottom === top) break;
      if (sweeps === MAX_SWEEPS) return false;
      sweep(diagonal, below, vectors, top, bottom);
    }
  }
  return true;
}
