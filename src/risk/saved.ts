// A fit describes one series or one book. Here it learns which, and is later held against the positions that it is used for.
import { summarizeDraws } from "../estimate/posterior-summary.ts";
import type { Fit } from "../estimate/types.ts";
import type { Series } from "../io/types.ts";
import { mirrored } from "../model/model.ts";
import { isBook } from "./book.ts";

/** A saved fit as it applies to some positions, with what its user should know. */
export interface AppliedFit extends Pick<Fit, "model" | "calibration" | "posterior"> {
  readonly notes: string[];
  readonly warnings: string[];
}

const LONG = [1];
/** Amounts drift with prices. A book is the same while they have moved by less than this share of its gross value. */
const DRIFT = 0.1;

function weightsOf(series: Series | undefined): number[] {
  return series && isBook(series) ? series.positions.map(({ amount }) => amount / series.gross) : LONG;
}

function areAlike(own: readonly number[], other: readonly number[], sign: number): boolean {
  return (
    own.length === other.length && own.reduce((gap, value, k) => gap + Math.abs(value - sign * other[k]), 0) < DRIFT
  );
}

/** An older release would take a book's fit for that of a long position, so it gets the newer version. */
export function fitOfBook(fit: Fit, series: Series | undefined): Fit {
  const weights = weightsOf(series);
  return areAlike(weights, LONG, 1) ? fit : { preset: "paper", calibration: 0, ...fit, version: 2, weights };
}

/** A series that is no book counts as one long position. */
export function appliedTo(
  { model, calibration, posterior, weights = LONG }: Fit,
  series: Series | undefined,
): AppliedFit {
  const own = weightsOf(series);
  if (areAlike(weights, own, -1)) {
    const draws = posterior?.draws.map((draw) => ({ ...draw, model: mirrored(draw.model) }));
    return {
      model: mirrored(model),
      calibration,
      posterior: posterior && draws && { ...posterior, ...summarizeDraws(draws), draws },
      notes: ["The saved fit is of the opposite position, so the signs of its leverages, skew and mean are reversed."],
      warnings: [],
    };
  }
  const other = "The saved fit is of other positions than these, so its figures may be far off. Fit these anew.";
  return { model, calibration, posterior, notes: [], warnings: areAlike(weights, own, 1) ? [] : [other] };
}
