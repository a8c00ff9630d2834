// The densities that double precision and the kernels can hold.
import { brief } from "../format.ts";
import { orderOf, type PoleZero, radiusOf } from "./pole-zero.ts";

const MAX_ORDER = 2000;
const LARGEST_ROOT = 1e45;
/** A peak that is narrower than this share of its position has fewer than five digits. */
const NARROWEST = 1e-11;

/** A pole that is too close to the real line to be resolved, if there is one. */
export function unresolvedPole({ poles }: PoleZero): { re: number; im: number } | undefined {
  for (let k = 0; k < poles.length; k += 2) {
    if (!(poles[k + 1] > NARROWEST * Math.abs(poles[k]) + 1 / LARGEST_ROOT)) return { re: poles[k], im: poles[k + 1] };
  }
  return undefined;
}

export function checkRange(f: PoleZero): void {
  if (orderOf(f) > MAX_ORDER)
    throw new RangeError(`a density's order must be at most ${MAX_ORDER}, but it would be ${orderOf(f)}`);
  if (!(radiusOf(f) <= LARGEST_ROOT))
    throw new RangeError(`a density's roots must lie within ${LARGEST_ROOT} of zero; use another unit`);
  const pole = unresolvedPole(f);
  if (!pole) return;
  const reason =
    pole.im === 0
      ? "on the real line, so it is not integrable"
      : `only ${brief(pole.im)} off the real line, too close for double precision`;
  throw new RangeError(`the density has a pole at x = ${brief(pole.re)}, ${reason}`);
}
