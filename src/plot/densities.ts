import * as Plot from "@observablehq/plot";
import type { StateStep } from "../filter/types.ts";
import type { Density } from "../rational/density.ts";
import { bodyOf, evenlySpaced } from "./density.ts";
import { COLOURS, drawFigure, finite, frameWidth, type Key } from "./figure.ts";
import { checkPlotOptions, checkValues, type PlotOptions, rowsOf } from "./options.ts";
import { Timeline } from "./timeline.ts";

/** The options of `plotDensities`. */
export interface DensitiesPlotOptions extends PlotOptions {
  /** The true state at each return, where a simulation knows it. */
  readonly states?: ArrayLike<number> | undefined;
}

const COLUMN_PIXELS = 4;
const ROWS = 56;
/** The most densities that are averaged in a column, and that set the range of the states. */
const SAMPLES = { column: 2, range: 24 };
/** The heat map's colours. Each starts at its share of the peak density. */
const SHADES = [
  { share: 0.01, colour: "#fff6d6" },
  { share: 0.1, colour: "#fee29a" },
  { share: 0.25, colour: "#fdbf6b" },
  { share: 0.45, colour: "#f98f4c" },
  { share: 0.7, colour: "#e5533a" },
];

function someOf<Item>(items: readonly Item[], most: number): Item[] {
  return items.length <= most ? [...items] : evenlySpaced(0, items.length - 1, most).map((k) => items[Math.round(k)]);
}

function meanOf(column: readonly Density[]): number {
  return finite(column.reduce((total, density) => total + density.mean, 0) / column.length);
}

/** The densities of each of `count` equal stretches of time. A stretch without a return keeps the last one. */
function stretches(densities: readonly Density[], times: readonly number[], count: number): Density[][] {
  const edges = evenlySpaced(times[0], times[times.length - 1], count + 1).map((edge) =>
    times.findLastIndex((time) => time <= edge),
  );
  return edges
    .slice(1)
    .map((last, k) => someOf(densities.slice(Math.min(edges[k] + 1, last), last + 1), SAMPLES.column));
}

/**
 * The paper's fifth figure: the density of the next state after each return, as a heat map.
 *
 * @param result The result of `filter` with the option `densities`.
 * @param options The layout, and the true states.
 * @returns The text of an SVG image.
 * @throws {RangeError} If there are fewer than 2 rows, or an option has no allowed value.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 */
export function plotDensities(
  result: { readonly rows: readonly Pick<StateStep, "predicted">[] },
  options: DensitiesPlotOptions = {},
): string {
  checkPlotOptions(options, ["states"]);
  const rows = rowsOf(result, "predicted", "filter with the option densities");
  if (rows.length < 2) throw new RangeError("a heat map needs at least 2 returns, but there is 1");
  const densities = rows.map((row) => row.predicted as Density);
  // Each density is about the state one return later.
  const states = options.states && [...checkValues("states", options.states, rows.length).slice(1), Number.NaN];
  const means = densities.map((density) => density.mean);
  const time = new Timeline(rows.length, options);

  const byMean = densities.toSorted((p, q) => p.mean - q.mean);
  const ends = [...someOf(byMean, SAMPLES.range).flatMap(bodyOf), ...(states?.filter(Number.isFinite) ?? [])];
  const [y1, y2] = [ends.reduce((a, b) => Math.min(a, b)), ends.reduce((a, b) => Math.max(a, b))];
  const columns = stretches(densities, time.times, Math.round(frameWidth(options) / COLUMN_PIXELS));
  const half = (y2 - y1) / ROWS / 2;
  const heat = evenlySpaced(y1 + half, y2 - half, ROWS).flatMap((x) =>
    columns.map((column) => column.reduce((total, density) => total + density.pdf(x), 0) / column.length),
  );
  // The peak is not the very highest value, or one sharp density would leave all the others pale.
  const peak = heat.toSorted((a, b) => b - a)[columns.length >> 3] || 1;
  const thresholds = SHADES.map(({ share }) => Number((share * peak).toPrecision(2)));
  const legend: Key[] = SHADES.map(({ colour }, k) => ({
    label: `${k === 0 ? "Density " : ""}≥ ${thresholds[k]}`,
    colour,
    shape: "area",
  }));
  legend.push({ label: "Mean", colour: COLOURS.model, shape: "line" });
  if (states) legend.push({ label: "True state", colour: COLOURS.ink, shape: "line" });
  const box = { x1: time.times[0], x2: time.times[rows.length - 1], y1, y2, width: columns.length, height: ROWS };
  const centres = columns.map((_, k) => box.x1 + ((k + 0.5) * (box.x2 - box.x1)) / columns.length);
  return drawFigure(
    {
      title: "The next state's density over time",
      legend,
      panels: [
        {
          height: 320,
          x: time.scale,
          y: { label: "State", domain: [y1, y2], grid: false },
          color: { type: "ordinal", domain: thresholds, range: SHADES.map(({ colour }) => colour) },
          marks: [
            Plot.contour(heat, { ...box, thresholds, fill: Plot.identity }),
            // Every swing of a long series' mean would paint over the map.
            time.isCrowded
              ? Plot.lineY(columns.map(meanOf), { x: centres, stroke: COLOURS.model, strokeWidth: 1 })
              : time.line(means, { stroke: COLOURS.model }),
            states && time.line(states, { stroke: COLOURS.ink }),
          ],
        },
      ],
    },
    options,
  );
}
