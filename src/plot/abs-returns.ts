import * as Plot from "@observablehq/plot";
import { checkFinite } from "../checks.ts";
import { periodOf } from "../dates.ts";
import type { FilterStep } from "../filter/types.ts";
import { COLOURS, drawFigure } from "./figure.ts";
import { checkPlotOptions, checkValues, rowsOf, type SeriesPlotOptions, withUnit } from "./options.ts";
import { scaleAround } from "./outliers.ts";
import { Timeline } from "./timeline.ts";

/** The options of `plotAbsReturns`. */
export interface AbsReturnsPlotOptions extends SeriesPlotOptions {
  /** The model's mean, which the forecasts leave out. Default 0. */
  readonly mean?: number | undefined;
  /** Each return's own centre, in place of the mean, for a model with `ar`. */
  readonly centres?: ArrayLike<number> | undefined;
}

/**
 * The paper's second figure: the absolute returns, and the filter's forecast of each.
 *
 * @param returns The returns, oldest first. NaN is a missing one.
 * @param result The result of `filter` on these returns.
 * @param options The layout, and the mean or the centres in the returns' unit.
 * @returns The text of an SVG image.
 * @throws {RangeError} If the returns and the rows differ in number, or an option has no allowed value.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 */
export function plotAbsReturns(
  returns: ArrayLike<number>,
  result: { readonly rows: readonly Pick<FilterStep, "expectedAbsReturn">[] },
  options: AbsReturnsPlotOptions = {},
): string {
  checkPlotOptions(options, ["clip", "mean", "centres"]);
  const mean = checkFinite("mean", options.mean ?? 0);
  const forecasts = rowsOf(result, "expectedAbsReturn", "filter").map((row) => row.expectedAbsReturn);
  const centres = options.centres && checkValues("centres", options.centres, forecasts.length);
  const sizes = checkValues("returns", returns, forecasts.length).map((y, t) => Math.abs(y - (centres?.[t] ?? mean)));
  const time = new Timeline(sizes.length, options);
  const label = forecasts.some(Number.isFinite)
    ? `Forecast, one ${periodOf(options.dates)} before`
    : "The model has no such forecast";
  const { scale, note } = scaleAround(sizes, forecasts, options);
  return drawFigure(
    {
      title: `Absolute returns${mean !== 0 || centres?.some(Boolean) ? ", about their centres," : ""} and their forecasts`,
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
