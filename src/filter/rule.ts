// Moments from points with masses.
import type { Volatility } from "../model/volatility.ts";
import type { PoleZeroDensity } from "../rational/pole-zero.ts";

/** A discrete law that shares the moments of a density. */
export type Rule = Pick<PoleZeroDensity, "nodes" | "masses">;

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

/** E V and E V^2 in V's unit. */
export function momentsOfPolynomial(volatility: Volatility, terms: readonly [Rule, Rule]): [number, number] {
  return meanAndSquare((x) => volatility.at(x) / volatility.unit, terms);
}
