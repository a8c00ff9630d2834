// How far a filter's results are from the truth.
import { filter } from "ratvol";
import type { Case } from "./series.ts";

export interface Step {
  readonly logDensity: number;
  readonly volatility: number;
}

/** Root mean squares over the steps: of the error in logDensity, and of the relative error in the volatility. */
export type Errors = Step;

/** The finest grid. The rows of the finest pole-zero filter, which shares no arithmetic with it, show how good it is. */
export function truthOf({ model, returns }: Case): Step[] {
  return filter(model, returns, { engine: "grid", tolerance: 1e-4 }).rows;
}

/** Of one run or several, each of which may stop early. */
export function errorsOf(runs: readonly (readonly Step[])[], truth: readonly Step[]): Errors {
  const rootMeanSquare = (error: (found: Step, right: Step) => number): number => {
    const errors = runs.flatMap((rows) => rows.map((row, t) => error(row, truth[t])));
    return Math.sqrt(errors.reduce((total, value) => total + value ** 2, 0) / errors.length);
  };
  return {
    logDensity: rootMeanSquare((found, right) => found.logDensity - right.logDensity),
    volatility: rootMeanSquare((found, right) => found.volatility / right.volatility - 1),
  };
}

export function errorCells({ logDensity, volatility }: Errors): Record<string, string> {
  return { "Error in logDensity": logDensity.toExponential(0), "In volatility": volatility.toExponential(0) };
}
