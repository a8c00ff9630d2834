// P(X <= x) up to a centre, or that part of E |X|^power, by Gauss-Legendre panels. A closed form would need partial fractions,
// which cancel for close poles and in the tails; a sum of positive terms does not.
import type { Backend } from "../backend/backend.ts";
import { gaussLegendre, massBeyond, massesBetween, type Rule } from "./gauss-legendre.ts";
import { codegreeOf, logValuesAt, lowestRoot, orderOf, type PoleZero, radiusOf } from "./pole-zero.ts";

const BASE_NODES = 10;

/** Half the distance to a lone root, and less to a crowd, over which the density varies more. */
function panelWidth(roots: readonly number[], x: number): number {
  let crowding = 0;
  for (let k = 0; k < roots.length; k += 2) crowding += 1 / ((x - roots[k]) ** 2 + roots[k + 1] ** 2);
  return Math.max(0.5 / Math.sqrt(crowding), 4 * Number.EPSILON * Math.abs(x));
}

export class LeftTail {
  readonly #backend: Backend;
  readonly #f: PoleZero;
  readonly #centre: number;
  readonly #power: number;
  readonly #rule: Rule;
  /** The panels' left edges, and the mass to the left of each. */
  readonly #edges: number[] = [];
  readonly #masses: number[] = [];

  constructor(backend: Backend, f: PoleZero, centre: number, power: number = 0) {
    this.#power = power;
    this.#backend = backend;
    this.#f = f;
    this.#centre = centre;
    // Far out the integrand is a polynomial of about the co-degree, which the rule must integrate exactly.
    this.#rule = gaussLegendre(BASE_NODES + codegreeOf(f) / 2);
    // A zero near the line is no obstacle: it only makes the integrand a polynomial there.
    const floor = lowestRoot(f.poles).im;
    const roots = f.poles.concat(f.zeros.map((part, i) => (i % 2 === 0 ? part : Math.max(part, floor))));
    let edge = centre - (2 + Math.sqrt(orderOf(f))) * radiusOf(f, centre);
    for (; edge < centre; edge += panelWidth(roots, edge)) this.#edges.push(edge);
    // Whatever lies in the last panel is integrated when it is asked for.
    this.#masses.push(this.#farMass(this.#edges[0] ?? edge));
    for (const mass of this.#panelMasses(this.#edges)) this.#masses.push(this.#masses[this.#masses.length - 1] + mass);
  }

  /** For x up to the centre. */
  massUpTo(x: number): number {
    const panel = this.#edges.findLastIndex((edge) => edge <= x);
    return panel < 0 ? this.#farMass(x) : this.#masses[panel] + this.#panelMasses([this.#edges[panel], x])[0];
  }

  #logIntegrand(points: readonly number[]): number[] {
    const logValues = logValuesAt(this.#backend, this.#f, points);
    return this.#power === 0
      ? logValues
      : logValues.map((value, j) => value + this.#power * Math.log(Math.abs(points[j])));
  }

  #panelMasses(edges: readonly number[]): number[] {
    return massesBetween(edges, this.#rule, (points) => this.#logIntegrand(points));
  }

  #farMass(x: number): number {
    return massBeyond(x, this.#centre, this.#rule, (points) => this.#logIntegrand(points));
  }
}
