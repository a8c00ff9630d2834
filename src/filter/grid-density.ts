// A density of the grid engine: a function that is known everywhere, and a lattice that resolves it.
import { checkInteger } from "../checks.ts";
import { checkPoint, type Density, quantileOf } from "../rational/density.ts";
import { gaussLegendre } from "../rational/gauss-legendre.ts";
import { meanAndSquare, type Rule } from "./rule.ts";

const NODES_PER_CELL = 5;
const NODES_PER_TAIL = 24;

/** The mass up to a point, coming from one side. */
class Side {
  readonly #pdf: (x: number) => number;
  readonly #centre: number;
  /** From the outermost inwards, with the mass outside each. */
  readonly #edges: readonly number[];
  readonly #masses: number[];

  constructor(pdf: (x: number) => number, centre: number, edges: readonly number[]) {
    this.#pdf = pdf;
    this.#centre = centre;
    this.#edges = edges;
    this.#masses = [this.#farMass(edges[0])];
    for (let k = 1; k < edges.length; k++)
      this.#masses.push(this.#masses[k - 1] + this.#between(edges[k - 1], edges[k]));
  }

  massOutside(x: number): number {
    const cell = this.#edges.findLastIndex((edge) => Math.abs(edge - this.#centre) >= Math.abs(x - this.#centre));
    return cell < 0 ? this.#farMass(x) : this.#masses[cell] + this.#between(this.#edges[cell], x);
  }

  #between(from: number, to: number): number {
    const { nodes, weights } = gaussLegendre(NODES_PER_CELL);
    return (
      Math.abs(to - from) * nodes.reduce((total, u, j) => total + weights[j] * this.#pdf(from + (to - from) * u), 0)
    );
  }

  #farMass(x: number): number {
    if (!Number.isFinite(x)) return 0;
    const { nodes, weights } = gaussLegendre(NODES_PER_TAIL);
    const reach = x - this.#centre;
    return (
      Math.abs(reach) *
      nodes.reduce((total, u, j) => total + (weights[j] / u ** 2) * this.#pdf(this.#centre + reach / u), 0)
    );
  }
}

export class GridDensity implements Density {
  readonly #logPdf: (x: number) => number;
  readonly #terms: readonly [Rule, Rule];
  readonly #highestMoment: number;
  readonly #points: readonly number[];
  readonly #centre: number;
  readonly #spacing: number;
  #sides: { left: Side; right: Side; mass: number } | undefined;

  /** The variable is the sum of the two `terms`, as far as moments go. */
  constructor(logPdf: (x: number) => number, lattice: Rule, terms: readonly [Rule, Rule], highestMoment: number) {
    this.#logPdf = logPdf;
    this.#terms = terms;
    this.#highestMoment = highestMoment;
    this.#points = lattice.nodes.toSorted((x, y) => x - y);
    this.#centre = lattice.nodes[lattice.masses.indexOf(Math.max(...lattice.masses))];
    this.#spacing = Math.abs(lattice.nodes[1] - lattice.nodes[0]) || 1;
  }

  get mean(): number {
    return this.moment(1);
  }

  get variance(): number {
    const { mean } = this;
    return this.#highestMoment < 2 ? Infinity : meanAndSquare((x) => x - mean, this.#terms)[1];
  }

  moment(k: number): number {
    return checkInteger("k", k, 0) > this.#highestMoment ? Infinity : meanAndSquare((x) => x ** k, this.#terms)[0];
  }

  logPdf(x: number): number {
    return Number.isFinite(checkPoint(x)) ? this.#logPdf(x) : -Infinity;
  }

  pdf(x: number): number {
    return Math.exp(this.logPdf(x));
  }

  cdf(x: number): number {
    const { left, mass } = this.#tabulate();
    return checkPoint(x) > this.#centre ? 1 - this.survival(x) : left.massOutside(x) / mass;
  }

  survival(x: number): number {
    const { right, mass } = this.#tabulate();
    return checkPoint(x) <= this.#centre ? 1 - this.cdf(x) : right.massOutside(x) / mass;
  }

  quantile(p: number): number {
    return quantileOf(this, p, this.#centre, this.#spacing);
  }

  #tabulate(): { left: Side; right: Side; mass: number } {
    if (this.#sides) return this.#sides;
    const centre = this.#centre;
    const [left, right] = [
      this.#points.filter((x) => x <= centre),
      this.#points.filter((x) => x >= centre).reverse(),
    ].map((edges, side) => new Side((x) => this.pdf(x), centre, [edges[0] + (2 * side - 1) * this.#spacing, ...edges]));
    this.#sides = { left, right, mass: left.massOutside(centre) + right.massOutside(centre) };
    return this.#sides;
  }
}
