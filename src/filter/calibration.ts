// Adaptive conformal inference on the scale: a factor on the risk figures, which each violation raises and each calm day lowers.
import { checkChoice, checkNumber } from "../checks.ts";

/**
 * A set of defaults. "paper" is the paper's model by maximum likelihood. "auto" is every part of the model that the
 * data allow, fitted with weak priors, and a `calibration` of 0.015. Any other option overrides the preset.
 */
export type Preset = "paper" | "auto";

export const PRESETS: readonly Preset[] = ["paper", "auto"];
const AUTO_RATE = 0.015;

export function checkPreset(preset: unknown = "paper"): Preset {
  return checkChoice("preset", preset, PRESETS);
}

/** The rate that is given, or else the preset's. */
export function calibrationRate({ preset, calibration }: { preset?: Preset; calibration?: number }): number {
  const usual = checkPreset(preset) === "auto" ? AUTO_RATE : 0;
  const allowed = `a rate from 0 to 1, such as ${AUTO_RATE}`;
  return checkNumber(
    "calibration",
    calibration === undefined ? usual : calibration,
    allowed,
    (rate) => rate >= 0 && rate <= 1,
  );
}

/**
 * What a risk figure is multiplied by. As a rule that is the factor. But where a series gains so steadily that its value at risk
 * is a gain, violations must shrink that gain. Above a level of a half, gains are the rule.
 */
export function factorOn(figure: number, factor: number, level: number): number {
  return figure < 0 === level > 0.5 ? factor : 1 / factor;
}

export class Calibration {
  readonly rate: number;
  readonly level: number;
  logFactor: number = 0;

  constructor(rate: number, level: number) {
    this.rate = rate;
    this.level = level;
  }

  get factor(): number {
    return Math.exp(this.logFactor);
  }

  scaled(figure: number): number {
    return figure * factorOn(figure, this.factor, this.level);
  }

  /** Takes whether a return's loss went beyond the calibrated value at risk. */
  update(isViolation: boolean): void {
    // Above a level of a half the value at risk is a gain, which a larger factor makes harder to reach.
    this.logFactor += (this.level > 0.5 ? -1 : 1) * this.rate * (Number(isViolation) - this.level);
  }
}
