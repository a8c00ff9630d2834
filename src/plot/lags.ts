// Values by lag.
import * as Plot from "@observablehq/plot";
import { finite, frameWidth, type Panel, wholeTick } from "./figure.ts";
import type { PlotOptions } from "./options.ts";

/** Each value with its lag, from lag 1 on. */
export function byLag(values: readonly number[]): [lag: number, value: number][] {
  return values.slice(1).map((value, k) => [k + 1, finite(value)]);
}

export function lagAxis(lags: number): Panel["x"] {
  return { label: "Lag", domain: [0, lags + 1], tickFormat: wholeTick };
}

export function lagBars(values: readonly number[], stroke: string, options: PlotOptions): Plot.Markish {
  const strokeWidth = Math.min(8, (0.6 * frameWidth(options)) / values.length);
  return Plot.ruleX(byLag(values), { x: "0", y: "1", stroke, strokeWidth });
}
