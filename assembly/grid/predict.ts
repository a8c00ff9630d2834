// The density of a X + W at a block of equally spaced points, where X has masses on a lattice and W is Student t.
import { allocate, lengthOf, mark, release } from "../arena.ts";
import {
  type Address,
  type int,
  LANES,
  type Lanes,
  load,
  loadLanes,
  ramp,
  splat,
  store,
  storeLanes,
  toInt,
  toReal,
} from "../primitives.ts";
import { wholePower } from "../whole-power.ts";
import { MASSES, PEAK, POWER, WIDTH } from "./layout.ts";

/** The points that are computed together. */
export const BLOCK: int = 8;

/** A t density without its peak, at z widths from its centre. */
// @inline
export function studentShape(z: Lanes, power: int): Lanes {
  return wholePower(splat(1) / (splat(1) + z * z), power);
}

/** Writes the noise's density at first, first + step and so on. */
export function tabulateBlock(noise: Address, first: number, step: number, target: Address): void {
  const width = load(noise + WIDTH);
  for (let i = 0; i < BLOCK; i += LANES) {
    const z = (splat(first) + ramp(i) * splat(step)) / splat(width);
    storeLanes(target + i, splat(load(noise + PEAK)) * studentShape(z, toInt(load(noise + POWER))));
  }
}

/** Where the points are spaced like those of a X: target[i] is the sum of mass[j] table[i - j]. */
export function predictByTable(lattice: Address, table: Address, target: Address): void {
  const end = lattice + lengthOf(lattice);
  for (let i = 0; i < BLOCK; i += 4 * LANES) {
    let first = splat(0);
    let second = splat(0);
    let third = splat(0);
    let fourth = splat(0);
    for (let at = lattice + MASSES, entry = table + i; at < end; at++, entry--) {
      const mass = splat(load(at));
      first += mass * loadLanes(entry);
      second += mass * loadLanes(entry + LANES);
      third += mass * loadLanes(entry + 2 * LANES);
      fourth += mass * loadLanes(entry + 3 * LANES);
    }
    storeLanes(target + i, first);
    storeLanes(target + i + LANES, second);
    storeLanes(target + i + 2 * LANES, third);
    storeLanes(target + i + 3 * LANES, fourth);
  }
}

/** For any spacing. Point i lies gap + i step - j stride beyond a times the lattice's point j. */
export function predictDirectly(
  lattice: Address,
  noise: Address,
  gap: number,
  step: number,
  stride: number,
  target: Address,
): void {
  const end = lattice + lengthOf(lattice);
  const width = load(noise + WIDTH);
  const power = toInt(load(noise + POWER));
  const back = splat(stride / width);
  for (let i = 0; i < BLOCK; i += 2 * LANES) {
    let z = (splat(gap) + ramp(i) * splat(step)) / splat(width);
    let nextZ = (splat(gap) + ramp(i + LANES) * splat(step)) / splat(width);
    let first = splat(0);
    let second = splat(0);
    for (let at = lattice + MASSES; at < end; at++) {
      const mass = splat(load(at));
      // One division serves both points.
      const below = splat(1) + z * z;
      const nextBelow = splat(1) + nextZ * nextZ;
      const inverse = splat(1) / (below * nextBelow);
      first += mass * wholePower(inverse * nextBelow, power);
      second += mass * wholePower(inverse * below, power);
      z -= back;
      nextZ -= back;
    }
    storeLanes(target + i, first * splat(load(noise + PEAK)));
    storeLanes(target + i + LANES, second * splat(load(noise + PEAK)));
  }
}

/** `predictDirectly` for a whole list of points. */
export function gridSpread(
  lattice: Address,
  noise: Address,
  gap: number,
  step: number,
  stride: number,
  target: Address,
): void {
  const marked = mark();
  const count = lengthOf(target);
  const blocks = allocate(count + BLOCK);
  for (let i = 0; i < count; i += BLOCK)
    predictDirectly(lattice, noise, gap + toReal(i) * step, step, stride, blocks + i);
  for (let i = 0; i < count; i++) store(target + i, load(blocks + i));
  release(marked);
}
