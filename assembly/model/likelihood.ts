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
import { type Address, expLanes, type int, type Lanes, lane, load, logLanes, splat, toInt } from "../primitives.ts";
import { wholePower } from "../whole-power.ts";
import { studentShape } from "./student.ts";

/** Any smaller measure, over a typical scale, weighs the states alike, and its powers would underflow. */
export const SMALLEST_MEASURE: number = 1e-8;

// The observation in hand, with all that is the same for every state. A search may give the t a power that is not whole.
let slope: number = 0;
let degree: int = 0;
let floor: number = 0;
let peak: number = 0;
let power: number = 0;
let wholePart: int = 0;
let isWhole: boolean = true;
let tilt: number = 0;
/** The t's variable u, in widths, is `gain` / scale + `offset`. */
let gain: number = 0;
let offset: number = 0;
let halfWidth: number = 0;
let hasReturn: boolean = false;
/** Zero if the measure is missing. */
let measure: number = 0;
let measureDof: int = 0;
let measurePower: int = 0;
/** The scales at which the return and the measure are most likely. */
let likeliestForReturn: number = 0;
let likeliestForMeasure: number = 0;

/** A y that is NaN, or an r that is not positive, is missing. */
export function selectObservation(design: Address, y: number, r: number): void {
  const width = load(design + WIDTH);
  slope = load(design + SLOPE);
  degree = toInt(load(design + DEGREE));
  floor = load(design + FLOOR);
  peak = load(design + PEAK) * load(design + TILT_SPREAD);
  power = load(design + POWER);
  wholePart = toInt(Math.floor(power));
  isWhole = power === Math.floor(power);
  tilt = load(design + TILT);
  gain = (y * load(design + TILT_SPREAD)) / width;
  offset = load(design + TILT_MEAN) / width;
  halfWidth = width / 2;
  hasReturn = !Number.isNaN(y);
  likeliestForReturn = Math.abs(gain) * Math.sqrt(2 * Math.floor(power) - 1);
  measure = r > 0 ? Math.max(load(design + MEASURE_RATIO) * r, SMALLEST_MEASURE) : 0;
  if (measure === 0) return;
  measureDof = toInt(load(design + MEASURE_DOF));
  measurePower = toInt(load(design + MEASURE_POWER));
  likeliestForMeasure = measure * Math.sqrt((2 * load(design + MEASURE_POWER)) / load(design + MEASURE_DOF) - 1);
}

// @inline
export function scaleAt(x: Lanes): Lanes {
  return wholePower(splat(1) + splat(slope) * x, degree) + splat(floor);
}

/** The return's density, given the inverse of the scale, or 1 if it is missing. */
// @inline
export function returnLikelihood(inverse: Lanes): Lanes {
  if (!hasReturn) return splat(1);
  const z = splat(gain) * inverse + splat(offset);
  const shape = isWhole ? studentShape(z, wholePart) : expLanes(splat(-power) * logLanes(splat(1) + z * z));
  const symmetric = splat(peak) * inverse * shape;
  if (tilt === 0) return symmetric;
  const w = splat(halfWidth) * z;
  const damped = w / (splat(1) + w * w);
  return symmetric * (splat(1) + splat(tilt) * w * damped * damped);
}

// @inline
export function hasMeasure(): boolean {
  return measure > 0;
}

/** The measure's likelihood, given the inverse of the scale. */
// @inline
export function measureLikelihood(inverse: Lanes): Lanes {
  const rho = splat(measure) * inverse;
  return wholePower(rho, measureDof) * studentShape(rho, measurePower);
}

/** The distance from x to the state of equal scale across V's minimum. Zero if that does not lie in the direction of `way`. */
// @inline
export function distanceToMirror(x: number, way: number): number {
  return Math.max(0, -2 * way * (1 / slope + x));
}

/** The greatest density of the return at any scale from `least` to `most`. A tilt, which at most doubles it, is left out. */
// @inline
export function greatestReturnLikelihood(least: number, most: number): number {
  if (!hasReturn) return 1;
  const inverse = 1 / Math.min(most, Math.max(least, likeliestForReturn));
  return peak * inverse * lane(studentShape(splat(gain * inverse), wholePart), 0);
}

/** The greatest likelihood of the measure at any scale from `least` to `most`. */
// @inline
export function greatestMeasureLikelihood(least: number, most: number): number {
  return lane(measureLikelihood(splat(1 / Math.min(most, Math.max(least, likeliestForMeasure)))), 0);
}
