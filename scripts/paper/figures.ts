// The paper's five figures: two about a series fitted by moments, and three about a simulated one.
import { filter } from "ratvol";
import { fitMoments } from "ratvol/estimate";
import { diagnose } from "ratvol/forecast";
import {
  type PlotOptions,
  plotAbsReturns,
  plotAutocorrelations,
  plotDensities,
  plotSimulation,
  plotTruncation,
} from "ratvol/plot";
import { type RationalDensity, studentT } from "ratvol/rational";
import type { ReportSeries } from "ratvol/report";
import { simulate } from "ratvol/simulate";
import { rounded } from "../../src/format.ts";

export interface PaperFigure {
  readonly caption: string;
  draw(options: PlotOptions): string;
}

const LAGS = 25;
const SIMULATED = { a: 0.9, sigma: 1.5, psi: 2 };
const STEPS = 100;
const TOLERANCE = 0.02;

export function seriesFigures({ returns, dates, unit }: ReportSeries): PaperFigure[] {
  const { model, warnings } = fitMoments(returns, { lags: LAGS, dofU: 3 });
  const diagnostics = diagnose(model, returns, { lags: LAGS });
  const filtered = filter(model, returns);
  const estimates = (["a", "sigma", "psi"] as const).map((name) => `${name} ${rounded(model[name], 3)}`).join(", ");
  return [
    {
      caption: [`The method of moments with ${LAGS} lags gives ${estimates}.`, ...warnings].join(" "),
      draw: (options) => plotAutocorrelations(diagnostics, options),
    },
    {
      caption: ["The filter's forecasts at those estimates.", ...filtered.warnings].join(" "),
      draw: (options) => plotAbsReturns(returns, filtered, { ...options, dates, unit }),
    },
  ];
}

export function simulationFigures(seed: number): PaperFigure[] {
  // The fourth figure is about the state after the last return.
  const { states: allStates } = simulate(SIMULATED, { length: STEPS + 1, seed });
  const path = simulate(SIMULATED, { length: STEPS, seed });
  const filtered = filter(SIMULATED, path.returns, { densities: true, tolerance: TOLERANCE });
  const full = (filtered.rows[STEPS - 1].filtered as RationalDensity).scale(SIMULATED.a).convolve(studentT(9));
  const truncated = full.truncate({ tolerance: TOLERANCE });
  const gap = Math.abs(truncated.density.mean - full.mean).toExponential(0);
  return [
    {
      caption: `${STEPS} returns with a ${SIMULATED.a}, sigma ${SIMULATED.sigma} and psi ${SIMULATED.psi}, from seed ${seed}.`,
      draw: (options) => plotSimulation(SIMULATED, path, options),
    },
    {
      caption: `The state after the last return. The two means differ by ${gap}. On the paper's own path the orders are 85 and 9.`,
      draw: (options) => plotTruncation(full, truncated, { ...options, state: allStates[STEPS] }),
    },
    {
      caption: "The same path's densities.",
      draw: (options) => plotDensities(filtered, { ...options, states: path.states }),
    },
  ];
}
