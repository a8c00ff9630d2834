// The density of an observation y = scale(x) U, as a function of the state x.

import { DEGREE, FLOOR, PEAK, POWER, SLOPE, WIDTH } from "../grid/layout.ts";
import { studentShape } from "../grid/predict.ts";
import { type Address, type Lanes, lane, load, splat, toInt } from "../primitives.ts";
import { wholePower } from "../whole-power.ts";

// @inline
export function scaleAt(design: Address, x: Lanes): Lanes {
  return (
    wholePower(splat(1) + splat(load(design + SLOPE)) * x, toInt(load(design + DEGREE))) + splat(load(design + FLOOR))
  );
}

/** The likelihood, which is one if the observation is missing. */
// @inline
export function likelihoodAt(design: Address, scale: Lanes, y: number): Lanes {
  if (Number.isNaN(y)) return splat(1);
  const inverse = splat(1) / scale;
  return (
    splat(load(design + PEAK)) *
    inverse *
    studentShape(splat(y / load(design + WIDTH)) * inverse, toInt(load(design + POWER)))
  );
}

/** The greatest likelihood from x on, in the direction of `way`. */
export function likelihoodBeyond(design: Address, x: number, way: number, y: number): number {
  const likeliest = (Math.abs(y) * Math.sqrt(2 * load(design + POWER) - 1)) / load(design + WIDTH);
  const isRising = (1 + load(design + SLOPE) * x) * way > 0;
  const least = isRising ? lane(scaleAt(design, splat(x)), 0) : load(design + FLOOR);
  return lane(likelihoodAt(design, splat(Math.max(least, likeliest)), y), 0);
}
