import { type int, type Lanes, splat } from "./primitives.ts";

/** By repeated squaring, which is many times faster than Math.pow. */
export function wholePower(base: Lanes, exponent: int): Lanes {
  let result = (exponent & 1) === 1 ? base : splat(1);
  let square = base;
  for (let left = exponent >> 1; left > 0; left >>= 1) {
    square *= square;
    if ((left & 1) === 1) result *= square;
  }
  return result;
}
