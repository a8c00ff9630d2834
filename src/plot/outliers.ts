// One bad tick would flatten all the rest of a figure, so the axis may stop short of it.
import type * as Plot from "@observablehq/plot";
import { checkChoice } from "../checks.ts";
import { brief, counted } from "../format.ts";
import type { SeriesPlotOptions } from "./options.ts";

/** An outlier is `FAR` times the 99th percentile of the sizes, or the size after the largest `FEW` if that is less. */
const FAR = 4;
const FEW = 3;

/** The scale for `values` and their `companions`, and a note if some of the values are off it. */
export function scaleAround(
  values: readonly number[],
  companions: readonly number[],
  { clip = true }: SeriesPlotOptions,
): { scale: Plot.ScaleOptions; note?: string } {
  const sizes = values
    .filter(Number.isFinite)
    .map(Math.abs)
    .sort((a, b) => b - a);
  const limit = FAR * sizes[Math.max(FEW, Math.ceil(sizes.length / 100))];
  const isCut = checkChoice("clip", clip, [true, false]) && sizes.length > 10 * FEW && limit > 0 && sizes[0] > limit;
  if (!isCut) return { scale: {} };
  const shown = [0, ...values, ...companions]
    .filter(Number.isFinite)
    .map((value) => Math.max(-limit, Math.min(limit, value)));
  const beyond = sizes.filter((size) => size > limit).length;
  return {
    scale: { domain: [shown.reduce((a, b) => Math.min(a, b)), shown.reduce((a, b) => Math.max(a, b))], clamp: true },
    note: `Off the scale: ${counted(beyond, "value")}, up to ${brief(sizes[0])} in size`,
  };
}
