// A saved fit is its JSON.
import { checkChoice, checkFinite, checkInteger, checkList, checkNumber, checkText } from "../checks.ts";
import { sumOf } from "../dot.ts";
import { calibrationRate, PRESETS } from "../filter/calibration.ts";
import { type SvModel, type SvParameters, svModel, versionOf } from "../model/model.ts";
import { PARAMETER_NAMES } from "../model/parameters.ts";
import { checkFields, type Fields, openSaved } from "../saved.ts";
import { summarizeDraws } from "./posterior-summary.ts";
import type { Covariance, Fit, FitMethod, Interval, PerParameter, Posterior } from "./types.ts";

export const FIT_FORMAT = { format: "ratvol-fit", version: 2, noun: "fit" } as const;

type Check<Value> = (name: string, value: unknown) => Value;

function orNull<Value>(check: Check<Value>): Check<Value | null> {
  return (name, value) => (value === null ? null : check(name, value));
}

function checkPerParameter<Value>(
  model: SvModel,
  name: string,
  value: unknown,
  check: Check<Value>,
): PerParameter<Value> {
  const given = checkFields(name, value);
  return Object.fromEntries(
    Object.keys(model).map((key) => [key, orNull(check)(`${name}.${key}`, given[key])]),
  ) as PerParameter<Value>;
}

const checkNames: Check<Covariance["parameters"]> = (name, value) =>
  checkList(name, value, (item, key) => checkChoice(item, key, PARAMETER_NAMES));

const checkInterval: Check<Interval> = (name, value) => {
  const { lower, upper } = checkFields(name, value);
  return { lower: checkFinite(`${name}.lower`, lower), upper: checkFinite(`${name}.upper`, upper) };
};

const checkCovariance: Check<Covariance> = (name, value) => {
  const { parameters, matrix } = checkFields(name, value);
  return {
    parameters: checkNames(`${name}.parameters`, parameters),
    matrix: checkList(`${name}.matrix`, matrix, (row, entries) => checkList(row, entries, checkFinite)),
  };
};

/** The summaries follow from the draws, so they are worked out again. */
export function checkPosterior(name: string, value: unknown): Posterior {
  const saved = checkFields(name, value);
  const draws = checkList(`${name}.draws`, saved.draws, (label, draw) => {
    const { model, weight } = checkFields(label, draw);
    return {
      model: svModel(checkFields(`${label}.model`, model) as SvParameters),
      weight: checkNumber(`${label}.weight`, weight, "a number from 0 to 1", (own) => own >= 0 && own <= 1),
    };
  });
  const total = sumOf(draws.map(({ weight }) => weight));
  checkNumber(`the sum of the weights of ${name}.draws`, total, "1", (sum) => Math.abs(sum - 1) < 1e-6);
  const [effectiveSampleSize, paretoShape, seed, priorUnit] = [
    "effectiveSampleSize",
    "paretoShape",
    "seed",
    "priorUnit",
  ].map((key) => checkFinite(`${name}.${key}`, saved[key]));
  return { ...summarizeDraws(draws), effectiveSampleSize, paretoShape, seed, priorUnit, draws };
}

function checkFit(saved: Fields): Fit {
  const given = checkFields("model", saved.model);
  const model = svModel(given as SvParameters);
  // A default must not stand in for a parameter that was lost.
  for (const name of Object.keys({ ...model, ...checkFields("standardErrors", saved.standardErrors) }))
    checkFinite(`model.${name}`, given[name]);
  const version = checkInteger("version", saved.version, versionOf(model)) as Fit["version"];
  return {
    format: FIT_FORMAT.format,
    version,
    ...(version === 2 && {
      preset: checkChoice("preset", saved.preset, PRESETS),
      calibration: calibrationRate({ calibration: checkFinite("calibration", saved.calibration) }),
    }),
    model,
    method: checkChoice<FitMethod>("method", saved.method, ["ml", "moments"]),
    lags: orNull(checkFinite)("lags", saved.lags),
    converged: checkChoice("converged", saved.converged, [true, false]),
    estimated: checkNames("estimated", saved.estimated),
    observations: checkInteger("observations", saved.observations, 0),
    standardErrors: checkPerParameter(model, "standardErrors", saved.standardErrors, checkFinite),
    confidenceIntervals: checkPerParameter(model, "confidenceIntervals", saved.confidenceIntervals, checkInterval),
    covariance: orNull(checkCovariance)("covariance", saved.covariance),
    leverageBicGain: orNull(checkFinite)("leverageBicGain", saved.leverageBicGain),
    logLikelihood: checkFinite("logLikelihood", saved.logLikelihood),
    aic: checkFinite("aic", saved.aic),
    bic: checkFinite("bic", saved.bic),
    halfLife: checkFinite("halfLife", saved.halfLife),
    warnings: checkList("warnings", saved.warnings, checkText),
    ...(saved.posterior !== undefined && { posterior: checkPosterior("posterior", saved.posterior) }),
    ...(saved.weights !== undefined && { weights: checkList("weights", saved.weights, checkFinite) }),
  };
}

/**
 * Opens a saved fit, from this release or an earlier one.
 *
 * @param json The text from `JSON.stringify` of a fit, from `ratvol fit --save` or from `ratvol fit --json`.
 * @returns The fit, checked field by field.
 * @throws {SyntaxError} If the text is not JSON.
 * @throws {TypeError} If it is no fit, or is damaged.
 * @throws {RangeError} If it has a newer version of the format.
 * @example
 * ```js
 * import { fit, readFit } from "ratvol/estimate";
 * import { simulate } from "ratvol/simulate";
 *
 * const { returns } = simulate({ a: 0.95, sigma: 0.3, psi: 1 }, { length: 200, seed: 1 });
 * const saved = JSON.stringify(fit(returns, { dofU: 3 }));
 * console.log(readFit(saved).model);
 * ```
 */
export function readFit(json: string): Fit {
  return openSaved(json, FIT_FORMAT, checkFit);
}
