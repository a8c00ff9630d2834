import * as Plot from "@observablehq/plot";
import type { Trace } from "../filter/recursion.ts";
import { runFilter } from "../filter/run.ts";
import { VolatilityFilter } from "../filter/volatility-filter.ts";
import type { Observation } from "../model/observation.ts";
import { checkVolatilityModel, type VolatilityModel } from "../model/rational-model.ts";
import { runToEnd } from "../pausing.ts";
import type { Simulation } from "../simulate/index.ts";
import { COLOURS, DASHES, drawFigure } from "./figure.ts";
import { checkPlotOptions, checkValues, type PlotOptions, withUnit } from "./options.ts";
import { Timeline } from "./timeline.ts";

/**
 * The paper's third figure: a simulated path, with E|Y| given the true state and as the filter forecasts it.
 *
 * @param model The model that was simulated.
 * @param simulation The result of `simulate`.
 * @param options The layout.
 * @returns The text of an SVG image.
 * @throws {RangeError} If the model is not valid, the path is empty, or an option has no allowed value.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 */
export function plotSimulation(
  model: VolatilityModel,
  simulation: Pick<Simulation, "returns" | "volatilities" | "realized">,
  options: PlotOptions = {},
): string {
  checkPlotOptions(options);
  const filter = new VolatilityFilter(checkVolatilityModel(model), {});
  const returns = checkValues("the simulation's returns", simulation?.returns);
  const volatilities = checkValues("the simulation's volatilities", simulation.volatilities, returns.length);
  const steps = runToEnd(
    runFilter(filter, { returns, realized: simulation.realized }, (row) => ({
      row,
      observation: (filter.trace as Trace<Observation>).observation,
    })),
  );
  const centres = steps.map(({ observation }) => observation.centre);
  const noises = returns.map((y, t) => (y - centres[t]) / volatilities[t]);
  const truth = steps.map(({ observation }, t) => volatilities[t] * observation.noise.density.absMoment(1));
  const forecasts = steps.map(({ row }) => row.expectedAbsReturn);
  const around = (sizes: number[]): number[][] =>
    [-1, 1].map((sign) => sizes.map((size, t) => centres[t] + sign * size));
  const [lower, upper] = around(truth);
  const time = new Timeline(returns.length, options);
  return drawFigure(
    {
      title: "A simulated path",
      legend: [
        { label: "Return Y", colour: COLOURS.second, shape: "line" },
        { label: "± E|Y| given the true state", colour: COLOURS.band, shape: "area" },
        { label: "± E|Y| given the past", colour: COLOURS.ink, shape: "dashed" },
        { label: "Noise U", colour: COLOURS.model, shape: "line" },
      ],
      panels: [
        {
          x: time.scale,
          y: { label: withUnit("Return", options) },
          marks: [
            time.band(lower, upper, COLOURS.band),
            time.line(returns, { stroke: COLOURS.second }),
            around(forecasts).map((edge) => time.line(edge, { stroke: COLOURS.ink, strokeDasharray: DASHES })),
          ],
        },
        {
          height: 150,
          x: time.scale,
          y: { label: "Noise" },
          marks: [Plot.ruleY([0], { stroke: COLOURS.data }), time.line(noises, { stroke: COLOURS.model })],
        },
      ],
    },
    options,
  );
}
