import { type int, type Lanes, splat } from "./primitives.ts";

/** By repeated squaring, which is many times faster than Math.pow. */
// @inline
export function wholePower(base: Lanes, exponent: int): Lanes {
  let square = base * base;
  let result = (exponent & 1) === 1 ? base : splat(1);
  // The usual exponents need no turn of the loop.
  if ((exponent & 2) === 2) result *= square;
  square *= square;
  if ((exponent & 4) === 4) result *= square;
  for (let left = exponent >> 3; left > 0; left >>= 1) {
    square *= square;
    if ((left & 1) === 1) result *= square;
  }
  return result;
}
