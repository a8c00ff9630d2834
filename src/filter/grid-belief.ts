// The recursion by quadrature. A filtered state is masses on a lattice, and a predicted one is those masses with a move pending.
import { ERROR, LOG_DENSITY, MASSES, MEAN_SCALE, ORIGIN, SPACING } from "../../assembly/grid/layout.ts";
import type { Backend } from "../backend/backend.ts";
import type { SvModel } from "../model/model.ts";
import type { Transition } from "../model/state-equation.ts";
import { PaperVolatility, type Volatility } from "../model/volatility.ts";
import { partsOf } from "../rational/distribution.ts";
import type { RationalDensity } from "../rational/rational-density.ts";
import { StudentT } from "../rational/student.ts";
import type { Belief, Evidence, Prediction } from "./belief.ts";
import { GridDensity } from "./grid-density.ts";
import { designOf, listOf, POINT, resolutionFor } from "./grid-design.ts";
import { AT_ZERO, meanAndSquare, momentsOfPolynomial, type Rule } from "./rule.ts";

interface Grid {
  readonly backend: Backend;
  readonly model: SvModel;
  readonly design: readonly number[];
}

/** The state is a X + shift + noise, where X has the masses of `lattice`. */
interface Move {
  readonly lattice: readonly number[];
  readonly a: number;
  readonly shift: number;
  readonly noise: RationalDensity;
}

/** The lattice's points, each moved to a x + shift. */
function ruleOf(lattice: readonly number[], a: number = 1, shift: number = 0): Rule {
  const masses = lattice.slice(MASSES);
  return { nodes: masses.map((_, i) => a * (lattice[ORIGIN] + i * lattice[SPACING]) + shift), masses };
}

function studentOf(noise: RationalDensity): StudentT {
  return StudentT.shapeOf(partsOf(noise).form) as StudentT;
}

/** It holds its own move and nothing older, so a filter's memory stays constant. */
class GridBelief implements Belief {
  readonly #grid: Grid;
  readonly #move: Move;
  readonly #highestMoment: number;
  /** Once the observation is in: that, and the new lattice. */
  readonly #update: { y: number; lattice: readonly number[] } | undefined;
  readonly #terms: readonly [Rule, Rule];
  #density: GridDensity | undefined;

  constructor(grid: Grid, move: Move, highestMoment: number, update?: { y: number; lattice: readonly number[] }) {
    this.#grid = grid;
    this.#move = move;
    this.#highestMoment = highestMoment;
    this.#update = update;
    // Without an observation the noise's far tails count, which only its own rule knows.
    this.#terms =
      update && !Number.isNaN(update.y)
        ? [AT_ZERO, ruleOf(update.lattice)]
        : [partsOf(move.noise).form, ruleOf(move.lattice, move.a, move.shift)];
  }

  get order(): number {
    return this.#move.lattice.length - MASSES;
  }

  get density(): GridDensity {
    if (this.#density) return this.#density;
    const { y, lattice } = this.#update ?? { y: Number.NaN, lattice: this.#updated(Number.NaN) };
    const { model } = this.#grid;
    const [volatility, returnNoise, stateNoise] = [
      new PaperVolatility(model),
      StudentT.standardized(model.dofU),
      studentOf(this.#move.noise),
    ];
    const { nodes, masses } = ruleOf(this.#move.lattice, this.#move.a, this.#move.shift);
    const logPdf = (x: number): number => {
      const predicted = Math.log(nodes.reduce((total, node, j) => total + masses[j] * stateNoise.pdf(x - node), 0));
      const logPredicted = predicted > -Infinity ? predicted : stateNoise.logPdf(x - nodes[nodes.length >> 1]);
      if (Number.isNaN(y)) return logPredicted;
      const scale = volatility.at(x) / model.psi;
      return logPredicted + returnNoise.logPdf(y / model.psi / scale) - Math.log(scale) - lattice[LOG_DENSITY];
    };
    this.#density = new GridDensity(logPdf, ruleOf(lattice), this.#terms, this.#highestMoment);
    return this.#density;
  }

  meanAndVariance(): { mean: number; variance: number } {
    if (this.#highestMoment < 1) return { mean: Infinity, variance: Infinity };
    const [mean] = meanAndSquare((x) => x, this.#terms);
    return { mean, variance: this.#highestMoment < 2 ? Infinity : meanAndSquare((x) => x - mean, this.#terms)[1] };
  }

  volatilityMoments(volatility: Volatility, highestPower: 1 | 2): number[] {
    if (highestPower === 1 && this.#update && !Number.isNaN(this.#update.y)) return [this.#update.lattice[MEAN_SCALE]];
    const moments = momentsOfPolynomial(volatility, this.#terms);
    return moments.map((moment, k) => ((k + 1) * volatility.degree <= this.#highestMoment ? moment : Infinity));
  }

  observe(evidence: Evidence | undefined): { belief: Belief; logDensity: number } {
    const { psi, degree } = this.#grid.model;
    const y = evidence?.y ?? Number.NaN;
    const lattice = this.#updated(y);
    if (!Number.isFinite(lattice[LOG_DENSITY] + lattice[MEAN_SCALE])) {
      throw new RangeError("the state is out of the grid's reach; the pole-zero engine has no such limit");
    }
    const belief = new GridBelief(this.#grid, this.#move, this.#highestMoment + (evidence ? degree : 0), {
      y,
      lattice,
    });
    return { belief, logDensity: evidence ? lattice[LOG_DENSITY] - Math.log(psi) : 0 };
  }

  advance({ a, noise }: Transition, shift: number): Prediction {
    const lattice = this.#update?.lattice ?? this.#updated(Number.NaN);
    const highestMoment = Math.min(a === 0 ? Infinity : this.#highestMoment, partsOf(noise).highestMoment);
    return {
      belief: new GridBelief(this.#grid, { lattice, a, shift, noise }, highestMoment),
      errorBound: lattice[ERROR],
    };
  }

  #updated(y: number): number[] {
    const { backend, design, model } = this.#grid;
    const { lattice, a, shift, noise } = this.#move;
    return backend.scoped(() => {
      const target = backend.kernels.allocateLattice();
      backend.kernels.gridUpdate(
        backend.put(design),
        backend.put(lattice),
        a,
        shift,
        backend.put(listOf(studentOf(noise))),
        y / model.psi,
        target,
      );
      return backend.take(target);
    });
  }
}

export function startOnGrid(backend: Backend, model: SvModel, tolerance: number, initial: RationalDensity): Belief {
  const grid = { backend, model, design: designOf(model, resolutionFor(tolerance)) };
  return new GridBelief(grid, { lattice: POINT, a: 0, shift: 0, noise: initial }, partsOf(initial).highestMoment);
}
