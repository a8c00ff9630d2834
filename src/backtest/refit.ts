// The parameters for one window, of this model and of GARCH.
import { chooseModel, type KnownSeries, labelOf } from "../analysis/analysis.ts";
import type { Plan } from "../analysis/plan.ts";
import { observedReturns } from "../estimate/sample.ts";
import { sliceOf } from "../filter/run.ts";
import type { Pausing } from "../pausing.ts";
import { fitGarch } from "./baselines.ts";
import type { Refit } from "./types.ts";

/** A window that cannot be fitted keeps what the fit before it found, if there was one. */
export function* refit(
  series: KnownSeries,
  [start, end]: [number, number],
  plan: Plan,
  before: Refit | undefined,
): Pausing<Refit> {
  const training = sliceOf(series, start, end);
  try {
    observedReturns(training.returns);
    const { model, search } = yield* chooseModel(training, plan);
    const warnings = search?.estimate.warnings ?? [];
    const { parameters, converged } = yield* fitGarch(training.returns.map((y) => y - model.mean));
    return {
      start,
      end,
      model,
      garch: parameters,
      warnings: converged ? warnings : [...warnings, "The GARCH fit did not converge."],
    };
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    if (before)
      return {
        ...before,
        start,
        end,
        warnings: [`The window cannot be fitted, so the last parameters stay: ${cause.message}.`],
      };
    throw new RangeError(`the first window, up to ${labelOf(series)(end - 1)}, cannot be fitted: ${cause.message}`, {
      cause,
    });
  }
}
