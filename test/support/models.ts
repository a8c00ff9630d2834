// Random models, in which every row of the table of parameters takes part.
import fc from "fast-check";
import { svModel } from "../../src/index.ts";
import { PARAMETERS } from "../../src/model/parameters.ts";
import { uniform } from "./kernels.ts";

function usualValues({ usual: [low, high], whole, accepts }) {
  if (whole) return fc.integer({ min: low, max: high }).filter(accepts);
  return low > 0 ? uniform(Math.log(low), Math.log(high)).map(Math.exp) : uniform(low, high);
}

/** One time in four, a parameter that may be left out is. `overrides` replace the usual values. */
export function usualModels(overrides = {}) {
  const fields = Object.entries(PARAMETERS).map(([name, row]) => {
    const values = overrides[name] ?? usualValues(row);
    return [name, "default" in row ? fc.option(values, { nil: undefined, freq: 4 }) : values];
  });
  const isAllowed = ({ realizedDof = 5, realizedTailDof = 15 }) => (realizedDof + realizedTailDof) % 2 === 0;
  return fc
    .record(Object.fromEntries(fields))
    .filter(isAllowed)
    .map((parameters) => svModel({ ...parameters }));
}
