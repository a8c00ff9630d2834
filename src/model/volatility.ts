// The volatility psi V(sigma x) = psi (u^d + 0.1), where u = 1 + slope x.
import type { SvModel } from "./model.ts";

export const VOLATILITY_FLOOR = 0.1;

export function slopeOf(model: SvModel): number {
  return model.sigma / (2 * model.degree);
}

export function volatilityAt(model: SvModel, state: number): number {
  return model.psi * ((1 + slopeOf(model) * state) ** model.degree + VOLATILITY_FLOOR);
}

/** E V^power, with psi left out, from the moments of u up to power * d. */
export function meanOfV(model: SvModel, power: number, momentsOfU: readonly number[]): number {
  let total = 0;
  for (let k = power, coefficient = 1; k >= 0; k--) {
    total += coefficient * momentsOfU[k * model.degree];
    coefficient *= (VOLATILITY_FLOOR * k) / (power - k + 1);
  }
  return total;
}
