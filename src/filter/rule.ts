// Moments from points with masses.

import type { Backend } from "../backend/backend.ts";
import type { Volatility } from "../model/volatility.ts";
import { logValuesAt, nodesOf, type PoleZeroDensity, type Roots, radiusOf } from "../rational/pole-zero.ts";

/** A discrete law that shares the moments of a density. */
export type Rule = Pick<PoleZeroDensity, "nodes" | "masses">;

const FULL_REACH = 1e14;
const NODES_PER_GUIDE = 8;

export const AT_ZERO: Rule = { nodes: [0], masses: [1] };

/** E f and E f^2, for a polynomial f of the sum of two independent variables. */
export function meanAndSquare(f: (x: number) => number, [first, second]: readonly [Rule, Rule]): [number, number] {
  let mean = 0;
  let square = 0;
  for (let i = 0; i < first.nodes.length; i++) {
    for (let j = 0; j < second.nodes.length; j++) {
      const mass = first.masses[i] * second.masses[j];
      // Where the mass underflows, f may overflow.
      if (mass === 0) continue;
      const value = f(first.nodes[i] + second.nodes[j]);
      mean += mass * value;
      square += mass * value * value;
    }
  }
  return [mean, square];
}

export function meanAndVarianceOfSum(
  terms: readonly [Rule, Rule],
  highestMoment: number,
): { mean: number; variance: number } {
  const mean = highestMoment < 1 ? Infinity : meanAndSquare((x) => x, terms)[0];
  return { mean, variance: highestMoment < 2 ? Infinity : meanAndSquare((x) => x - mean, terms)[1] };
}

/** E V and E V^2 in V's unit. */
export function momentsOfPolynomial(volatility: Volatility, terms: readonly [Rule, Rule]): [number, number] {
  return meanAndSquare((x) => volatility.at(x) / volatility.unit, terms);
}

/**
 * A rule for functions of log V that are not rational, such as a cdf. They bend wherever V passes some
 * level, so a ladder of guides leads outwards, one rung for each factor of 8 in V, until V has grown by `reach` beyond the roots.
 */
export function wideRule(
  backend: Backend,
  f: PoleZeroDensity,
  rootsOfV: Roots,
  degree: number,
  reach: number = FULL_REACH,
): Rule {
  const guides = f.poles.concat(rootsOfV);
  const radius = radiusOf({ zeros: rootsOfV, poles: f.poles, logGain: 0 });
  const lowest = Math.min(...rootsOfV.filter((_, i) => i % 2 === 1), radius);
  const ratio = 8 ** (1 / Math.max(degree, 2));
  const highest = radius * Math.min(reach, FULL_REACH) ** (1 / degree);
  for (let height = lowest; degree > 0 && height < highest; height *= ratio) guides.push(0, height);
  const { nodes, weights } = nodesOf(backend, guides, (NODES_PER_GUIDE * guides.length) / 2);
  const masses = logValuesAt(backend, f, nodes).map((value, j) => weights[j] * Math.exp(value));
  const total = masses.reduce((a, b) => a + b);
  return { nodes, masses: masses.map((mass) => mass / total) };
}
