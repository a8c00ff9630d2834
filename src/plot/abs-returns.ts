import * as Plot from "@observablehq/plot";
import { checkFinite } from "../checks.ts";
import type { FilterStep } from "../filter/types.ts";
import { COLOURS, drawFigure } from "./figure.ts";
import { checkPlotOptions, checkValues, rowsOf, type SeriesPlotOptions, withUnit } from "./options.ts";
import { scaleAround } from "./outliers.ts";
import { Timeline } from "./timeline.ts";

export interface AbsReturnsPlotOptions extends SeriesPlotOptions {
  /** The model's mean, which the forecasts leave out. Default 0. */
  readonly mean?: number;
}

/** The paper's second figure: the absolute returns, and the filter's forecast of each. */
export function plotAbsReturns(
  returns: ArrayLike<number>,
  result: { readonly rows: readonly Pick<FilterStep, "expectedAbsReturn">[] },
  options: AbsReturnsPlotOptions = {},
): string {
  checkPlotOptions(options, ["clip", "mean"]);
  const mean = checkFinite("mean", options.mean ?? 0);
  const forecasts = rowsOf(result, "expectedAbsReturn", "filter").map((row) => row.expectedAbsReturn);
  const sizes = checkValues("returns", returns, forecasts.length).map((y) => Math.abs(y - mean));
  const time = new Timeline(sizes.length, options);
  const label = forecasts.some(Number.isFinite) ? "Forecast, one period before" : "The model has no such forecast";
  const { scale, note } = scaleAround(sizes, forecasts, options);
  return drawFigure(
    {
      title: "Absolute returns and their forecasts",
      legend: [
        {
          label: time.isCrowded ? "Largest absolute return nearby" : "Absolute return",
          colour: COLOURS.data,
          shape: "line",
        },
        { label, colour: COLOURS.model, shape: "line" },
      ],
      note,
      panels: [
        {
          x: time.scale,
          y: { ...scale, label: withUnit("Absolute return", options) },
          marks: [time.spikes(sizes, COLOURS.data), time.line(forecasts, { stroke: COLOURS.model }), Plot.ruleY([0])],
        },
      ],
    },
    options,
  );
}
