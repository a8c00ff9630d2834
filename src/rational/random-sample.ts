import { randomSource, type SampleOptions } from "../random.ts";
import { partsOf } from "./distribution.ts";
import { drawerOf } from "./draw.ts";
import { checkDensity, type RationalDensity } from "./rational-density.ts";

/** Independent draws. The same seed gives the same values, and a longer sample begins with the shorter. */
export function sample(density: RationalDensity, options: SampleOptions): number[] {
  const draw = drawerOf(partsOf(checkDensity("density", density)).form);
  const { length, uniform } = randomSource(options);
  return Array.from({ length }, () => draw(uniform));
}
