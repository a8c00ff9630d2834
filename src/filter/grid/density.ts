// A density of the grid engine: a function that is known everywhere, and a lattice that resolves it.
import { checkInteger } from "../../checks.ts";
import { checkPoint, type Density, quantileOf } from "../../rational/density.ts";
import { gaussLegendre } from "../../rational/gauss-legendre.ts";
import { heaviestNode } from "../../rational/pole-zero.ts";
import { type LogValues, TailTable } from "../../rational/tail-table.ts";
import { meanAndSquare, meanAndVarianceOfSum, type Rule } from "../rule.ts";

const NODES_PER_CELL = 5;
const NODES_PER_TAIL = 24;

export class GridDensity implements Density {
  readonly #logPdfAt: LogValues;
  readonly #terms: readonly [Rule, Rule];
  readonly #highestMoment: number;
  readonly #points: readonly number[];
  readonly #centre: number;
  readonly #spacing: number;
  #sides: { left: TailTable; right: TailTable; mass: number } | undefined;

  /** The variable is the sum of the two `terms`, as far as moments go. */
  constructor(logPdfAt: LogValues, lattice: Rule, terms: readonly [Rule, Rule], highestMoment: number) {
    this.#logPdfAt = logPdfAt;
    this.#terms = terms;
    this.#highestMoment = highestMoment;
    this.#points = lattice.nodes[0] > lattice.nodes[1] ? lattice.nodes.toReversed() : lattice.nodes;
    this.#centre = lattice.nodes[heaviestNode(lattice)];
    this.#spacing = Math.abs(lattice.nodes[1] - lattice.nodes[0]) || 1;
  }

  get mean(): number {
    return this.moment(1);
  }

  get variance(): number {
    return meanAndVarianceOfSum(this.#terms, this.#highestMoment).variance;
  }

  moment(k: number): number {
    return checkInteger("k", k, 0) > this.#highestMoment ? Infinity : meanAndSquare((x) => x ** k, this.#terms)[0];
  }

  logPdf(x: number): number {
    return Number.isFinite(checkPoint(x)) ? this.#logPdfAt([x])[0] : -Infinity;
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

  #tabulate(): { left: TailTable; right: TailTable; mass: number } {
    if (this.#sides) return this.#sides;
    const centre = this.#centre;
    const [left, right] = [
      this.#points.filter((x) => x <= centre),
      this.#points.filter((x) => x >= centre).reverse(),
    ].map(
      (edges, side) =>
        new TailTable(
          this.#logPdfAt,
          centre,
          [edges[0] + (2 * side - 1) * this.#spacing, ...edges],
          gaussLegendre(NODES_PER_CELL),
          gaussLegendre(NODES_PER_TAIL),
        ),
    );
    this.#sides = { left, right, mass: left.massOutside(centre) + right.massOutside(centre) };
    return this.#sides;
  }
}
