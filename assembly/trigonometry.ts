// Between angles and directions, in all lanes at once. Each uses a convergent of a continued fraction,
// whose coefficients are whole numbers.
import { absLanes, type Lanes, maxLanes, minLanes, onlyIfLess, roundLanes, splat, whereLess } from "./primitives.ts";

const TAN_EIGHTH_TURN: number = 0.41421356237309503;

/** c0 + c1 z + ... + c5 z^5. */
// @inline
function quintic(z: Lanes, c0: number, c1: number, c2: number, c3: number, c4: number, c5: number): Lanes {
  const square = z * z;
  return splat(c0) + splat(c1) * z + square * (splat(c2) + splat(c3) * z + square * (splat(c4) + splat(c5) * z));
}

/** The argument of re + i im, from 0 to pi, for an im that is not negative. */
// @inline
export function angleOf(re: Lanes, im: Lanes): Lanes {
  const run = absLanes(re);
  const low = minLanes(run, im);
  const high = maxLanes(run, im);
  // Gauss's fraction for the arctangent converges fast up to pi / 8, so a larger angle is measured from pi / 4.
  const limit = splat(TAN_EIGHTH_TURN) * high;
  const t = (low - onlyIfLess(limit, low, high)) / (high + onlyIfLess(limit, low, low));
  const above = quintic(t * t, 305540235, 698377680, 552473922, 175855680, 19225635, 327680);
  const below = quintic(t * t, 305540235, 800224425, 758107350, 312161850, 52026975, 2401245);
  const inOctant = (t * above) / below + onlyIfLess(limit, low, splat(Math.PI / 4));
  const inQuadrant = whereLess(run, im, splat(Math.PI / 2) - inOctant, inOctant);
  return whereLess(re, splat(0), splat(Math.PI) - inQuadrant, inQuadrant);
}

/** The angle less the nearest multiple of pi. */
// @inline
export function withinHalfTurn(angle: Lanes): Lanes {
  return angle - splat(Math.PI) * roundLanes(angle * splat(1 / Math.PI));
}

// The two sides of Lambert's fraction for the tangent. Up to pi / 2, they are the sine and the cosine
// times one factor near 1, and their direction is right to 1e-15.

// @inline
export function scaledSine(angle: Lanes): Lanes {
  return angle * quintic(angle * angle, 13749310575, -1964187225, 64324260, -675675, 2145, -1) * splat(1e-10);
}

// @inline
export function scaledCosine(angle: Lanes): Lanes {
  return quintic(angle * angle, 13749310575, -6547290750, 413513100, -7567560, 45045, -66) * splat(1e-10);
}
