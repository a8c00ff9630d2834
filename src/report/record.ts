// The report's record out of sample: the same kind of model, fitted anew to the past alone, beside the baselines.
import type { KnownSeries } from "../analysis/analysis.ts";
import { type AnalysisOptions, optionsOfFit, type Plan } from "../analysis/plan.ts";
import { backtesting } from "../backtest/backtest.ts";
import type { Backtest } from "../backtest/types.ts";
import type { Fit } from "../estimate/types.ts";
import { counted } from "../format.ts";
import { PARAMETER_NAMES, PARAMETERS, type ParameterName } from "../model/parameters.ts";
import type { Pausing } from "../pausing.ts";

/** A backtest, or the reason why there is none, as a sentence. */
export type TrackRecord = Backtest | string;

export const NOT_ASKED = "The test out of sample was turned off.";

/** Half of these returns are tested, which is the year that Basel's zones ask for. */
const FEWEST_RETURNS = 500;
const FIRST_WINDOW = 1000;
/** A page has only time for a few fits. */
const MOST_FITS = 3;
const SHORTEST_BLOCK = 250;

/** The fit whose model the plan holds, if it holds that very model. */
export function fitBehind({ fits, request }: Plan, earlierFit: Fit | undefined): Fit | undefined {
  if (fits || !earlierFit) return undefined;
  const saved = optionsOfFit(earlierFit);
  return PARAMETER_NAMES.every((name) => (request.held[name] ?? "none") === saved[name]) ? earlierFit : undefined;
}

/** The options that estimate what the plan, or else the earlier fit, estimated. Undefined if nothing was. */
function refitOptions(plan: Plan, earlierFit: Fit | undefined): AnalysisOptions | undefined {
  const { request } = plan;
  const fit = fitBehind(plan, earlierFit);
  if (!plan.fits && !fit?.estimated.length) return undefined;
  const { method, lags, preset = "paper" } = fit ?? request;
  const free = fit?.estimated ?? request.free;
  const wordFor = (name: ParameterName): string | undefined => {
    if (name === request.optional || (name === "leverage" && typeof fit?.leverageBicGain === "number")) return "auto";
    if (name === "mean" && (request.takesSampleMean || (method === "moments" && free.includes(name)))) return "sample";
    return free.includes(name) ? "fit" : undefined;
  };
  const choices = PARAMETER_NAMES.map((name) => {
    const word = wordFor(name);
    if (!word) return [name, request.held[name] ?? (name === "realizedScale" ? "none" : undefined)];
    // What the preset fits unasked, it also leaves out of a window that does not allow it.
    return [name, word === "fit" && preset === "auto" && PARAMETERS[name].fitted ? undefined : word];
  });
  const { calibration, backend } = request;
  return { ...Object.fromEntries(choices), method, lags: lags ?? undefined, preset, calibration, backend };
}

/** Why there can be no record, if that is known before any work. */
export function obstacleTo({ returns }: KnownSeries, plan: Plan, earlierFit?: Fit): string | undefined {
  if (!refitOptions(plan, earlierFit))
    return "The model was given, so it cannot be fitted anew to the past alone, and a contest with models that are would be unfair.";
  const count = returns.filter((y) => !Number.isNaN(y)).length;
  return count < FEWEST_RETURNS ? `A test out of sample needs ${counted(FEWEST_RETURNS, "return")}.` : undefined;
}

export function* recording(series: KnownSeries, plan: Plan, earlierFit?: Fit): Pausing<TrackRecord> {
  const obstacle = obstacleTo(series, plan, earlierFit);
  if (obstacle) return obstacle;
  const { length } = series.returns;
  const window = Math.min(FIRST_WINDOW, length >> 1);
  const refitEvery = Math.max(SHORTEST_BLOCK, Math.ceil((length - window) / MOST_FITS));
  const { level } = plan.filterOptions;
  try {
    return yield* backtesting(series, { ...refitOptions(plan, earlierFit), level, window, refitEvery });
  } catch (cause) {
    if (cause instanceof RangeError) return `There is no test out of sample: ${cause.message}.`;
    throw cause;
  }
}
