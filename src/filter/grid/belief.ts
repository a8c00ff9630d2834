// The recursion by quadrature. A filtered state is masses on a lattice, and a predicted one is those masses with a move pending.
import { ERROR, LOG_DENSITY, MASSES, MEAN_SCALE } from "../../../assembly/grid/layout.ts";
import type { Backend } from "../../backend/backend.ts";
import { dot } from "../../dot.ts";
import { measureOf } from "../../model/measure.ts";
import type { SvModel } from "../../model/model.ts";
import { type Evidence, likelihoodOf } from "../../model/observation.ts";
import type { Transition } from "../../model/state-equation.ts";
import type { Volatility } from "../../model/volatility.ts";
import { partsOf } from "../../rational/distribution.ts";
import { logValuesAt } from "../../rational/pole-zero.ts";
import type { RationalDensity } from "../../rational/rational-density.ts";
import type { Belief, Link, Prediction } from "../belief.ts";
import { AT_ZERO, meanAndVarianceOfSum, momentsOfPolynomial, type Rule } from "../rule.ts";
import { GridDensity } from "./density.ts";
import { designOf, POINT, resolutionFor } from "./design.ts";
import {
  fromSaved,
  logNormalizerOf,
  logPdfOf,
  type Move,
  meanAndVarianceOn,
  pdfOf,
  ruleOf,
  toSaved,
  type Update,
  updateLattice,
  volatilityQuantilesOn,
} from "./lattice.ts";
import { type ScaleMoments, scaleMomentsFor } from "./scale-moments.ts";

interface Grid {
  readonly backend: Backend;
  readonly model: SvModel;
  readonly design: readonly number[];
  /** The power of V by which a realized measure's likelihood falls. */
  readonly measureDof: number;
  readonly scaleMoments: ScaleMoments;
}

interface Snapshot extends Pick<Move, "a" | "shift" | "lattice"> {
  /** The lattice that was moved. */
  readonly before: readonly number[];
  readonly slots?: readonly number[];
  readonly y: number | null;
  readonly realized?: number;
  readonly highestMoment: number;
}

const FINE = 1e-4;

/** A belief holds its own move and nothing older, so a filter's memory stays constant. */
class GridBelief implements Belief {
  readonly highestMoment: number;
  readonly #grid: Grid;
  readonly #move: Move;
  readonly #update: Update | undefined;
  #density: GridDensity | undefined;

  constructor(grid: Grid, move: Move, highestMoment: number, update?: Update) {
    this.highestMoment = highestMoment;
    this.#grid = grid;
    this.#move = move;
    this.#update = update;
  }

  get order(): number {
    return this.#move.lattice.length - MASSES;
  }

