import * as Plot from "@observablehq/plot";
import type { Diagnostics } from "../forecast/diagnose.ts";
import { autocorrelationsOf, lowerNormalQuantile } from "../forecast/statistics.ts";
import { dots, type Point } from "./dots.ts";
import { COLOURS, DASHES, drawFigure, type Panel } from "./figure.ts";
import { lagAxis, lagBars } from "./lags.ts";
import { checkPlotOptions, type PlotOptions, rowsOf } from "./options.ts";

const BINS = 20;
/** Half the width of a 95% range, in standard errors. */
const RANGE = -lowerNormalQuantile(0.025);
const IDEAL = { stroke: COLOURS.ink, strokeDasharray: DASHES };

function chanceRange(centre: number, standardError: number, x1: number, x2: number): Plot.Markish {
  const [y1, y2] = [Math.max(centre - RANGE * standardError, centre > 0 ? 0 : -1), centre + RANGE * standardError];
  return Plot.rect([0], { x1, x2, y1, y2, fill: COLOURS.band });
}

function histogram(pits: readonly number[]): Panel {
  const heights = new Array<number>(BINS).fill(0);
  for (const pit of pits) heights[Math.min(BINS - 1, Math.floor(BINS * pit))] += BINS / pits.length;
  const edge = (share: number) => (_: number, k: number) => (k + share) / BINS;
  return {
    height: 190,
    x: { label: "The forecast's cdf at the return" },
    y: { label: "Density" },
    marks: [
      chanceRange(1, Math.sqrt((BINS - 1) / pits.length), 0, 1),
      Plot.rectY(heights, { x1: edge(0.2), x2: edge(0.8), y: Plot.identity, fill: COLOURS.model }),
      Plot.ruleY([1], IDEAL),
    ],
  };
}

function quantilePlot(residuals: readonly number[]): Panel {
  const points = residuals
    .toSorted((a, b) => a - b)
    .map((residual, k): Point => {
      const p = (k + 0.5) / residuals.length;
      return [p <= 0.5 ? lowerNormalQuantile(p) : -lowerNormalQuantile(1 - p), residual];
    });
  const diagonal = [points[0], points[points.length - 1]].map(([x]) => [x, x]);
  return {
    x: { label: "Normal quantile", inset: 6 },
    y: { label: "Residual", inset: 6 },
    marks: [dots(points, COLOURS.model), Plot.line(diagonal, IDEAL)],
  };
}

function clustering(residuals: readonly number[], lags: number, options: PlotOptions): Panel {
  const squares = residuals.map((residual) => residual ** 2);
  return {
    height: 190,
    x: lagAxis(lags),
    y: { label: "Autocorrelation of the squared residuals", nice: true },
    marks: [
      chanceRange(0, 1 / Math.sqrt(residuals.length), 0, lags + 1),
      lagBars(autocorrelationsOf(squares, lags), COLOURS.model, options),
      Plot.ruleY([0], IDEAL),
    ],
  };
}

/**
 * From `diagnose`: whether the forecasts have the right shape, the right tails, and all of the clustering.
 *
 * @param diagnostics The result of `diagnose`.
 * @param options The layout.
 * @returns The text of an SVG image.
 * @throws {RangeError} If there are no rows, or an option has no allowed value.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 */
export function plotResiduals(diagnostics: Pick<Diagnostics, "rows" | "lags">, options: PlotOptions = {}): string {
  checkPlotOptions(options);
  const rows = rowsOf(diagnostics, "residual", "diagnose");
  const residuals = rows.flatMap((row) => row.residual ?? []);
  return drawFigure(
    {
      title: "Residual checks",
      legend: [
        { label: "Observed", colour: COLOURS.model, shape: "area" },
        { label: "If the model is right", colour: COLOURS.ink, shape: "dashed" },
        { label: "95% range of chance", colour: COLOURS.band, shape: "area" },
      ],
      panels: [
        histogram(rows.flatMap((row) => row.pit ?? [])),
        quantilePlot(residuals),
        clustering(residuals, diagnostics.lags, options),
      ],
    },
    options,
  );
}
