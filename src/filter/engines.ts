import { convolve } from "../rational/convolve.ts";
import { convolveDense, convolveExactly } from "../rational/convolve-dense.ts";
import { partsOf } from "../rational/distribution.ts";
import type { RationalDensity } from "../rational/rational-density.ts";
import type { Belief } from "./belief.ts";
import { startOnGrid } from "./grid/belief.ts";
import type { Settings } from "./options.ts";
import { RationalBelief } from "./rational/belief.ts";

const EXACT_ADVICE = "the exact filter's order grows at every step, so give a tolerance for a longer series";

/** The chosen engine's belief about the first state. */
export function startingBelief(
  { backend, engine, exact, limits, gridModel }: Settings,
  initial: RationalDensity,
): Belief {
  if (gridModel) return startOnGrid(backend, gridModel, limits.tolerance, initial);
  const convolution = engine === "pole-zero" ? convolve : exact ? convolveExactly(EXACT_ADVICE) : convolveDense;
  const { form, highestMoment } = partsOf(initial);
  return new RationalBelief({ backend, limits, convolution }, form, highestMoment);
}
