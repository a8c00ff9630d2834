import * as Plot from "@observablehq/plot";
import { periodOf } from "../dates.ts";
import type { ForecastFigures, ForecastStep } from "../forecast/types.ts";
import { percentOf } from "../format.ts";
import { remembered } from "../remembered.ts";
import { COLOURS, DASHES, drawFigure, finite, type Key, wholeTick } from "./figure.ts";
import { checkPlotOptions, checkValues, type PlotOptions, rowsOf, timesOf, withUnit } from "./options.ts";

/** The options of `plotForecast`. */
export interface ForecastPlotOptions extends PlotOptions {
  /** The returns before the forecast. The last of them are shown. */
  readonly returns?: ArrayLike<number> | undefined;
  /** The filtered volatilities before the forecast. The last of them are shown. */
  readonly volatilities?: ArrayLike<number> | undefined;
}

/** The central ranges of each return, the widest first. */
const FAN = [
  { probability: 0.98, colour: "#dcecf7" },
  { probability: 0.9, colour: COLOURS.band },
  { probability: 0.5, colour: "#7fb9de" },
];
/** A simulated step's quantiles are costly, and a fan is smooth. */
const MAX_STEPS = 30;
const PAST = { least: 20, most: 300, perStepAhead: 3 };

interface FanStep extends ForecastStep {
  readonly x: number;
  readonly ranges: readonly (readonly number[])[];
}

/** The steps to draw, which lie closer together at the start, where the fan bends.  */
function fanSteps(rows: readonly ForecastStep[]): FanStep[] {
  const spread = Array.from({ length: MAX_STEPS }, (_, k) =>
    Math.round((rows.length - 1) * (k / (MAX_STEPS - 1)) ** 2),
  );
  const steps = (rows.length <= MAX_STEPS ? rows : [...new Set(spread)].map((h) => rows[h])).map((row) => ({
    ...row,
    x: row.stepsAhead,
    ranges: FAN.map(({ probability }) =>
      [-1, 1].map((sign) => row.distribution.quantile((1 + sign * probability) / 2)),
    ),
  }));
  // Half a period more at each end gives a single step some width.
  return [{ ...steps[0], x: 0.5 }, ...steps, { ...steps[steps.length - 1], x: rows.length + 0.5 }];
}

/** A page draws one forecast at several widths. */
const fanOf = remembered(fanSteps);

/**
 * The forecast fan: the volatility with its band, and the central ranges of each return.
 *
 * @param forecast The result of `forecast`.
 * @param options The layout, and the past returns and volatilities in the forecast's unit.
 * @returns The text of an SVG image.
 * @throws {RangeError} If the forecast has no rows, or an option has no allowed value.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 * @example
 * ```js
 * import { forecast } from "ratvol/forecast";
 * import { plotForecast } from "ratvol/plot";
 *
 * const returns = [0.5, -1.2, 2.1, -0.3];
 * const ahead = forecast({ a: 0.957, sigma: 0.309, psi: 0.921 }, returns, { horizon: 5, paths: 2000 });
 * console.log(plotForecast(ahead, { returns }).length);
 * ```
 */
export function plotForecast(
  forecast: Pick<ForecastFigures, "rows" | "band" | "level">,
  options: ForecastPlotOptions = {},
): string {
  checkPlotOptions(options, ["returns", "volatilities"]);
  const rows = rowsOf(forecast, "distribution", "forecast");
  const shown = Math.min(PAST.most, Math.max(PAST.least, PAST.perStepAhead * rows.length));
  const [returns, volatilities] = (["returns", "volatilities"] as const).map((name) =>
    (options[name] ? checkValues(name, options[name]).slice(-shown) : []).map((value, k, all) => [
      k + 1 - all.length,
      finite(value),
    ]),
  );
  const { dates } = options;
  if (dates) timesOf(dates, options.returns?.length ?? dates.length);
  const period = periodOf(dates);
  const fan = fanOf(rows);
  const x = {
    label: `${period[0].toUpperCase()}${period.slice(1)}s after ${dates?.at(-1) ?? "the data"}`,
    domain: [0.5 - Math.max(returns.length, volatilities.length), rows.length + 0.5],
    tickFormat: wholeTick,
  };
  const past: Key[] =
    returns.length + volatilities.length > 0 ? [{ label: "Past", colour: COLOURS.data, shape: "line" }] : [];
  const ranges = FAN.toReversed().map(
    ({ probability, colour }): Key => ({ label: `${percentOf(probability)} range`, colour, shape: "area" }),
  );
  return drawFigure(
    {
      title: "Forecast",
      legend: [
        ...past,
        { label: "Expected volatility", colour: COLOURS.model, shape: "line" },
        { label: `Its ${percentOf(forecast.band)} band`, colour: COLOURS.model, shape: "dashed" },
        ...ranges,
        { label: `${percentOf(forecast.level)} value at risk`, colour: COLOURS.alarm, shape: "line" },
      ],
      panels: [
        {
          height: 210,
          x,
          y: { label: withUnit(`Volatility per ${period}`, options), nice: true },
          marks: [
            Plot.line(volatilities, { stroke: COLOURS.data }),
            Plot.line(fan, { x: "x", y: (step) => finite(step.volatility), stroke: COLOURS.model }),
            ["volatilityLower", "volatilityUpper"].map((y) =>
              Plot.line(fan, { x: "x", y, stroke: COLOURS.model, strokeWidth: 1, strokeDasharray: DASHES }),
            ),
            Plot.ruleY([0]),
          ],
        },
        {
          height: 240,
          x,
          y: { label: withUnit(`Return in each ${period}`, options), nice: true },
          marks: [
            FAN.map(({ colour }, k) =>
              Plot.areaY(fan, {
                x: "x",
                y1: (step) => step.ranges[k][0],
                y2: (step) => step.ranges[k][1],
                fill: colour,
              }),
            ),
            Plot.ruleX(returns, { x: "0", y: "1", stroke: COLOURS.data, strokeWidth: 2 }),
            Plot.line(fan, { x: "x", y: (step) => -step.valueAtRisk, stroke: COLOURS.alarm }),
            Plot.ruleY([0]),
          ],
        },
      ],
    },
    options,
  );
}
