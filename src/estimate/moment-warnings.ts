// What should make the user of a moments fit wary.
import { brief, counted } from "../format.ts";
import type { Match } from "./match-moments.ts";

/** One return with this share of the sum of squares decides the fit. */
const DOMINANT_SHARE = 0.25;
/** A fit that misses the mean of |Y| by this factor is of no use. */
const MISMATCH = 3;

export function outcomeWarnings({ model, bound, converged }: Match, lags: number, detectable: boolean): string[] {
  const warnings: string[] = [];
  if (bound === "least sigma") {
    warnings.push("The fit finds constant volatility: sigma ran to its lower bound, where a has no effect.");
  } else if (bound === "greatest sigma") {
    warnings.push("sigma ran to its upper bound: the model does not suit these returns.");
  } else if (!detectable) {
    warnings.push(
      "The returns show too little clustering to tell this fit from constant volatility, so a and sigma mean little.",
    );
  } else if (bound === "a") {
    warnings.push(
      `a ran to its bound of ${model.a}, so the volatility will react slowly: the autocovariances do not die out ` +
        `within ${counted(lags, "lag")}. Try a dofU above ${model.dofU}, or more lags, or give a.`,
    );
  }
  if (!converged) warnings.push("The moments fit did not converge. Try another number of lags, or give a parameter.");
  return warnings;
}

export function sizeWarnings(meanRatio: number, heldPsi: number | undefined): string[] {
  if (Math.abs(Math.log(meanRatio)) <= Math.log(MISMATCH)) return [];
  const advice = heldPsi === undefined ? "It does not suit them." : `Give psi, now ${heldPsi}, in their unit.`;
  return [`The fitted model's returns are ${brief(meanRatio)} times the size of these. ${advice}`];
}

export function dominantReturnWarnings(observed: readonly number[]): string[] {
  const largest = observed.reduce((best, y) => (Math.abs(y) > Math.abs(best) ? y : best));
  const share = 1 / observed.reduce((total, y) => total + (y / largest) ** 2, 0);
  if (share < DOMINANT_SHARE) return [];
  return [
    `One return, ${brief(largest)}, makes up ${Math.round(100 * share)}% of the sum of squares, ` +
      "so it decides the moments fit. Try a period without it.",
  ];
}
