// From the covariance in the search's coordinates to standard errors and intervals of the parameters.
import { PARAMETER_NAMES, type SvModel } from "../model/model.ts";
import type { Coordinate } from "./coordinates.ts";
import type { Estimate, PerParameter } from "./types.ts";

export type Uncertainty = Pick<Estimate, "standardErrors" | "confidenceIntervals" | "covariance">;

/** A parameter with the scale on which its estimate is taken as normal. */
export type Scale = Pick<Coordinate, "of" | "back" | "slope"> & { readonly name: keyof SvModel };

/** The normal quantile of 97.5%. */
const Z_95 = 1.959963984540054;

function perParameter<Value>(
  scales: readonly Scale[],
  describe: (scale: Scale, i: number) => Value,
): PerParameter<Value> {
  const found = new Map(scales.map((scale, i) => [scale.name, describe(scale, i)]));
  return Object.fromEntries(PARAMETER_NAMES.map((name) => [name, found.get(name) ?? null])) as PerParameter<Value>;
}

/** `covariance` is on the `scales`. */
export function uncertaintyOf(
  model: SvModel,
  scales: readonly Scale[],
  covariance: readonly (readonly number[])[],
): Uncertainty {
  const slopes = scales.map(({ name, slope }) => slope(model[name]));
  const spreads = covariance.map((row, i) => Math.sqrt(row[i]));
  const matrix = covariance.map((row, i) =>
    row.map((value, j) => slopes[i] * slopes[j] * ((value + covariance[j][i]) / 2)),
  );
  return {
    standardErrors: perParameter(scales, (_, i) => slopes[i] * spreads[i]),
    confidenceIntervals: perParameter(scales, ({ name, of, back }, i) => ({
      lower: back(of(model[name]) - Z_95 * spreads[i]),
      upper: back(of(model[name]) + Z_95 * spreads[i]),
    })),
    // In an absurd unit the squares leave the range of the doubles.
    covariance:
      scales.length === 0 || matrix.some((row, i) => !(row[i] > 0 && row[i] < Infinity))
        ? null
        : { parameters: scales.map(({ name }) => name), matrix },
  };
}
