// Sums over a lattice. Its spare lane must have no mass.
import { lengthOf } from "../arena.ts";
import {
  type Address,
  type int,
  LANES,
  load,
  loadLanes,
  loadSplat,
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

/** Writes the means of two polynomials in u^2, where u = 1 + slope (a X + shift). Their coefficients alternate, the highest first. */
export function gridEvenMoments(
  lattice: Address,
  slope: number,
  a: number,
  shift: number,
  coefficients: Address,
  target: Address,
): void {
  const start = 1 + slope * (a * load(lattice + ORIGIN) + shift);
  const rise = slope * a * load(lattice + SPACING);
  const count: int = lengthOf(lattice) - MASSES;
  const end = coefficients + lengthOf(coefficients);
  let firstSums = splat(0);
  let secondSums = splat(0);
  for (let i = 0; i < count; i += LANES) {
    const u = splat(start) + ramp(i) * splat(rise);
    const square = u * u;
    let first = loadSplat(coefficients);
    let second = loadSplat(coefficients + 1);
    for (let at = coefficients + 2; at < end; at += 2) {
      first = first * square + loadSplat(at);
      second = second * square + loadSplat(at + 1);
    }
    const mass = loadLanes(lattice + MASSES + i);
    // Where the mass underflows, the value may overflow.
    firstSums += whereLess(splat(0), mass, mass * first, splat(0));
    secondSums += whereLess(splat(0), mass, mass * second, splat(0));
  }
  store(target, sumLanes(firstSums));
  store(target + 1, sumLanes(secondSums));
}
