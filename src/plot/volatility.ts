import * as Plot from "@observablehq/plot";
import { checkProbability } from "../checks.ts";
import type { FilterStep } from "../filter/types.ts";
import { percentOf } from "../format.ts";
import { COLOURS, drawFigure, type Key } from "./figure.ts";
import { checkPlotOptions, rowsOf, type SeriesPlotOptions, withUnit } from "./options.ts";
import { scaleAround } from "./outliers.ts";
import { Timeline } from "./timeline.ts";

export interface VolatilityPlotOptions extends SeriesPlotOptions {
  /** The probability of the rows' band, for the legend. */
  readonly band?: number;
}

export type VolatilityRow = Pick<FilterStep, "volatility" | "volatilityLower" | "volatilityUpper">;

/** The volatility over time from `filter` or `smooth`, with its band if the rows have one. */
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
          y: { ...scale, label: withUnit("Volatility per period", options) },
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
