// P(X <= x) up to a centre, or that part of E |X|^power, by Gauss-Legendre panels. A closed form would need partial fractions,
// which cancel for close poles and in the tails; a sum of positive terms does not.
import type { Backend } from "../backend/backend.ts";
import { gaussLegendre } from "./gauss-legendre.ts";
import { codegreeOf, logValuesAt, lowestRoot, orderOf, type PoleZero, radiusOf } from "./pole-zero.ts";
import { TailTable } from "./tail-table.ts";

const BASE_NODES = 10;

/** Half the distance to a lone root, and less to a crowd, over which the density varies more. */
function panelWidth(roots: readonly number[], x: number): number {
  let crowding = 0;
  for (let k = 0; k < roots.length; k += 2) crowding += 1 / ((x - roots[k]) ** 2 + roots[k + 1] ** 2);
  return Math.max(0.5 / Math.sqrt(crowding), 4 * Number.EPSILON * Math.abs(x));
}

export function leftTail(backend: Backend, f: PoleZero, centre: number, power: number = 0): TailTable {
  // A zero near the line is no obstacle: it only makes the integrand a polynomial there.
  const floor = lowestRoot(f.poles).im;
  const roots = f.poles.concat(f.zeros.map((part, i) => (i % 2 === 0 ? part : Math.max(part, floor))));
  const edges: number[] = [];
  let edge = centre - (2 + Math.sqrt(orderOf(f))) * radiusOf(f, centre);
  for (; edge < centre; edge += panelWidth(roots, edge)) edges.push(edge);
  const logIntegrand = (points: readonly number[]): number[] => {
    const logValues = logValuesAt(backend, f, points);
    return power === 0 ? logValues : logValues.map((value, j) => value + power * Math.log(Math.abs(points[j])));
  };
  // Far out the integrand is a polynomial of about the co-degree, which the rule must integrate exactly.
  return new TailTable(logIntegrand, centre, edges, gaussLegendre(BASE_NODES + codegreeOf(f) / 2));
}
