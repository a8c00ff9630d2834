// P(X <= x) up to a centre, or that part of E |X|^power, by Gauss-Legendre panels. A closed form would need partial fractions,
// which cancel for close poles and in the tails; a sum of positive terms does not.
import type { Backend } from "../backend/backend.ts";
import { gaussLegendre, type Rule } from "./gauss-legendre.ts";
import { codegreeOf, logValuesAt, lowestRoot, orderOf, type PoleZero, radiusOf } from "./pole-zero.ts";
import { TailTable } from "./tail-table.ts";

const PANEL_NODES = 16;
const FAR_NODES = 10;

/** The panels' edges, from so far out that f is nearly a power law, up to the centre. */
function edgesOf(backend: Backend, f: PoleZero, centre: number): number[] {
  const floor = lowestRoot(f.poles).im;
  const end = centre - (2 + Math.sqrt(orderOf(f))) * radiusOf(f, centre);
  return backend.scoped(() => {
    const zeros = backend.put(f.zeros);
    const poles = backend.put(f.poles);
    const edges = [centre];
    for (let edge = centre; edge > end; edges.push(edge)) edge = backend.kernels.nextEdge(zeros, poles, floor, edge);
    return edges.reverse();
  });
}

function massesOf(backend: Backend, f: PoleZero, edges: readonly number[], rule: Rule): number[] {
  return backend.scoped(() => {
    const masses = backend.kernels.allocate(edges.length - 1);
    backend.kernels.massesBetween(
      backend.put(f.zeros),
      backend.put(f.poles),
      f.logGain,
      backend.put(edges),
      backend.put(rule.nodes),
      backend.put(rule.weights),
      masses,
    );
    return backend.take(masses);
  });
}

export function leftTail(backend: Backend, f: PoleZero, centre: number, power: number = 0): TailTable {
  const logIntegrand = (points: readonly number[]): number[] => {
    const logValues = logValuesAt(backend, f, points);
    return power === 0 ? logValues : logValues.map((value, j) => value + power * Math.log(Math.abs(points[j])));
  };
  // A high power falls steeply across a panel, however far the roots are.
  const panel = gaussLegendre(PANEL_NODES + 2 * (codegreeOf(f) >> 5));
  // Far out the integrand is a polynomial of about the co-degree, which the rule must integrate exactly.
  const far = gaussLegendre(FAR_NODES + codegreeOf(f) / 2);
  const inKernel = power === 0 ? (edges: readonly number[]) => massesOf(backend, f, edges, panel) : undefined;
  return new TailTable(logIntegrand, centre, edgesOf(backend, f, centre), panel, far, inKernel);
}