  get density(): GridDensity {
    if (this.#density) return this.#density;
    const update = this.#updateOrNone();
    const { evidence, lattice, future } = update;
    const { backend } = this.#grid;
    const likelihood = evidence && likelihoodOf(evidence);
    const logNormalizer = logNormalizerOf(update);
    const logPdfAt = (points: readonly number[]): number[] => {
      const values = logPdfOf(backend, this.#move, points);
      const now = likelihood && logValuesAt(backend, likelihood, points);
      const moved = future && points.map((x) => future.a * x);
      const later = moved && logPdfOf(backend, future.move, moved);
      for (let k = 0; k < points.length; k++) values[k] += (now?.[k] ?? 0) + (later?.[k] ?? 0) - logNormalizer;
      return values;
    };
    this.#density = new GridDensity(logPdfAt, ruleOf(lattice), this.#terms(), this.highestMoment);
    return this.#density;
  }

  meanAndVariance(): { mean: number; variance: number } {
    const seen = this.#seen();
    return seen
      ? meanAndVarianceOn(this.#grid.backend, seen.lattice)
      : meanAndVarianceOfSum(this.#terms(), this.highestMoment);
  }

  volatilityMoments(volatility: Volatility, highestPower: 1 | 2): number[] {
    const seen = this.#seen();
    if (highestPower === 1 && seen && !seen.future) return [seen.lattice[MEAN_SCALE]];
    const moments = seen ? momentsOfPolynomial(volatility, this.#terms()) : this.#grid.scaleMoments(this.#move);
    for (let k = 0; k < moments.length; k++)
      if ((k + 1) * volatility.degree > this.highestMoment) moments[k] = Infinity;
    return moments;
  }

  volatilityQuantiles(volatility: Volatility, chances: readonly number[]): number[] {
    const { backend, design } = this.#grid;
    const states = volatilityQuantilesOn(backend, design, this.#move, this.#updateOrNone(), chances);
    return states.map((x, k) => (Number.isNaN(x) ? volatility.quantile(this.density, chances[k]) : volatility.at(x)));
  }

  observe(evidence: Evidence | undefined): { belief: Belief; logDensity: number } {
    const { backend, design } = this.#grid;
    const lattice = updateLattice(backend, design, this.#move, evidence);
    const highestMoment = this.highestMoment + this.#codegreeOf(evidence);
    const belief = new GridBelief(this.#grid, this.#move, highestMoment, { evidence, lattice });
    return { belief, logDensity: lattice[LOG_DENSITY] };
  }

  advance({ a, noise }: Transition, shift: number): Prediction {
    const lattice = this.#lattice();
    const highestMoment = Math.min(a === 0 ? Infinity : this.highestMoment, partsOf(noise).highestMoment);
    return {
      belief: new GridBelief(this.#grid, { lattice, a, shift, noise }, highestMoment),
      errorBound: lattice[ERROR],
    };
  }

  lookBack({ transition: { a, noise }, shift }: Link, next: this, nextEvidence: Evidence | undefined): Prediction {
    const [own, ahead] = [this.#update as Update, next.#update as Update];
    if (a === 0 || !(nextEvidence || ahead.future)) return { belief: this, errorBound: 0 };
    // The next lattice's masses over their prediction, spread back by the noise, which is symmetric.
    const predicted = pdfOf(this.#grid.backend, next.#move, ruleOf(ahead.lattice).nodes);
    const ratios = ahead.lattice.map((value, i) => (i < MASSES || value === 0 ? value : value / predicted[i - MASSES]));
    const move = { lattice: ratios, a: 1, shift: -shift, noise };
    const later = pdfOf(this.#grid.backend, move, ruleOf(own.lattice, a).nodes);
    const total = dot(later, own.lattice.slice(MASSES));
    const lattice = own.lattice.map((value, i) => (i < MASSES ? value : (value * later[i - MASSES]) / total));
    const codegree = Math.min(noise.codegree, (ahead.future?.codegree ?? 0) + this.#codegreeOf(nextEvidence));
    const update = { evidence: own.evidence, lattice, future: { move, a, codegree, logNormalizer: Math.log(total) } };
    return {
      belief: new GridBelief(this.#grid, this.#move, this.highestMoment + codegree, update),
      errorBound: 0,
    };
  }

  snapshot(): Snapshot {
    const { lattice: before, a, shift } = this.#move;
    const { evidence, lattice } = this.#update as Update;
    const { list, slots } = toSaved(lattice);
    const y = evidence && !Number.isNaN(evidence.y) ? evidence.y : null;
    const { highestMoment } = this;
    return {
      before: toSaved(before).list,
      a,
      shift,
      y,
      realized: evidence?.realized,
      lattice: list,
      slots,
      highestMoment,
    };
  }

  revive(
    snapshot: object,
    noise: RationalDensity,
    evidence: (y: number, realized: number) => Evidence | undefined,
  ): Belief {
    const { before, a, shift, y, realized = 0, lattice, slots, highestMoment } = snapshot as Snapshot;
    const update = { evidence: evidence(y ?? Number.NaN, realized), lattice: fromSaved(lattice, slots) };
    return new GridBelief(this.#grid, { lattice: fromSaved(before), a, shift, noise }, highestMoment, update);
  }

  refined(): Belief {
    const grid = { ...this.#grid, design: designOf(this.#grid.model, resolutionFor(FINE)) };
    return new GridBelief(grid, this.#move, this.highestMoment, this.#update);
  }

  quadrature(): Rule & { missed: number } {
    const { nodes, masses } = ruleOf(this.#lattice());
    const total = masses.reduce((a, b) => a + b);
    // Beyond each edge the masses fall by the power of the noise's tail.
    const missed = ((masses[0] + masses[masses.length - 1]) * masses.length) / (2 * this.#grid.model.dofW);
    return { nodes, masses: masses.map((mass) => mass / total), missed };
  }

  /** The power of the state by which the evidence's likelihood falls. */
  #codegreeOf(evidence: Evidence | undefined): number {
    const { model, measureDof } = this.#grid;
    return evidence ? model.degree * ((Number.isNaN(evidence.y) ? 0 : 1) + (evidence.ofMeasure ? measureDof : 0)) : 0;
  }

  /** The update, if its lattice holds the moments. Without an observation the noise's far tails count, which only its own rule knows. */
  #seen(): Update | undefined {
    const update = this.#update;
    return update && (update.future || update.evidence) ? update : undefined;
  }

  /** The state is the sum of these two, as far as moments go. */
  #terms(): [Rule, Rule] {
    const seen = this.#seen();
    const { lattice, a, shift, noise } = this.#move;
    return seen ? [AT_ZERO, ruleOf(seen.lattice)] : [partsOf(noise).form, ruleOf(lattice, a, shift)];
  }

  #updateOrNone(): Update {
    return this.#update ?? { evidence: undefined, lattice: this.#lattice() };
  }

  #lattice(): readonly number[] {
    return this.#update?.lattice ?? updateLattice(this.#grid.backend, this.#grid.design, this.#move, undefined);
  }
}

/** The snapshot of a belief that is known only by its lattice, which is enough to go on from. */
export function snapshotOf(lattice: readonly number[], highestMoment: number): Snapshot {
  const { list, slots } = toSaved(lattice);
  return { before: list, a: 0, shift: 0, y: null, lattice: list, slots, highestMoment };
}

export function startOnGrid(backend: Backend, model: SvModel, tolerance: number, initial: RationalDensity): Belief {
  const design = designOf(model, resolutionFor(tolerance));
  const grid = {
    backend,
    model,
    design,
    measureDof: measureOf(model)?.dof ?? 0,
    scaleMoments: scaleMomentsFor(backend, model),
  };
  return new GridBelief(grid, { lattice: POINT, a: 0, shift: 0, noise: initial }, partsOf(initial).highestMoment);
}
