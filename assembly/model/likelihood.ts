// The likelihood of a return y = scale(x) U and of its realized measure r, in values, as a function of the state x.
import {
  DEGREE,
  FLOOR,
  MEASURE_DOF,
  MEASURE_POWER,
  MEASURE_RATIO,
  PEAK,
  POWER,
  SLOPE,
  TILT,
  TILT_MEAN,
  TILT_SPREAD,
  WIDTH,
} from "../grid/layout.ts";
import { type Address, expLanes, type Lanes, lane, load, loadSplat, logLanes, splat, toInt } from "../primitives.ts";
import { wholePower } from "../whole-power.ts";
import { studentShape } from "./student.ts";

/** Any smaller measure, over a typical scale, weighs the states alike, and its powers would underflow. */
export const SMALLEST_MEASURE: number = 1e-8;

// @inline
export function scaleAt(design: Address, x: Lanes): Lanes {
  return wholePower(splat(1) + loadSplat(design + SLOPE) * x, toInt(load(design + DEGREE))) + loadSplat(design + FLOOR);
}

/** The t density at u. A search may give it a power that is not whole. */
// @inline
function studentAt(design: Address, u: Lanes): Lanes {
  const power = load(design + POWER);
  const z = u * splat(1 / load(design + WIDTH));
  const shape =
    power === Math.floor(power) ? studentShape(z, toInt(power)) : expLanes(splat(-power) * logLanes(splat(1) + z * z));
  return loadSplat(design + PEAK) * shape;
}

/** The return's density, given the inverse of the scale. */
// @inline
export function returnLikelihood(design: Address, inverse: Lanes, y: number): Lanes {
  if (load(design + TILT) === 0) return inverse * studentAt(design, splat(y) * inverse);
  const slope = inverse * loadSplat(design + TILT_SPREAD);
  const u = splat(y) * slope + loadSplat(design + TILT_MEAN);
  const w = splat(0.5) * u;
  const damped = splat(1) / (splat(1) + w * w);
  return slope * studentAt(design, u) * (splat(1) + loadSplat(design + TILT) * w * (w * damped) * (w * damped));
}

// @inline
function measureOf(design: Address, r: number): number {
  return Math.max(load(design + MEASURE_RATIO) * r, SMALLEST_MEASURE);
}

/** The measure's likelihood, given the inverse of the scale. */
// @inline
export function measureLikelihood(design: Address, inverse: Lanes, r: number): Lanes {
  const rho = splat(measureOf(design, r)) * inverse;
  return wholePower(rho, toInt(load(design + MEASURE_DOF))) * studentShape(rho, toInt(load(design + MEASURE_POWER)));
}

/** The least scale from x on, in the direction of `way`. */
// @inline
export function leastScaleBeyond(design: Address, x: number, way: number): number {
  return (1 + load(design + SLOPE) * x) * way > 0 ? lane(scaleAt(design, splat(x)), 0) : load(design + FLOOR);
}

/** The greatest density of the return at any scale from `least` up. A tilt, which at most doubles it, is left out. */
// @inline
export function greatestReturnLikelihood(design: Address, least: number, y: number): number {
  const power = Math.floor(load(design + POWER));
  const size = Math.abs(y) / load(design + WIDTH);
  const inverse = 1 / Math.max(least, size * Math.sqrt(2 * power - 1));
  return load(design + PEAK) * inverse * lane(studentShape(splat(size * inverse), toInt(power)), 0);
}

/** The greatest likelihood of the measure at any scale from `least` up. */
// @inline
export function greatestMeasureLikelihood(design: Address, least: number, r: number): number {
  const likeliest =
    measureOf(design, r) * Math.sqrt((2 * load(design + MEASURE_POWER)) / load(design + MEASURE_DOF) - 1);
  return lane(measureLikelihood(design, splat(1 / Math.max(least, likeliest)), r), 0);
}
