import { lengthOf } from "../arena.ts";
import { studentShape } from "../model/student.ts";
import { type Address, type int, LANES, load, loadLanes, ramp, splat, store, sumLanes, toInt } from "../primitives.ts";
import { MASSES, ORIGIN, PEAK, POWER, SPACING, WIDTH } from "./layout.ts";

/** The density at x of a X + shift + noise, where X has the masses of `lattice`. */
export function movedDensity(lattice: Address, a: number, shift: number, noise: Address, x: number): number {
  const end = lattice + lengthOf(lattice);
  const width = load(noise + WIDTH);
  const power = toInt(load(noise + POWER));
  const stride = (a * load(lattice + SPACING)) / width;
  const step = splat(stride * LANES);
  let gap = splat((x - (a * load(lattice + ORIGIN) + shift)) / width) - ramp(0) * splat(stride);
  let total = splat(0);
  for (let at = lattice + MASSES; at < end; at += LANES, gap -= step) total += loadLanes(at) * studentShape(gap, power);
  return load(noise + PEAK) * sumLanes(total);
}

/** Writes that density at any points. */
export function gridDensityAt(
  lattice: Address,
  a: number,
  shift: number,
  noise: Address,
  points: Address,
  values: Address,
): void {
  for (let k: int = 0; k < lengthOf(points); k++)
    store(values + k, movedDensity(lattice, a, shift, noise, load(points + k)));
}
