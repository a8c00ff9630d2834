// The mass of a tail up to any point, from panels that are integrated once.
import { monotoneBetween } from "../../assembly/monotone.ts";
import type { Rule } from "./gauss-legendre.ts";

/** The log of a function at many points, which costs far less than at one after another. */
export type LogValues = (points: readonly number[]) => readonly number[];

/** The integral between each edge and the next. The edges may rise or fall. */
function massesBetween(edges: readonly number[], { nodes, weights }: Rule, logValuesAt: LogValues): number[] {
  const points = new Array<number>(Math.max(edges.length - 1, 0) * nodes.length);
  for (let k = 1, at = 0; k < edges.length; k++)
    for (let j = 0; j < nodes.length; j++) points[at++] = edges[k - 1] + (edges[k] - edges[k - 1]) * nodes[j];
  const logValues = logValuesAt(points);
  const masses: number[] = [];
  for (let k = 1, at = 0; k < edges.length; k++) {
    let total = 0;
    for (let j = 0; j < nodes.length; j++) total += weights[j] * Math.exp(logValues[at++]);
    masses.push(Math.abs(edges[k] - edges[k - 1]) * total);
  }
  return masses;
}

/** The integral from an x in a tail outwards, in the variable u = (x - centre) / (t - centre). */
function massBeyond(x: number, centre: number, { nodes, weights }: Rule, logValuesAt: LogValues): number {
  if (!Number.isFinite(x)) return 0;
  const logDistance = Math.log(Math.abs(x - centre));
  return logValuesAt(nodes.map((u) => centre + (x - centre) / u)).reduce(
    (total, value, j) => total + (weights[j] / nodes[j] ** 2) * Math.exp(value + logDistance),
    0,
  );
}

export class TailTable {
  readonly #logValuesAt: LogValues;
  readonly #centre: number;
  readonly #far: Rule;
  readonly #massesBetween: (edges: readonly number[]) => number[];
  /** The panels' edges from the outermost inwards, and the mass outside each. */
  readonly #edges: readonly number[];
  readonly #masses: number[];

  /** `integrate` may give a faster way to apply the rule `panel`. */
  constructor(
    logValuesAt: LogValues,
    centre: number,
    edges: readonly number[],
    panel: Rule,
    far: Rule = panel,
    integrate: (edges: readonly number[]) => number[] = (edges) => massesBetween(edges, panel, logValuesAt),
  ) {
    this.#logValuesAt = logValuesAt;
    this.#centre = centre;
    this.#far = far;
    this.#massesBetween = integrate;
    this.#edges = edges;
    this.#masses = [massBeyond(edges[0], centre, far, logValuesAt)];
    for (const mass of integrate(edges)) this.#masses.push(this.#masses[this.#masses.length - 1] + mass);
  }

  /** The mass beyond x, which must be on the edges' side of the centre. */
  massOutside(x: number): number {
    const isLeft = this.#edges[0] < this.#centre;
    const k = this.#edges.findLastIndex((edge) => (isLeft ? edge <= x : edge >= x));
    if (k < 0) return massBeyond(x, this.#centre, this.#far, this.#logValuesAt);
    return this.#masses[k] + this.#massesBetween([this.#edges[k], x])[0];
  }

  /** The mass outside the innermost edge. */
  get mass(): number {
    return this.#masses[this.#masses.length - 1];
  }

  /** Roughly the point with this mass outside it. */
  pointNear(mass: number): number {
    const k = this.#masses.findLastIndex((outside) => outside < mass);
    if (k < 0 || k === this.#edges.length - 1) return this.#edges[Math.max(k, 0)];
    const [outer, inner] = [this.#edges[k], this.#edges[k + 1]];
    const [less, more] = [this.#masses[k], this.#masses[k + 1]];
    if (less === 0) return inner;
    // The point is nearly linear in the log of the mass.
    const rise = Math.log(more / less);
    const t = Math.log(mass / less) / rise;
    const logValues = this.#logValuesAt([outer, inner]);
    const scale = rise / Math.abs(inner - outer);
    const outerRate = scale * Math.exp(Math.log(less) - logValues[0]);
    const innerRate = scale * Math.exp(Math.log(more) - logValues[1]);
    const share = monotoneBetween(t, outerRate, innerRate);
    // A density that vanishes at an edge gives no slope.
    return outer + (Number.isFinite(share) ? share : t) * (inner - outer);
  }
}
