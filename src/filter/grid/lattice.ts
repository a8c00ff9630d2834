// Masses on equally spaced points, in the layout of the grid kernels, and their moves.
import {
  INDEX,
  LOG_DENSITY,
  MASSES,
  MEAN_SCALE,
  MEASURE_MASS,
  ORIGIN,
  SPACING,
} from "../../../assembly/grid/layout.ts";
import type { Backend } from "../../backend/backend.ts";
import { SLOT, shelfOf } from "../../backend/shelf.ts";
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

/** What a belief has seen beyond its move. */
export interface Update {
  readonly evidence: Evidence | undefined;
  readonly lattice: readonly number[];
  /** In a smoothed belief: a move whose density is that of the later observations, given a times the state. */
  readonly future?: { move: Move; a: number; codegree: number; logNormalizer: number };
}

/** The log of the mass that the moved density has, once the update's likelihoods have multiplied it. */
export function logNormalizerOf({ lattice, future }: Update): number {
  return lattice[LOG_DENSITY] + Math.log(lattice[MEASURE_MASS]) + (future?.logNormalizer ?? 0);
}

/** The lattice's points, each moved to a x + shift. */
export function ruleOf(lattice: readonly number[], a: number = 1, shift: number = 0): Rule {
  const masses = lattice.slice(MASSES);
  return { nodes: masses.map((_, i) => a * (lattice[ORIGIN] + i * lattice[SPACING]) + shift), masses };
}

export const studentOf = remembered((noise: RationalDensity) => StudentT.shapeOf(partsOf(noise).form) as StudentT);
const noiseListOf = remembered((noise: RationalDensity) => listOf(studentOf(noise)));

export function meanAndVarianceOn(backend: Backend, lattice: readonly number[]): { mean: number; variance: number } {
  const shelf = shelfOf(backend);
  backend.kernels.gridMeanAndVariance(shelf.placeLattice(lattice), shelf.result);
  const heap = backend.heap();
  return { mean: heap[shelf.result], variance: heap[shelf.result + 1] };
}

export function pdfOf(backend: Backend, { lattice, a, shift, noise }: Move, points: readonly number[]): number[] {
  return backend.scoped(() => {
    const target = backend.kernels.allocate(points.length);
    const noiseList = backend.put(noiseListOf(noise));
    backend.kernels.gridDensityAt(backend.put(lattice), a, shift, noiseList, backend.put(points), target);
    return backend.take(target);
  });
}

export function logPdfOf(backend: Backend, move: Move, points: readonly number[]): number[] {
  const { lattice, a, shift, noise } = move;
  const values = pdfOf(backend, move, points);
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
  const shelf = shelfOf(backend);
  backend.kernels.gridUpdate(
    shelf.place(SLOT.design, design),
    shelf.placeLattice(lattice),
    a,
    shift,
    shelf.place(SLOT.noise, noiseListOf(noise)),
    evidence ? evidence.y / evidence.factor : Number.NaN,
    evidence ? evidence.realized / evidence.factor : 0,
    shelf.spare,
  );
  const updated = shelf.takeSpare();
  if (Number.isFinite(updated[LOG_DENSITY] + updated[MEAN_SCALE])) return updated;
  throw new RangeError("the state is out of the grid's reach; the pole-zero engine has no such limit");
}

/** The states at which the volatility has these quantiles, or NaN where the lattice is no guide. */
export function volatilityQuantilesOn(
  backend: Backend,
  design: readonly number[],
  { lattice: before, a, shift, noise }: Move,
  update: Update,
  chances: readonly number[],
): number[] {
  const { kernels } = backend;
  const { evidence, lattice, future } = update;
  const shelf = shelfOf(backend);
  return backend.scoped(() => {
    kernels.selectFiltered(
      shelf.place(SLOT.design, design),
      shelf.placeLattice(before),
      a,
      shift,
      shelf.place(SLOT.noise, noiseListOf(noise)),
      evidence ? evidence.y / evidence.factor : Number.NaN,
      evidence ? evidence.realized / evidence.factor : 0,
      Math.exp(logNormalizerOf(update)),
    );
    if (future) {
      const { move } = future;
      kernels.selectLater(backend.put(move.lattice), future.a, move.shift, backend.put(noiseListOf(move.noise)));
    }
    const masses = shelf.placeLattice(lattice);
    return chances.map((p) => kernels.gridVolatilityQuantile(masses, p));
  });
}

/** The saved list has a sign of 1 where the index stands, and lacks the slots from the measure's mass on. They go beside it. */
export function toSaved(lattice: readonly number[]): { list: number[]; slots: number[] } {
  return {
    list: lattice.with(INDEX, 1).toSpliced(MEASURE_MASS, MASSES - MEASURE_MASS),
    slots: [lattice[INDEX], ...lattice.slice(MEASURE_MASS, MASSES)],
  };
}

export function fromSaved(list: readonly number[], slots: readonly number[] = []): number[] {
  const [index = 0, measureMass = 1, pullAtFirst = 1, pullAtEnd = 1] = slots;
  return list.with(INDEX, index).toSpliced(MEASURE_MASS, 0, measureMass, pullAtFirst, pullAtEnd);
}
