// What should make the user of a maximum likelihood fit wary, and what to try.
import { brief, counted } from "../format.ts";
import { halfLifeOf, type SvModel } from "../model/model.ts";
import type { ParameterName } from "../model/parameters.ts";

export interface Outcome {
  readonly model: SvModel;
  readonly estimated: readonly (keyof SvModel)[];
  readonly observations: number;
  readonly converged: boolean;
  readonly isSingular: boolean;
  readonly usesPriors: boolean;
  /** The parameters that ended on a bound. */
  readonly onBounds: readonly ParameterName[];
  /** The parameters whose bounds the likelihood does not rule out. */
  readonly unidentified: readonly ParameterName[];
  /** By how much the log-likelihood exceeds that of a constant volatility; Infinity if that is not in question. */
  readonly gainOverConstant: number;
}

/** Half the 5% point of a chi-square with two degrees of freedom. */
const SIGNIFICANT = 3;
export const NEARLY_ONE = 0.999;

function aboutBound(name: ParameterName, model: SvModel): string {
  const bound = `${name} ran to its bound, ${brief(model[name] as number)}, and has no standard error.`;
  if (name === "psi")
    return `${bound} The returns' sizes differ too widely for the model; look for a peg or wrong prices, or try a shorter period.`;
  if (name === "a")
    return `a ran to its bound, ${model.a.toFixed(4)}, and has no standard error. Shocks to the volatility never fade; try a higher dofU, or a shorter period.`;
  if (name !== "sigma") return `${bound} Hold it at a usual value, or try a longer series.`;
  return model.sigma > 1
    ? `${bound} The volatility jumps more than the model allows; look for a peg or stale prices, or try a lower dofU.`
    : `${bound} The volatility hardly moves; try a longer series, or a higher dofU.`;
}

/** With a larger leverage, the state's own noise is next to nothing beside it. */
const RIDGE_LEVERAGE = 10;

function isOnRidge({ model, estimated, unidentified }: Outcome): boolean {
  const isOpen = unidentified.includes("sigma") || Math.abs(model.leverage) > RIDGE_LEVERAGE;
  return isOpen && estimated.includes("sigma") && estimated.includes("leverage");
}

function aboutPersistence({ model, estimated, observations, usesPriors, onBounds }: Outcome): string[] {
  if (!estimated.includes("a") || onBounds.includes("a")) return [];
  if (model.a < 0) {
    return [
      "a is negative, so a high volatility would be followed by a low one. Markets seldom do that, and chance often does; try the auto preset, or a longer series.",
    ];
  }
  if (model.a <= NEARLY_ONE && (usesPriors || halfLifeOf(model) <= observations / 2)) return [];
  return [
    `a is nearly 1: a shock takes ${counted(Math.round(halfLifeOf(model)), "period")} to halve, so psi and long forecasts are poorly determined. ` +
      "Try a higher dofU, or a period without a change of regime.",
  ];
}

export function likelihoodWarnings(outcome: Outcome): string[] {
  const { model, converged, isSingular, onBounds, gainOverConstant } = outcome;
  const isRidge = isOnRidge(outcome);
  const isExplained = (name: ParameterName): boolean => isRidge && (name === "sigma" || name === "leverage");
  const warnings = onBounds.filter((name) => !isExplained(name)).map((name) => aboutBound(name, model));
  if (isRidge) {
    warnings.push(
      `sigma and leverage are not identified: the returns fix only their product, ${brief(model.sigma * model.leverage)}, and cannot tell sigma from zero. ` +
        "The band may then be far too thin, and the value at risk too low. Try the auto preset, whose priors cure this, or a longer series.",
    );
  }
  const unidentified = outcome.unidentified.filter((name) => !isExplained(name) && !onBounds.includes(name));
  if (gainOverConstant < SIGNIFICANT) {
    warnings.push(
      "The returns show too little clustering to tell this fit from constant volatility, so a and sigma mean little. Try a longer series.",
    );
  } else {
    warnings.push(...aboutPersistence(outcome));
    if (unidentified.length > 0) {
      warnings.push(
        `The returns do not identify ${unidentified.join(" or ")}: the likelihood cannot rule out the search's own bound, where the interval ends. Try the auto preset, or a longer series.`,
      );
    }
  }
  if (isSingular) {
    warnings.push(
      "The Hessian is singular, so there are no standard errors: the returns do not determine all the parameters. Hold one of them, or try a longer series.",
    );
  }
  if (!converged)
    warnings.push(
      "The fit did not converge, so a more likely model may exist. Hold a parameter such as a or dofU, or look for wrong values in the data.",
    );
  return warnings;
}
