// The parameters for one window, of this model and of GARCH.
import { estimate, givenInFull } from "../estimate/estimate.ts";
import type { Pausing } from "../estimate/pausing.ts";
import { sampleOf } from "../estimate/sample.ts";
import type { FitOptions } from "../estimate/types.ts";
import type { StepLabel } from "../filter/warnings.ts";
import { fitGarch } from "./baselines.ts";
import type { Refit } from "./types.ts";

/** A window that cannot be fitted keeps what the fit before it found, if there was one. */
export function* refit(
  returns: readonly number[],
  [start, end]: [number, number],
  options: FitOptions,
  before: Refit | undefined,
  label: StepLabel,
): Pausing<Refit> {
  const training = returns.slice(start, end);
  try {
    const given = givenInFull(options, training);
    const { model, warnings } = given
      ? { model: given, warnings: [] }
      : (yield* estimate(training, options, () => {})).estimate;
    const { parameters, converged } = yield* fitGarch(
      sampleOf(training, model.mean).returns.map((y) => y - model.mean),
    );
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
    throw new RangeError(`the first window, up to ${label(end - 1)}, cannot be fitted: ${cause.message}`, { cause });
  }
}
