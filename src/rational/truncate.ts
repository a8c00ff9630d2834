// Positive real balanced truncation of a density in pole-zero form.
import type { Backend } from "../backend/backend.ts";
import { LostDigitsError, unlessDigitsAreLost } from "../linalg/lost-digits.ts";
import { truncateSummand } from "../state-space/truncate.ts";
import { BETWEEN_NODES } from "./fit.ts";
import {
  codegreeOf,
  heaviestNode,
  logValuesAt,
  nodesOf,
  normalize,
  orderOf,
  type PoleZero,
  type PoleZeroDensity,
  translated,
} from "./pole-zero.ts";
import { poleZeroOfFactor, summandOf } from "./realize.ts";

/** The largest order of a dense step, whose time grows with the cube of the order. */
export const MAX_DENSE_ORDER = 500;
/** Rounding may take a truncation's log error this far past its bound. */
const ROUNDING = 1e-7;
const NODES_PER_ROOT = 8;

export interface Reduction<Form = PoleZero> {
  readonly reduced: Form;
  /** Bounds |log(reduced / f)| once both have mass one. */
  readonly logBound: number;
  /** The positive real singular values, descending. */
  readonly singularValues: number[];
}

/** Truncates on the roots themselves, where repeated ones lose digits. Undefined on failure. */
export function truncateRoots(
  backend: Backend,
  f: PoleZero,
  budget: number,
  maxOrder: number,
): (Omit<Reduction, "singularValues"> & { readonly squares: number[] }) | undefined {
  return backend.scoped(() => {
    const zeros = backend.put(f.zeros);
    const poles = backend.put(f.poles);
    const squares = backend.kernels.allocate(f.zeros.length / 2);
    const logBound = backend.kernels.truncate(zeros, poles, budget, Math.min(maxOrder, orderOf(f)), squares);
    if (logBound < 0) return undefined;
    const reduced = { zeros: backend.take(zeros), poles: backend.take(poles), logGain: 0 };
    return { reduced, logBound, squares: backend.take(squares) };
  });
}

/** `truncateRoots` with the singular values, whose error is 1e-8. */
function truncateRootsWithValues(
  backend: Backend,
  f: PoleZero,
  budget: number,
  maxOrder: number,
): Reduction | undefined {
  const result = truncateRoots(backend, f, budget, maxOrder);
  if (!result) return undefined;
  const singularValues = result.squares.map((square) => Math.sqrt(Math.abs(square)));
  while (singularValues.length < orderOf(f)) singularValues.push(1);
  return { reduced: result.reduced, logBound: result.logBound, singularValues: singularValues.reverse() };
}

function truncateRealization(
  backend: Backend,
  f: PoleZeroDensity,
  budget: number,
  maxOrder: number,
): Reduction | undefined {
  if (orderOf(f) > MAX_DENSE_ORDER) return undefined;
  return unlessDigitsAreLost(() => {
    const { factor, logBound, singularValues } = truncateSummand(
      summandOf(backend, f),
      codegreeOf(f),
      budget,
      maxOrder,
    );
    return {
      reduced: orderOf(f) === factor.A.rows ? f : poleZeroOfFactor(factor, codegreeOf(f) / 2),
      logBound,
      singularValues,
    };
  });
}

/** The largest |log(g / f)|, at infinity and on points that follow the roots of both. */
function largestLogRatio(backend: Backend, g: PoleZero, f: PoleZero): number {
  const roots = [f.poles, f.zeros, g.poles, g.zeros].flat();
  const { nodes } = nodesOf(backend, roots, (NODES_PER_ROOT * roots.length) / 2);
  const exact = logValuesAt(backend, f, nodes);
  return logValuesAt(backend, g, nodes).reduce(
    (largest, value, j) => Math.max(largest, Math.abs(value - exact[j])),
    Math.abs(g.logGain - f.logGain),
  );
}

/**
 * Each of the two methods copes with some densities that defeat the other. Where rounding takes both past
 * Green's bound, the bound is the measured error; and if that misses the budget, nothing is dropped.
 */
export function truncateDensity(
  backend: Backend,
  f: PoleZeroDensity,
  budget: number,
  maxOrder: number,
): Reduction<PoleZeroDensity> {
  if (f.zeros.some((part, i) => i % 2 === 1 && part === 0)) {
    throw new RangeError(
      "truncation needs a density that is positive everywhere, but this one has a zero on the real line",
    );
  }
  const offset = f.nodes[heaviestNode(f)];
  const centred = translated(f, -offset);
  const found: Reduction<PoleZeroDensity>[] = [];
  for (const method of [truncateRealization, truncateRootsWithValues]) {
    const result = method(backend, centred, budget, maxOrder);
    if (!result) continue;
    const { density } = normalize(backend, result.reduced);
    const measured = largestLogRatio(backend, density, centred);
    const isSound = measured <= result.logBound + ROUNDING;
    const logBound = isSound ? result.logBound : BETWEEN_NODES * measured;
    const checked = {
      reduced: translated(density, offset),
      logBound,
      singularValues: result.singularValues.toSorted((s, t) => t - s),
    };
    if (maxOrder < Infinity ? isSound && logBound < Infinity : logBound <= budget) return checked;
    if (logBound < Infinity) found.push(checked);
  }
  if (found.length === 0)
    throw new LostDigitsError(
      "rounding spoils the truncation of this density: its values span too many orders of magnitude",
    );
  const closest = found.reduce((best, other) => (other.logBound < best.logBound ? other : best));
  return maxOrder < Infinity ? closest : { ...closest, reduced: f, logBound: 0 };
}
