// The recursion by quadrature. A filtered state is masses on a lattice, and a predicted one is those masses with a move pending.
import { ERROR, LOG_DENSITY, MASSES, MEAN_SCALE } from "../../assembly/grid/layout.ts";
import type { Backend } from "../backend/backend.ts";
import { dot } from "../dot.ts";
import type { SvModel } from "../model/model.ts";
import type { Transition } from "../model/state-equation.ts";
import { PaperVolatility, type Volatility } from "../model/volatility.ts";
import { partsOf } from "../rational/distribution.ts";
import type { RationalDensity } from "../rational/rational-density.ts";
import { StudentT } from "../rational/student.ts";
import type { Belief, Evidence, Link, Prediction } from "./belief.ts";
import { GridDensity } from "./grid-density.ts";
import { designOf, POINT, resolutionFor } from "./grid-design.ts";
import { logPdfOf, type Move, ruleOf, spreadOnto, updateLattice } from "./lattice.ts";
import { AT_ZERO, meanAndSquare, momentsOfPolynomial, type Rule } from "./rule.ts";

interface Grid {
  readonly backend: Backend;
  readonly model: SvModel;
  readonly design: readonly number[];
}

/** What a belief has seen beyond its move. */
interface Update {
  /** NaN if it is missing. */
  readonly y: number;
  readonly lattice: readonly number[];
  /** In a smoothed belief: a move whose density is that of the later observations, given a times the state. */
  readonly future?: { move: Move; a: number; codegree: number; logNormalizer: number };
}

const FINE = 1e-4;

/** It holds its own move and nothing older, so a filter's memory stays constant. */
class GridBelief implements Belief {
  readonly highestMoment: number;
  readonly #grid: Grid;
  readonly #move: Move;
  readonly #update: Update | undefined;
  readonly #terms: readonly [Rule, Rule];
  #density: GridDensity | undefined;

  constructor(grid: Grid, move: Move, highestMoment: number, update?: Update) {
    this.highestMoment = highestMoment;
    this.#grid = grid;
    this.#move = move;
    this.#update = update;
    // Without an observation the noise's far tails count, which only its own rule knows.
    const isSeen = update && (update.future || !Number.isNaN(update.y));
    this.#terms = isSeen
      ? [AT_ZERO, ruleOf(update.lattice)]
      : [partsOf(move.noise).form, ruleOf(move.lattice, move.a, move.shift)];
  }

  get order(): number {
    return this.#move.lattice.length - MASSES;
  }

  get density(): GridDensity {
    if (this.#density) return this.#density;
    const { y, lattice, future } = this.#update ?? { y: Number.NaN, lattice: this.#lattice() };
    const [predicted, likelihood] = [logPdfOf(this.#move), this.#logLikelihood(y)];
    const later = future && logPdfOf(future.move);
    const logPdf = (x: number): number =>
      predicted(x) + likelihood(x) - lattice[LOG_DENSITY] + (later ? later(future.a * x) - future.logNormalizer : 0);
    this.#density = new GridDensity(logPdf, ruleOf(lattice), this.#terms, this.highestMoment);
    return this.#density;
  }

  meanAndVariance(): { mean: number; variance: number } {
    if (this.highestMoment < 1) return { mean: Infinity, variance: Infinity };
    const [mean] = meanAndSquare((x) => x, this.#terms);
    return { mean, variance: this.highestMoment < 2 ? Infinity : meanAndSquare((x) => x - mean, this.#terms)[1] };
  }

  volatilityMoments(volatility: Volatility, highestPower: 1 | 2): number[] {
    const update = this.#update;
    if (highestPower === 1 && update && !update.future && !Number.isNaN(update.y)) return [update.lattice[MEAN_SCALE]];
    const moments = momentsOfPolynomial(volatility, this.#terms);
    return moments.map((moment, k) => ((k + 1) * volatility.degree <= this.highestMoment ? moment : Infinity));
  }

  observe(evidence: Evidence | undefined): { belief: Belief; logDensity: number } {
    const { backend, design, model } = this.#grid;
    const y = evidence?.y ?? Number.NaN;
    const lattice = updateLattice(backend, design, this.#move, y / model.psi);
    const belief = new GridBelief(this.#grid, this.#move, this.highestMoment + (evidence ? model.degree : 0), {
      y,
      lattice,
    });
    return { belief, logDensity: evidence ? lattice[LOG_DENSITY] - Math.log(model.psi) : 0 };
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
    const predicted = spreadOnto(this.#grid.backend, next.#move, ahead.lattice, 1);
    const ratios = ahead.lattice.map((value, i) => (i < MASSES || value === 0 ? value : value / predicted[i - MASSES]));
    const move = { lattice: ratios, a: 1, shift: -shift, noise };
    const later = spreadOnto(this.#grid.backend, move, own.lattice, a);
    const total = dot(later, own.lattice.slice(MASSES));
    const lattice = own.lattice.map((value, i) => (i < MASSES ? value : (value * later[i - MASSES]) / total));
    const codegree = Math.min(
      noise.codegree,
      (ahead.future?.codegree ?? 0) + (nextEvidence ? this.#grid.model.degree : 0),
    );
    const update = { y: own.y, lattice, future: { move, a, codegree, logNormalizer: Math.log(total) } };
    return {
      belief: new GridBelief(this.#grid, this.#move, this.highestMoment + codegree, update),
      errorBound: 0,
    };
  }

  snapshot(): object {
    const [{ lattice: before, a, shift }, { y, lattice }] = [this.#move, this.#update as Update];
    return { before, a, shift, y: Number.isNaN(y) ? null : y, lattice, highestMoment: this.highestMoment };
  }

  revive(snapshot: object, noise: RationalDensity): Belief {
    const { before, a, shift, y, lattice, highestMoment } = snapshot as Pick<Move, "a" | "shift" | "lattice"> & {
      before: number[];
      y: number | null;
      highestMoment: number;
    };
    return new GridBelief(this.#grid, { lattice: before, a, shift, noise }, highestMoment, {
      y: y ?? Number.NaN,
      lattice,
    });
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

  #lattice(): readonly number[] {
    return this.#update?.lattice ?? updateLattice(this.#grid.backend, this.#grid.design, this.#move, Number.NaN);
  }

  /** In units of psi. */
  #logLikelihood(y: number): (x: number) => number {
    if (Number.isNaN(y)) return () => 0;
    const { model } = this.#grid;
    const [volatility, noise] = [new PaperVolatility(model), StudentT.standardized(model.dofU)];
    return (x) => noise.logPdf(y / volatility.at(x)) - Math.log(volatility.at(x) / model.psi);
  }
}

export function startOnGrid(backend: Backend, model: SvModel, tolerance: number, initial: RationalDensity): Belief {
  const grid = { backend, model, design: designOf(model, resolutionFor(tolerance)) };
  return new GridBelief(grid, { lattice: POINT, a: 0, shift: 0, noise: initial }, partsOf(initial).highestMoment);
}
