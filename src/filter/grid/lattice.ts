// Masses on equally spaced points, in the layout of the grid kernels, and their moves.
import { LOG_DENSITY, MASSES, MEAN_SCALE, ORIGIN, SPACING } from "../../../assembly/grid/layout.ts";
import type { Backend } from "../../backend/backend.ts";
import type { Evidence } from "../../model/observation.ts";
import { partsOf } from "../../rational/distribution.ts";
import type { RationalDensity } from "../../rational/rational-density.ts";
import { StudentT } from "../../rational/student.ts";
import { remembered } from "../../remembered.ts";
import type { Rule } from "../rule.ts";
import { listOf } from "./design.ts";

/** a X + shift + noise, where X has the masses of `lattice`, and the noise is Student t. */
export interface Move {
  readonly lattice: readonly number[];
  readonly a: number;
  readonly shift: number;
  readonly noise: RationalDensity;
}

/** The lattice's points, each moved to a x + shift. */
export function ruleOf(lattice: readonly number[], a: number = 1, shift: number = 0): Rule {
  const masses = lattice.slice(MASSES);
  return { nodes: masses.map((_, i) => a * (lattice[ORIGIN] + i * lattice[SPACING]) + shift), masses };
}

export const studentOf = remembered((noise: RationalDensity) => StudentT.shapeOf(partsOf(noise).form) as StudentT);
const noiseListOf = remembered((noise: RationalDensity) => listOf(studentOf(noise)));

export function meanAndVarianceOn(backend: Backend, lattice: readonly number[]): { mean: number; variance: number } {
  return backend.scoped(() => {
    const moments = backend.kernels.allocate(2);
    backend.kernels.gridMeanAndVariance(backend.put(lattice), moments);
    const heap = backend.heap();
    return { mean: heap[moments], variance: heap[moments + 1] };
  });
}

export function logPdfOf(backend: Backend, { lattice, a, shift, noise }: Move, points: readonly number[]): number[] {
  const values = backend.scoped(() => {
    const target = backend.kernels.allocate(points.length);
    backend.kernels.gridDensityAt(
      backend.put(lattice),
      a,
      shift,
      backend.put(noiseListOf(noise)),
      backend.put(points),
      target,
    );
    return backend.take(target);
  });
  const middle = a * (lattice[ORIGIN] + ((lattice.length - MASSES) >> 1) * lattice[SPACING]) + shift;
  // So far out that the sum underflows, the lattice is as good as one point.
  for (let k = 0; k < values.length; k++)
    values[k] = values[k] > 0 ? Math.log(values[k]) : studentOf(noise).logPdf(points[k] - middle);
  return values;
}

/** The lattice of the move, given the evidence. */
export function updateLattice(
  backend: Backend,
  design: readonly number[],
  { lattice, a, shift, noise }: Move,
  evidence: Evidence | undefined,
): number[] {
  const updated = backend.scoped(() => {
    const target = backend.kernels.allocateLattice();
    backend.kernels.gridUpdate(
      backend.put(design),
      backend.put(lattice),
      a,
      shift,
      backend.put(noiseListOf(noise)),
      evidence ? evidence.y / evidence.factor : Number.NaN,
      target,
    );
    return backend.take(target);
  });
  if (Number.isFinite(updated[LOG_DENSITY] + updated[MEAN_SCALE])) return updated;
  throw new RangeError("the state is out of the grid's reach; the pole-zero engine has no such limit");
}

/** The density of the move at `factor` times each point of `target`. */
export function spreadOnto(
  backend: Backend,
  { lattice, a, shift, noise }: Move,
  target: readonly number[],
  factor: number,
): number[] {
  return backend.scoped(() => {
    const values = backend.kernels.allocate(target.length - MASSES);
    const gap = factor * target[ORIGIN] - (a * lattice[ORIGIN] + shift);
    backend.kernels.gridSpread(
      backend.put(lattice),
      backend.put(noiseListOf(noise)),
      gap,
      factor * target[SPACING],
      a * lattice[SPACING],
      values,
    );
    return backend.take(values);
  });
}
