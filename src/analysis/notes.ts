// What an analysis did or left out that is no trouble, but that its user should know.
import type { SvModel } from "../model/model.ts";
import type { KnownSeries } from "./analysis.ts";
import type { Plan } from "./plan.ts";

/** The memory of the running size of the returns, and of their running direction. */
const SIZE_DECAY = 0.94;
const DIRECTION_DECAY = 0.9;
/** No one return may count for more than this many running sizes. */
const LARGEST = 4;
/** The statistic is about standard normal if there is no leverage. */
const PLAIN_TO_SEE = 3.5;

/** A score test that recent falls, or recent rises, foretell large returns. It needs no model, and no fit. */
function leverageStatistic(returns: readonly number[]): number {
  const observed = returns.filter((y) => !Number.isNaN(y));
  const mean = observed.reduce((total, y) => total + y / observed.length, 0);
  let size = observed.reduce((total, y) => total + Math.abs(y - mean) / observed.length, 0);
  const zs = observed.map((y) => {
    const z = Math.max(-LARGEST, Math.min(LARGEST, (y - mean) / size || 0));
    size = SIZE_DECAY * size + (1 - SIZE_DECAY) * Math.abs(y - mean);
    return z;
  });
  const meanZ = zs.reduce((total, z) => total + z / zs.length, 0);
  const meanSize = zs.reduce((total, z) => total + Math.abs(z) / zs.length, 0);
  let direction = 0;
  let score = 0;
  let information = 0;
  for (const z of zs) {
    const term = (Math.abs(z) - meanSize) * direction;
    score += term;
    information += term * term;
    direction = DIRECTION_DECAY * direction + z - meanZ;
  }
  return score / Math.sqrt(information);
}

/** Without a plan, the model comes from a saved state. */
export function notesOn(series: KnownSeries, model: SvModel, plan?: Plan): string[] {
  const notes = [...(series.notes ?? []), ...(plan?.remarks?.notes ?? [])];
  const isMissed = model.realizedScale === undefined && plan?.fits && plan.request.free.includes("realizedScale");
  if (series.realizedNote && isMissed) notes.push(`${series.realizedNote} The fit takes the returns alone.`);
  else if (series.realizedNote && model.realizedScale !== undefined) notes.push(series.realizedNote);
  const statistic = plan?.overlooksLeverage ? leverageStatistic(series.returns) : 0;
  if (Math.abs(statistic) > PLAIN_TO_SEE) {
    notes.push(
      `In this series ${statistic < 0 ? "falls" : "rises"} plainly raise the volatility, and this model leaves that out. --preset auto takes it in, and forecasts better.`,
    );
  }
  return notes;
}
