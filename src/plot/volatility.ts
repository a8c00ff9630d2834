import * as Plot from "@observablehq/plot";
import { checkProbability } from "../checks.ts";
import { periodOf } from "../dates.ts";
import type { FilterStep } from "../filter/types.ts";
import { percentOf } from "../format.ts";
import { COLOURS, drawFigure, type Key } from "./figure.ts";
import { checkPlotOptions, rowsOf, type SeriesPlotOptions, withUnit } from "./options.ts";
import { scaleAround } from "./outliers.ts";
import { Timeline } from "./timeline.ts";

/** The options of `plotVolatility`. */
export interface VolatilityPlotOptions extends SeriesPlotOptions {
  /** The probability of the rows' band, for the legend. */
  readonly band?: number | undefined;
}

/** What the figure needs of a row of `filter` or `smooth`. */
export type VolatilityRow = Pick<FilterStep, "volatility" | "volatilityLower" | "volatilityUpper">;

/**
 * The volatility over time from `filter` or `smooth`, with its band if the rows have one.
 *
 * @param result The result of `filter` or `smooth`.
 * @param options The layout, and the probability of the rows' band.
 * @returns The text of an SVG image.
 * @throws {RangeError} If there are no rows, or an option has no allowed value.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 * @example
 * ```js
 * import { filter } from "ratvol";
 * import { plotVolatility } from "ratvol/plot";
 *
 * const result = filter({ a: 0.957, sigma: 0.309, psi: 0.921 }, [0.5, -1.2, 2.1, -0.3], { band: 0.9 });
 * console.log(plotVolatility(result, { band: 0.9, unit: "%" }).length);
 * ```
 */
export function plotVolatility(
  result: { readonly rows: readonly VolatilityRow[] },
  options: VolatilityPlotOptions = {},
): string {
  checkPlotOptions(options, ["clip", "band"]);
  const rows = rowsOf(result, "volatility", "filter or smooth");
  const [volatility, lower, upper] = (["volatility", "volatilityLower", "volatilityUpper"] as const).map((key) =>
    rows.map((row) => row[key] ?? Number.NaN),
  );
  const time = new Timeline(rows.length, options);
  const probability = options.band === undefined ? "Credible" : percentOf(checkProbability("band", options.band));
  const ofBand: Key[] =
    rows[0].volatilityLower === undefined
      ? []
      : [{ label: `${probability} band`, colour: COLOURS.band, shape: "area" }];
  const { scale, note } = scaleAround(volatility, upper, options);
  return drawFigure(
    {
      title: "Volatility",
      legend: [{ label: "Expected volatility", colour: COLOURS.model, shape: "line" }, ...ofBand],
      note,
      panels: [
        {
          x: time.scale,
          y: { ...scale, label: withUnit(`Volatility per ${periodOf(options.dates)}`, options) },
          marks: [
            ofBand.length > 0 ? time.band(lower, upper, COLOURS.band) : null,
            time.line(volatility, { stroke: COLOURS.model }),
            Plot.ruleY([0]),
          ],
        },
      ],
    },
    options,
  );
}
