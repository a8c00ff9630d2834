import * as Plot from "@observablehq/plot";
import type { Diagnostics } from "../forecast/diagnose.ts";
import { COLOURS, drawFigure, type Key } from "./figure.ts";
import { byLag, lagAxis, lagBars } from "./lags.ts";
import { checkPlotOptions, checkValues, type PlotOptions } from "./options.ts";

/**
 * The paper's first figure: the autocorrelations of the absolute returns, in the sample and in the model.
 *
 * @param diagnostics The result of `diagnose`.
 * @param options The layout.
 * @returns The text of an SVG image.
 * @throws {RangeError} If there are no autocorrelations, or an option has no allowed value.
 * @throws {TypeError} If an argument has the wrong type, or an option is unknown.
 */
export function plotAutocorrelations(
  diagnostics: Pick<Diagnostics, "autocorrelations">,
  options: PlotOptions = {},
): string {
  checkPlotOptions(options);
  const sample = checkValues("the diagnostics' autocorrelations.sample", diagnostics?.autocorrelations?.sample);
  const { model, isSimulated } = diagnostics.autocorrelations;
  const ofModel: Key[] = model
    ? [{ label: isSimulated ? "Model, by simulation" : "Model", colour: COLOURS.model, shape: "line" }]
    : [];
  return drawFigure(
    {
      title: "Autocorrelation of the absolute returns",
      legend: [
        { label: model ? "Sample" : "Sample; the model has none", colour: COLOURS.data, shape: "area" },
        ...ofModel,
      ],
      panels: [
        {
          x: lagAxis(sample.length - 1),
          y: { label: "Autocorrelation", nice: true },
          marks: [
            lagBars(sample, COLOURS.data, options),
            model && Plot.line(byLag(model), { stroke: COLOURS.model, strokeWidth: 2 }),
            Plot.ruleY([0]),
          ],
        },
      ],
    },
    options,
  );
}
