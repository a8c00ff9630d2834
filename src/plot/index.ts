/**
 * Figures. Each function gives the text of an SVG image.
 *
 * @module ratvol/plot
 */
export { type AbsReturnsPlotOptions, plotAbsReturns } from "./abs-returns.ts";
export { plotAutocorrelations } from "./autocorrelations.ts";
export { type DensitiesPlotOptions, plotDensities } from "./densities.ts";
export { type DensityPlotOptions, plotDensity, plotTruncation } from "./density.ts";
export { type ForecastPlotOptions, plotForecast } from "./forecast.ts";
export type { PlotOptions, SeriesPlotOptions } from "./options.ts";
export { plotPosterior } from "./posterior.ts";
export { plotResiduals } from "./residuals.ts";
export { plotSimulation } from "./simulation.ts";
export { plotValueAtRisk, type ValueAtRiskPlotOptions } from "./value-at-risk.ts";
export { plotVolatility, type VolatilityPlotOptions } from "./volatility.ts";
