// Sums over a lattice. Its spare lane must have no mass.
import { lengthOf } from "../arena.ts";
import {
  type Address,
  type int,
  LANES,
  load,
  loadLanes,
  ramp,
  splat,
  store,
  sumLanes,
  whereLess,
} from "../primitives.ts";
import { MASSES, ORIGIN, SPACING } from "./layout.ts";

export function gridMeanAndVariance(lattice: Address, target: Address): void {
  const count: int = lengthOf(lattice) - MASSES;
  const origin = splat(load(lattice + ORIGIN));
  const spacing = splat(load(lattice + SPACING));
  let sums = splat(0);
  for (let i = 0; i < count; i += LANES) sums += loadLanes(lattice + MASSES + i) * (origin + ramp(i) * spacing);
  const mean = sumLanes(sums);
  let squares = splat(0);
  for (let i = 0; i < count; i += LANES) {
    const deviation = origin + ramp(i) * spacing - splat(mean);
    squares += loadLanes(lattice + MASSES + i) * deviation * deviation;
  }
  store(target, mean);
  store(target + 1, sumLanes(squares));
}

/** The mean of a polynomial in u^2, where u = 1 + slope (a X + shift). The highest coefficient is first. */
export function gridEvenMoment(
  lattice: Address,
  slope: number,
  a: number,
  shift: number,
  coefficients: Address,
): number {
  const start = 1 + slope * (a * load(lattice + ORIGIN) + shift);
  const rise = slope * a * load(lattice + SPACING);
  const count: int = lengthOf(lattice) - MASSES;
  const end = coefficients + lengthOf(coefficients);
  let sums = splat(0);
  for (let i = 0; i < count; i += LANES) {
    const u = splat(start) + ramp(i) * splat(rise);
    let value = splat(load(coefficients));
    for (let at = coefficients + 1; at < end; at++) value = value * (u * u) + splat(load(at));
    const mass = loadLanes(lattice + MASSES + i);
    // Where the mass underflows, the value may overflow.
    sums += whereLess(splat(0), mass, mass * value, splat(0));
  }
  return sumLanes(sums);
}
