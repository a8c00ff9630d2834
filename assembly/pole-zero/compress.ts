// The roots that remain when some directions are taken out of a Takenaka-Malmquist basis.
import { allocate, countOf, lengthOf, mark, release } from "../arena.ts";
import { aberth, storeNewtonStep } from "../linalg/aberth.ts";
import { columnOf } from "../linalg/columns.ts";
import { makeReflector, reflect, reflectHermitian, tridiagonalize } from "../linalg/householder.ts";
import {
  type Address,
  absLanes,
  type int,
  LANES,
  load,
  loadLanes,
  loadSplat,
  minInt,
  splat,
  store,
} from "../primitives.ts";
import { hermitianPart, inputColumn } from "./basis.ts";

/** Aberth's stopping tolerance, tight enough that the truncation keeps the moments to eight digits. */
const LAST_MOVE: number = 1e-4;
/** Steps between two rescalings, few enough that nothing overflows. */
const RESCALE_EVERY: int = 4;

/** The `NewtonSteps` of P <- (x - a) P - c Q, Q <- P, from P = 1 and Q = i, over a list of pairs (a, c). */
function recurrenceNewtonSteps(recurrence: Address, re: Address, im: Address): void {
  const end = recurrence + lengthOf(recurrence);
  const count = lengthOf(re);
  for (let j = 0; j < count; j += LANES) {
    const x = loadLanes(re + j);
    const y = loadLanes(im + j);
    let pRe = splat(1);
    let pIm = splat(0);
    let qRe = splat(0);
    let qIm = splat(1);
    let dpRe = splat(0);
    let dpIm = splat(0);
    let dqRe = splat(0);
    let dqIm = splat(0);
    for (let row = recurrence; row < end; ) {
      for (const stop = minInt(row + 2 * RESCALE_EVERY, end); row < stop; row += 2) {
        const run = x - loadSplat(row);
        const c = loadSplat(row + 1);
        const nextDpRe = run * dpRe - y * dpIm + (pRe - c * dqRe);
        const nextDpIm = run * dpIm + y * dpRe + (pIm - c * dqIm);
        const nextRe = run * pRe - y * pIm - c * qRe;
        const nextIm = run * pIm + y * pRe - c * qIm;
        qRe = pRe;
        qIm = pIm;
        dqRe = dpRe;
        dqIm = dpIm;
        pRe = nextRe;
        pIm = nextIm;
        dpRe = nextDpRe;
        dpIm = nextDpIm;
      }
      const scale = splat(1) / (absLanes(pRe) + absLanes(pIm) + absLanes(qRe) + absLanes(qIm));
      pRe *= scale;
      pIm *= scale;
      qRe *= scale;
      qIm *= scale;
      dpRe *= scale;
      dpIm *= scale;
      dqRe *= scale;
      dqIm *= scale;
    }
    storeNewtonStep(re + j, im + j, pRe, pIm, dpRe, dpIm);
  }
}

/**
 * Turns the estimates in `kept` into the eigenvalues of T compressed to the complement of the first
 * columns of `dropped`, one for each root that `kept` lacks. Destroys those columns.
 * Returns false if the eigenvalues do not converge.
 *
 * Reflections take T = S + (i / 2) b b' to a real tridiagonal matrix plus one imaginary corner, whose
 * characteristic polynomial follows a three-term recurrence.
 */
export function compress(roots: Address, dropped: Address, kept: Address): boolean {
  const size = countOf(roots);
  const remaining = countOf(kept);
  if (remaining === 0) return true;
  const count: int = size - remaining;
  const marked = mark();
  const b = inputColumn(roots);
  const matrix = hermitianPart(roots, b);
  for (let k = 0; k < count; k++) {
    const reflector = columnOf(dropped, size, k);
    makeReflector(reflector, k, size);
    for (let j = k + 1; j < count; j++) reflect(columnOf(dropped, size, j), reflector, k, size);
    reflect(b, reflector, k, size);
    reflectHermitian(matrix, reflector, k, size);
  }
  const norm = makeReflector(b, count, size);
  reflectHermitian(matrix, b, count, size);
  const diagonal = allocate(remaining);
  const below = allocate(remaining);
  tridiagonalize(matrix, count, size, diagonal, below);

  const recurrence = allocate(2 * remaining);
  for (let k = 0; k < remaining; k++) {
    store(recurrence + 2 * k, load(diagonal + k));
    store(recurrence + 2 * k + 1, k === 0 ? (norm * norm) / 2 : load(below + k - 1) * load(below + k - 1));
  }
  let settled = aberth(recurrenceNewtonSteps, recurrence, LAST_MOVE, kept) === 0;
  for (let k = 0; k < remaining; k++) settled = settled && load(kept + 2 * k + 1) > 0;
  release(marked);
  return settled;
}
