// From a forecast to the loss over its horizon.
import type { ForecastFigures, Risk } from "../forecast/types.ts";
import { counted } from "../format.ts";
import type { Book, BookLoss, Loss } from "./types.ts";

/** The loss of the summed return, where one unit of return is worth `scale`. */
export function lossOf({ sum, level, horizon, simulation, calibrationFactor }: ForecastFigures, scale: number): Loss {
  if (sum.valueAtRisk === null) {
    throw new RangeError(
      `too few of the ${counted(simulation?.paths ?? 0, "simulated path")} end beyond a level of ${level}; give more paths, or a higher level`,
    );
  }
  const scaled = ({ valueAtRisk, expectedShortfall }: Risk): Risk => ({
    valueAtRisk: scale * valueAtRisk,
    expectedShortfall: scale * expectedShortfall,
  });
  const standardErrors = sum.standardErrors && scaled(sum.standardErrors);
  return { ...scaled(sum as Risk), level, horizon, standardErrors, calibrationFactor };
}

export function bookLossOf(forecast: ForecastFigures, { gross, positions, commonDates }: Book): BookLoss {
  const loss = lossOf(forecast, gross / 100);
  return {
    ...loss,
    gross,
    commonDates,
    positions: positions.map(({ name, amount, share }) => ({ name, amount, contribution: share * loss.valueAtRisk })),
  };
}
