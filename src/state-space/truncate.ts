// Positive real balanced truncation of a summand, as in the paper's section "Balancing and balanced model reduction".
import { squareRoot, svd } from "../linalg/decompose.ts";
import { Matrix } from "../linalg/matrix.ts";
import { extremalGraphs, factorOfSolution, slopeOf } from "./positive-real.ts";
import { type System, strictlyProper } from "./system.ts";

export interface Truncation {
  readonly summand: System;
  /** The new summand's minimum phase factor. */
  readonly factor: System;
  /** All the singular values, kept or dropped, descending. */
  readonly singularValues: number[];
  /** Bounds |log(new / old)| once both densities have mass one. Green's bound before that is half as large. */
  readonly logBound: number;
}

/** A direction with a singular value below this cannot be told from rounding, and is never kept. */
const ROUNDING = 1e-13;

/** Truncates to the lowest order whose `logBound` fits `budget`, and at most to `maxOrder` (>= codegree / 2). */
export function truncateSummand(z: System, codegree: number, budget: number, maxOrder: number): Truncation {
  const { least, greatest } = extremalGraphs(z, codegree);
  const upper = greatest();
  const right = squareRoot(slopeOf(least()));
  const left = squareRoot(slopeOf({ top: upper.bottom, bottom: upper.top }));
  const { u, values, v } = svd(right.adjoint().times(left));

  let order = values.length;
  let logBound = 0;
  for (; order > codegree / 2; order--) {
    const grown = logBound + 8 * Math.atanh(Math.min(values[order - 1], 1));
    if (grown > budget && order <= maxOrder && values[order - 1] > ROUNDING) break;
    logBound = grown;
  }

  const kept = values.slice(0, order);
  const weights = Matrix.diagonal(
    z.A.backend,
    kept.map((value) => 1 / Math.sqrt(value)),
  );
  const into = left.times(v.sliceColumns(0, order)).times(weights).adjoint();
  const back = right.times(u.sliceColumns(0, order)).times(weights);
  const summand = strictlyProper(into.times(z.A).times(back), into.times(z.B), z.C.times(back));
  return {
    summand,
    factor: factorOfSolution(summand, Matrix.diagonal(z.A.backend, kept)),
    singularValues: values,
    logBound,
  };
}
