import { lengthOf } from "../arena.ts";
import { studentShape } from "../model/student.ts";
import { type Address, type int, LANES, load, loadLanes, ramp, splat, store, sumLanes, toInt } from "../primitives.ts";
import { MASSES, ORIGIN, PEAK, POWER, SPACING, WIDTH } from "./layout.ts";

/** Writes the density of a X + shift + noise at any points, where X has the masses of `lattice`. */
export function gridDensityAt(
  lattice: Address,
  a: number,
  shift: number,
  noise: Address,
  points: Address,
  values: Address,
): void {
  const count: int = lengthOf(lattice) - MASSES;
  const width = load(noise + WIDTH);
  const power = toInt(load(noise + POWER));
  const stride = splat((a * load(lattice + SPACING)) / width);
  for (let k = 0; k < lengthOf(points); k++) {
    const gap = splat((load(points + k) - (a * load(lattice + ORIGIN) + shift)) / width);
    let places = ramp(0);
    let total = splat(0);
    for (let i = 0; i < count; i += LANES) {
      total += loadLanes(lattice + MASSES + i) * studentShape(gap - places * stride, power);
      places += splat(LANES);
    }
    store(values + k, load(noise + PEAK) * sumLanes(total));
  }
}
