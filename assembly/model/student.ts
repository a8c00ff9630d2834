import { type int, type Lanes, splat } from "../primitives.ts";
import { wholePower } from "../whole-power.ts";

/** A t density without its peak, at z widths from its centre. */
// @inline
export function studentShape(z: Lanes, power: int): Lanes {
  return wholePower(splat(1) / (splat(1) + z * z), power);
}
