import { checkChoice, checkKeys, checkNumber } from "../checks.ts";

/** The side of the imaginary axis on which a factor's zeros lie: left for "minimum", and right for "maximum". */
export type Phase = "minimum" | "maximum";

/** Which of a density's stable factors to give. */
export interface PhaseOptions {
  /** Whether the factor's zeros lie left of the imaginary axis ("minimum", the default) or right of it. */
  readonly phase?: Phase | undefined;
}

/** Either the relative error allowed in the density, such as 0.02, or the largest order to keep. */
export type TruncationOptions =
  | {
      /** The relative error allowed at every point, from 1e-6 to below 1. */
      readonly tolerance: number;
      /** Left out when `tolerance` is given. */
      readonly order?: undefined;
    }
  | {
      /** The largest order to keep, at least half the density's co-degree. */
      readonly order: number;
      /** Left out when `order` is given. */
      readonly tolerance?: undefined;
    };

export function checkPhase(options: PhaseOptions): Phase {
  checkKeys("the options", options, ["phase"]);
  const { phase = "minimum" } = options;
  return checkChoice<Phase>("phase", phase, ["minimum", "maximum"]);
}

/** `budget` is the largest |log(new / old)| allowed. `codegree` is the density's. */
export function checkTruncation(options: TruncationOptions, codegree: number): { budget: number; maxOrder: number } {
  checkKeys("the truncation's options", options, ["tolerance", "order"]);
  const { tolerance, order } = options;
  if ((tolerance === undefined) === (order === undefined))
    throw new TypeError("truncation needs either a tolerance or an order");
  if (order === undefined) {
    checkNumber(
      "tolerance",
      tolerance,
      "a number from 1e-6 to below 1 (0.02 is 2%)",
      (value) => value >= 1e-6 && value < 1,
    );
    return { budget: Math.log1p(tolerance), maxOrder: Infinity };
  }
  const allowed = `a whole number of at least ${codegree / 2}, half the density's co-degree`;
  return {
    budget: 0,
    maxOrder: checkNumber("order", order, allowed, (value) => Number.isInteger(value) && 2 * value >= codegree),
  };
}
