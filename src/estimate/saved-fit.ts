// A saved fit is its JSON. Every release opens the versions before it.
import { checkChoice, checkFinite, checkInstance, checkInteger, checkList } from "../checks.ts";
import { PARAMETER_NAMES, type SvParameters, svModel } from "../model/model.ts";
import type { Covariance, Fit, FitMethod, Interval, PerParameter } from "./types.ts";

const VERSION = 1;

type Check<Value> = (name: string, value: unknown) => Value;

function checkObject(name: string, value: unknown): Record<string, unknown> {
  return checkInstance(
    name,
    value,
    (item): item is Record<string, unknown> => typeof item === "object" && item !== null,
    "an object",
  );
}

function orNull<Value>(check: Check<Value>): Check<Value | null> {
  return (name, value) => (value === null ? null : check(name, value));
}

function checkPerParameter<Value>(name: string, value: unknown, check: Check<Value>): PerParameter<Value> {
  const given = checkObject(name, value);
  return Object.fromEntries(
    PARAMETER_NAMES.map((key) => [key, orNull(check)(`${name}.${key}`, given[key])]),
  ) as PerParameter<Value>;
}

const checkNames: Check<Covariance["parameters"]> = (name, value) =>
  checkList(name, value, (item, key) => checkChoice(item, key, PARAMETER_NAMES));

const checkInterval: Check<Interval> = (name, value) => {
  const { lower, upper } = checkObject(name, value);
  return { lower: checkFinite(`${name}.lower`, lower), upper: checkFinite(`${name}.upper`, upper) };
};

const checkCovariance: Check<Covariance> = (name, value) => {
  const { parameters, matrix } = checkObject(name, value);
  return {
    parameters: checkNames(`${name}.parameters`, parameters),
    matrix: checkList(`${name}.matrix`, matrix, (row, entries) => checkList(row, entries, checkFinite)),
  };
};

function checkFit(saved: Record<string, unknown>): Fit {
  const model = checkObject("model", saved.model);
  // A default must not stand in for a parameter that was lost.
  for (const name of PARAMETER_NAMES) checkFinite(`model.${name}`, model[name]);
  return {
    format: "ratvol-fit",
    version: VERSION,
    model: svModel(model as SvParameters),
    method: checkChoice<FitMethod>("method", saved.method, ["ml", "moments"]),
    lags: orNull(checkFinite)("lags", saved.lags),
    converged: checkChoice("converged", saved.converged, [true, false]),
    estimated: checkNames("estimated", saved.estimated),
    observations: checkInteger("observations", saved.observations, 0),
    standardErrors: checkPerParameter("standardErrors", saved.standardErrors, checkFinite),
    confidenceIntervals: checkPerParameter("confidenceIntervals", saved.confidenceIntervals, checkInterval),
    covariance: orNull(checkCovariance)("covariance", saved.covariance),
    leverageBicGain: orNull(checkFinite)("leverageBicGain", saved.leverageBicGain),
    logLikelihood: checkFinite("logLikelihood", saved.logLikelihood),
    aic: checkFinite("aic", saved.aic),
    bic: checkFinite("bic", saved.bic),
    halfLife: checkFinite("halfLife", saved.halfLife),
    warnings: checkList("warnings", saved.warnings, (name, text) =>
      checkInstance(name, text, (item) => typeof item === "string", "text"),
    ),
  };
}

/** Opens the JSON of a fit: from `JSON.stringify`, from `ratvol fit --save` or from `ratvol fit --json`. */
export function readFit(json: string): Fit {
  checkInstance("a saved fit", json, (value) => typeof value === "string", "JSON text");
  let saved: Record<string, unknown> | null;
  try {
    saved = JSON.parse(json.replace(/^\uFEFF/, ""));
  } catch (cause) {
    throw new SyntaxError(
      `this is no saved fit, or it is damaged: it is not valid JSON (${(cause as Error).message})`,
      { cause },
    );
  }
  if (saved?.format !== "ratvol-fit") throw new TypeError('this is no saved fit: its "format" is not "ratvol-fit"');
  if (typeof saved.version === "number" && saved.version > VERSION) {
    throw new RangeError(
      `the fit was saved in version ${saved.version} of the format, and this release reads up to ${VERSION}; upgrade ratvol`,
    );
  }
  try {
    checkInteger("version", saved.version, 1);
    return checkFit(saved);
  } catch (cause) {
    throw new TypeError(`the saved fit is damaged: ${(cause as Error).message}`, { cause });
  }
}
