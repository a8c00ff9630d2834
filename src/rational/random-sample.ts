import { randomSource, type SampleOptions } from "../random.ts";
import { partsOf } from "./distribution.ts";
import { drawerOf } from "./draw.ts";
import { checkDensity, type RationalDensity } from "./rational-density.ts";

/**
 * Independent draws from a density. They are exact: by Bailey's method for a Student t, and otherwise by
 * rejection from a mixture of Cauchy densities. The same seed gives the same values, and a longer sample begins with
 * the shorter.
 *
 * @param density The density to draw from.
 * @param options The number of draws, and the seed.
 * @returns The draws.
 * @throws {RangeError} If the length or the seed is out of range.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 * @example
 * ```js
 * import { sample, studentT } from "ratvol/rational";
 *
 * console.log(sample(studentT(5), { length: 3, seed: 1 }));
 * ```
 */
export function sample(density: RationalDensity, options: SampleOptions): number[] {
  const draw = drawerOf(partsOf(checkDensity("density", density)).form);
  const { length, uniform } = randomSource(options);
  return Array.from({ length }, () => draw(uniform));
}
