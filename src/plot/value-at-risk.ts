import { counted, percentOf } from "../format.ts";
import { checkLevel } from "../model/return-distribution.ts";
import { dots, type Point } from "./dots.ts";
import { COLOURS, drawFigure } from "./figure.ts";
import { checkPlotOptions, checkValues, type SeriesPlotOptions, withUnit } from "./options.ts";
import { scaleAround } from "./outliers.ts";
import { Timeline } from "./timeline.ts";

/** The options of `plotValueAtRisk`. */
export interface ValueAtRiskPlotOptions extends SeriesPlotOptions {
  /** The level of the value at risk, for the title and the expected number of violations. */
  readonly level?: number | undefined;
}

/**
 * The returns, the value at risk that was forecast for each as a positive loss, and the losses beyond it.
 *
 * @param returns The returns, oldest first. NaN is a missing one.
 * @param valuesAtRisk The limit for each return, as a positive loss in the returns' unit.
 * @param options The layout, and the level of the limits.
 * @returns The text of an SVG image.
 * @throws {RangeError} If the two lists are empty or differ in length, or an option has no allowed value.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 * @example
 * ```js
 * import { plotValueAtRisk } from "ratvol/plot";
 *
 * console.log(plotValueAtRisk([0.5, -3.2, 2.1], [2.5, 2.4, 3.6], { level: 0.01, unit: "%" }).length);
 * ```
 */
export function plotValueAtRisk(
  returns: ArrayLike<number>,
  valuesAtRisk: ArrayLike<number>,
  options: ValueAtRiskPlotOptions = {},
): string {
  checkPlotOptions(options, ["clip", "level"]);
  const values = checkValues("returns", returns);
  const limits = checkValues("valuesAtRisk", valuesAtRisk, values.length).map((loss) => -loss);
  const time = new Timeline(values.length, options);
  const violations = values.flatMap((y, t): Point[] => (y < limits[t] ? [[time.times[t], y]] : []));
  const level = options.level === undefined ? undefined : checkLevel(options.level);
  const tested = values.filter((y, t) => !Number.isNaN(y + limits[t])).length;
  const expected = level === undefined ? "" : `, ${(level * tested).toFixed(1)} expected`;
  const { scale, note } = scaleAround(values, limits, options);
  return drawFigure(
    {
      title: level === undefined ? "Value at risk" : `${percentOf(level)} value at risk`,
      legend: [
        { label: "Return", colour: COLOURS.data, shape: "line" },
        { label: "Value at risk", colour: COLOURS.model, shape: "line" },
        { label: counted(violations.length, "violation") + expected, colour: COLOURS.alarm, shape: "dot" },
      ],
      note,
      panels: [
        {
          x: time.scale,
          y: { ...scale, label: withUnit("Return", options), inset: 4 },
          marks: [
            time.spikes(values, COLOURS.data),
            time.line(limits, { stroke: COLOURS.model }),
            dots(violations, COLOURS.alarm),
          ],
        },
      ],
    },
    options,
  );
}
