// One density of the state: beside another, or beside its truncation.
import * as Plot from "@observablehq/plot";
import { checkFinite, checkInstance } from "../checks.ts";
import { brief } from "../format.ts";
import type { Density } from "../rational/density.ts";
import { checkDensity, type RationalDensity, type TruncatedDensity } from "../rational/rational-density.ts";
import { COLOURS, DASHES, drawFigure, type Key } from "./figure.ts";
import { checkPlotOptions, type PlotOptions } from "./options.ts";

/** The options of `plotDensity` and `plotTruncation`. */
export interface DensityPlotOptions extends PlotOptions {
  /** The true state, where a simulation knows it. */
  readonly state?: number | undefined;
}

const POINTS = 300;
const TAIL = 1e-3;

function checkAnyDensity(name: string, value: unknown): Density {
  const isOne = (item: unknown): item is Density => typeof (item as Density | undefined)?.quantile === "function";
  return checkInstance(name, value, isOne, "a density");
}

export function evenlySpaced(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, k) => from + ((to - from) * k) / (count - 1));
}

/** The range of a density without its far tails. Heavy tails are cut four interquartile ranges beyond the quartiles. */
export function bodyOf(density: Density): [number, number] {
  const [low, first, third, high] = [TAIL, 0.25, 0.75, 1 - TAIL].map((p) => density.quantile(p));
  return [Math.max(low, first - 4 * (third - first)), Math.min(high, third + 4 * (third - first))];
}

function pointsOver(densities: readonly Density[], { state }: DensityPlotOptions): number[] {
  const ends = [...densities.flatMap(bodyOf), ...(state === undefined ? [] : [checkFinite("state", state)])];
  const [from, to] = [Math.min(...ends), Math.max(...ends)];
  return evenlySpaced(from - (to - from) / 10, to + (to - from) / 10, POINTS);
}

function curve(points: readonly number[], f: (x: number) => number, style: Plot.LineOptions): Plot.Markish {
  return Plot.line(points, { x: Plot.identity, y: f, strokeWidth: 2, ...style });
}

/** Rules at the mean and at the true state, where there are such. */
function landmarks({ mean }: Density, { state }: DensityPlotOptions): { keys: Key[]; marks: Plot.Markish } {
  const all = [
    { at: mean, label: "Mean", shape: "dashed", strokeDasharray: DASHES },
    { at: state ?? Number.NaN, label: "True state", shape: "line", strokeDasharray: undefined },
  ] as const;
  const known = all.filter(({ at }) => Number.isFinite(at));
  return {
    keys: known.map(({ label, shape }) => ({ label, shape, colour: COLOURS.ink })),
    marks: [Plot.ruleY([0]), known.map(({ at, strokeDasharray }) => Plot.ruleX([at], { strokeDasharray }))],
  };
}

/**
 * One step's densities, from an online filter or from a row of `filter` with the option `densities`.
 *
 * @param step The filtered density of the state at a return, and the predicted one for the next.
 * @param options The layout, and the true state.
 * @returns The text of an SVG image.
 * @throws {RangeError} If the state is not finite, or an option has no allowed value.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 */
export function plotDensity(
  step: { readonly filtered?: Density; readonly predicted?: Density },
  options: DensityPlotOptions = {},
): string {
  checkPlotOptions(options, ["state"]);
  const filtered = checkAnyDensity("the step's filtered", step?.filtered);
  const predicted = checkAnyDensity("the step's predicted", step.predicted);
  const points = pointsOver([filtered, predicted], options);
  const { keys, marks } = landmarks(filtered, options);
  return drawFigure(
    {
      title: "The state's density",
      legend: [
        { label: "Filtered, at this return", colour: COLOURS.model, shape: "line" },
        ...keys,
        { label: "Predicted, for the next", colour: COLOURS.alarm, shape: "line" },
      ],
      panels: [
        {
          x: { label: "State" },
          y: { label: "Density", nice: true },
          marks: [
            curve(points, (x) => predicted.pdf(x), { stroke: COLOURS.alarm }),
            curve(points, (x) => filtered.pdf(x), { stroke: COLOURS.model }),
            marks,
          ],
        },
      ],
    },
    options,
  );
}

/**
 * The paper's fourth figure: a density beside the result of its `truncate`, with the relative error and its bound.
 *
 * @param full The density before truncation.
 * @param truncated The result of its `truncate`, whose `errorBound` is relative.
 * @param options The layout, and the true state.
 * @returns The text of an SVG image.
 * @throws {RangeError} If the bound or the state is not finite, or an option has no allowed value.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 */
export function plotTruncation(
  full: RationalDensity,
  truncated: Pick<TruncatedDensity, "density" | "errorBound">,
  options: DensityPlotOptions = {},
): string {
  checkPlotOptions(options, ["state"]);
  checkDensity("the full density", full);
  const reduced = checkDensity("the truncation's density", truncated?.density);
  const bound = 100 * checkFinite("the truncation's errorBound", truncated.errorBound);
  const points = pointsOver([full], options);
  const [from, to] = [points[0], points[POINTS - 1]];
  const { keys, marks } = landmarks(full, options);
  return drawFigure(
    {
      title: "A density and its truncation",
      legend: [
        { label: `Full order ${full.order}`, colour: COLOURS.band, shape: "area" },
        { label: `Truncated to ${reduced.order}`, colour: COLOURS.model, shape: "line" },
        ...keys,
        { label: `Error bound, ${brief(bound)}%`, colour: COLOURS.alarm, shape: "dashed" },
      ],
      panels: [
        {
          x: { label: "State" },
          y: { label: "Density", nice: true },
          marks: [
            Plot.areaY(points, { x: Plot.identity, y: (x) => full.pdf(x), fill: COLOURS.band }),
            curve(points, (x) => reduced.pdf(x), { stroke: COLOURS.model }),
            marks,
          ],
        },
        {
          height: 190,
          x: { label: "State, far into the tails" },
          y: { label: "Relative error of the truncation (%)", nice: true, ticks: 4 },
          marks: [
            Plot.ruleY([-bound, bound], { stroke: COLOURS.alarm, strokeDasharray: DASHES }),
            // The error is largest where the density is too small to see.
            curve(
              evenlySpaced(from - 2 * (to - from), to + 2 * (to - from), 2 * POINTS),
              (x) => 100 * Math.expm1(reduced.logPdf(x) - full.logPdf(x)),
              { stroke: COLOURS.model },
            ),
          ],
        },
      ],
    },
    options,
  );
}
