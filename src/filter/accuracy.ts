// How large and how accurate a filter's densities were.
import { rounded } from "../format.ts";
import type { EngineName, StateStep } from "./types.ts";

/** Null if there were no steps. */
export function accuracyOf(steps: readonly StateStep[]): {
  meanOrder: number | null;
  largestErrorBound: number | null;
} {
  if (steps.length === 0) return { meanOrder: null, largestErrorBound: null };
  return {
    meanOrder: steps.reduce((total, step) => total + step.order, 0) / steps.length,
    largestErrorBound: steps.reduce((largest, step) => Math.max(largest, step.errorBound), 0),
  };
}

export function describeAccuracy(engine: EngineName, steps: readonly StateStep[]): string {
  const { meanOrder, largestErrorBound } = accuracyOf(steps);
  if (meanOrder === null || largestErrorBound === null) return "no new returns";
  if (engine === "grid") return `a grid of ${meanOrder.toFixed(0)} points on average`;
  return `mean order ${meanOrder.toFixed(1)}, largest error bound ${rounded(100 * largestErrorBound, 3)}%`;
}
