import { brief, counted } from "../format.ts";
import type { Limits } from "../rational/convolve.ts";
import type { FilterStep } from "./types.ts";

/** Names a step, counted from 0, in a message. */
export type StepLabel = (step: number) => string;

/** A return is improbable if the density of its log size is below this: about one in a million. */
const LOG_IMPROBABLE = Math.log(1e-6);
/** The mean |y| / psi is at least 0.06 under the model, because V has a floor. This is half of that. */
const TOO_SMALL = 0.03;
const ENOUGH_TO_JUDGE = 30;

/** Remembers how often something happened and its worst case, and so never grows. */
class Tally {
  count: number = 0;
  step: number = 0;
  value: number = 0;
  #severity: number = -Infinity;

  add(step: number, value: number, severity: number): void {
    this.count++;
    if (severity <= this.#severity) return;
    this.step = step;
    this.value = value;
    this.#severity = severity;
  }
}

export class StepWarnings {
  readonly #psi: number;
  readonly #limits: Limits;
  readonly #label: StepLabel;
  readonly #inexact: Tally = new Tally();
  readonly #improbable: Tally = new Tally();
  #wasCapped: boolean = false;
  #observed: number = 0;
  #totalSize: number = 0;
  /** Tells a return that is improbably large from one that is merely close to zero. */
  #lastVolatility: number;

  constructor(psi: number, limits: Limits, label: StepLabel) {
    this.#psi = psi;
    this.#limits = limits;
    this.#label = label;
    this.#lastVolatility = psi;
  }

  inspect(step: number, y: number, row: FilterStep): void {
    if (row.errorBound > this.#limits.tolerance) {
      this.#inexact.add(step, row.errorBound, row.errorBound);
      this.#wasCapped ||= row.order === this.#limits.maxOrder;
    }
    if (Number.isNaN(y)) return;
    const logChance = row.logDensity + Math.log(Math.abs(y));
    if (Math.abs(y) > this.#lastVolatility && logChance < LOG_IMPROBABLE) this.#improbable.add(step, y, -logChance);
    this.#lastVolatility = row.volatility;
    this.#observed++;
    this.#totalSize += Math.abs(y);
  }

  messages(): string[] {
    return [...this.#aboutTolerance(), ...this.#aboutOutliers(), ...this.#aboutUnit()];
  }

  #aboutTolerance(): string[] {
    const { count, value, step } = this.#inexact;
    if (count === 0) return [];
    const advice = this.#wasCapped
      ? "Raise maxOrder to bring it down."
      : "Look for a wrong value there; a smaller dofW or a looser tolerance may also help.";
    return [
      `The error bound is above the tolerance of ${this.#limits.tolerance} on ${counted(count, "step")}; ` +
        `it reaches ${brief(value)} at ${this.#label(step)}. ${advice}`,
    ];
  }

  #aboutOutliers(): string[] {
    const { count, value, step } = this.#improbable;
    if (count === 0) return [];
    const others = count > 1 ? `, the worst of ${count} such returns` : "";
    return [
      `The return of ${brief(value)} at ${this.#label(step)} is wildly improbable under the model${others}. ` +
        "Check the data for a wrong price or a split.",
    ];
  }

  #aboutUnit(): string[] {
    const meanSize = this.#totalSize / this.#observed;
    if (this.#observed < ENOUGH_TO_JUDGE || meanSize >= TOO_SMALL * this.#psi) return [];
    return [
      `The returns, of mean size ${brief(meanSize)}, are too small for a psi of ${brief(this.#psi)}: ` +
        "the volatility cannot fall below a tenth of psi. Give psi in the unit of the returns.",
    ];
  }
}
