// What the data have taught about each parameter: its posterior beside its prior.
import * as Plot from "@observablehq/plot";
import { checkInstance } from "../checks.ts";
import { priorDensity } from "../estimate/posterior-summary.ts";
import type { Fit, Posterior } from "../estimate/types.ts";
import { PARAMETER_NAMES, PARAMETERS, type ParameterName } from "../model/parameters.ts";
import { weightedQuantiles } from "../weighted.ts";
import { evenlySpaced } from "./density.ts";
import { COLOURS, DASHES, drawFigure, type Panel } from "./figure.ts";
import { checkPlotOptions, type PlotOptions, withUnit } from "./options.ts";

const POINTS = 200;
const PANEL_HEIGHT = 150;

interface Bar {
  readonly from: number;
  readonly to: number;
  readonly density: number;
}

/** The weighted histogram. A whole number gets a bar for each value that it may take. */
function barsOf({ draws, effectiveSampleSize }: Posterior, name: ParameterName): Bar[] {
  const values = draws.map(({ model }) => model[name] as number);
  const weights = draws.map(({ weight }) => weight);
  const [low, high] = weightedQuantiles(values, weights, [0.002, 0.998]);
  const isWhole = PARAMETERS[name].whole !== undefined;
  const count = isWhole ? Math.round((high - low) / 2) + 1 : Math.ceil(2.5 * Math.cbrt(effectiveSampleSize));
  const width = isWhole ? 2 : (high - low) / count || Math.abs(low) / 100;
  const first = isWhole ? low - 1 : low;
  const masses = new Array<number>(count).fill(0);
  for (const [j, value] of values.entries())
    if (value >= low && value <= high) masses[Math.min(count - 1, Math.floor((value - first) / width))] += weights[j];
  return masses.map((mass, k) => ({ from: first + k * width, to: first + (k + 1) * width, density: mass / width }));
}

function panelOf(posterior: Posterior, name: ParameterName, options: PlotOptions): Panel {
  const { accepts, whole, hasUnit } = PARAMETERS[name];
  const bars = barsOf(posterior, name);
  const [from, to] = [bars[0].from, bars[bars.length - 1].to];
  const margin = (to - from) / 2;
  const points = evenlySpaced(from - margin, to + margin, POINTS).filter((x) => (whole ? x >= 3 : accepts(x)));
  return {
    height: PANEL_HEIGHT,
    x: { label: hasUnit ? withUnit(name, options) : name },
    y: { axis: null, grid: false },
    marks: [
      Plot.rectY(bars, { x1: "from", x2: "to", y: "density", fill: COLOURS.model, inset: 0.5 }),
      Plot.line(points, {
        x: Plot.identity,
        y: priorDensity(posterior, name),
        stroke: COLOURS.alarm,
        strokeWidth: 2,
        strokeDasharray: DASHES,
      }),
      Plot.ruleY([0]),
    ],
  };
}

/**
 * Each fitted parameter's posterior density beside its prior's. Where the two are alike, the data have said little.
 *
 * @param fit A fit that was made with the option `draws`.
 * @param options The layout.
 * @returns The text of an SVG image.
 * @throws {RangeError} If an option has no allowed value.
 * @throws {TypeError} If the fit has no posterior, or an option is unknown.
 */
export function plotPosterior(fit: Pick<Fit, "posterior">, options: PlotOptions = {}): string {
  checkPlotOptions(options);
  const isOne = (value: unknown): value is Posterior => Array.isArray((value as Posterior | undefined)?.draws);
  const posterior = checkInstance("the fit's posterior", fit?.posterior, isOne, "that of a fit with draws");
  const varied = PARAMETER_NAMES.filter((name) => (posterior.standardDeviation[name] ?? 0) > 0);
  return drawFigure(
    {
      title: "The parameters, before the data and after",
      legend: [
        { label: "Posterior density", colour: COLOURS.model, shape: "area" },
        { label: "Prior density", colour: COLOURS.alarm, shape: "dashed" },
      ],
      panels: varied.map((name) => panelOf(posterior, name, options)),
    },
    options,
  );
}
