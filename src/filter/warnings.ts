import type { FilterStep } from "./types.ts";

/** Names a step, counted from 0, in a message. */
export type StepLabel = (step: number) => string;

/** A return is improbable if the density of its log size is below this: about one in a million. */
const LOG_IMPROBABLE = Math.log(1e-6);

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

function brief(value: number): string {
  return String(Number(value.toPrecision(3)));
}

export class StepWarnings {
  readonly #tolerance: number;
  readonly #maxOrder: number;
  readonly #label: StepLabel;
  readonly #inexact: Tally = new Tally();
  readonly #improbable: Tally = new Tally();
  #wasCapped: boolean = false;

  constructor(tolerance: number, maxOrder: number, label: StepLabel) {
    this.#tolerance = tolerance;
    this.#maxOrder = maxOrder;
    this.#label = label;
  }

  /** `usualSize` tells a return that is improbably large from one that is merely close to zero. */
  inspect(step: number, y: number, usualSize: number, row: FilterStep): void {
    if (row.errorBound > this.#tolerance) {
      this.#inexact.add(step, row.errorBound, row.errorBound);
      this.#wasCapped ||= row.order === this.#maxOrder;
    }
    const logChance = row.logDensity + Math.log(Math.abs(y));
    if (Math.abs(y) > usualSize && logChance < LOG_IMPROBABLE) this.#improbable.add(step, y, -logChance);
  }

  messages(): string[] {
    const messages: string[] = [];
    const inexact = this.#inexact;
    if (inexact.count > 0) {
      const advice = this.#wasCapped
        ? "Allow a higher maximum order."
        : "Look for a wrong value there, or loosen the tolerance.";
      messages.push(
        `The error bound is above the tolerance of ${this.#tolerance} on ${inexact.count} ` +
          `${inexact.count === 1 ? "step" : "steps"}; it reaches ${brief(inexact.value)} at ${this.#label(inexact.step)}. ${advice}`,
      );
    }
    const improbable = this.#improbable;
    if (improbable.count > 0) {
      const others = improbable.count > 1 ? `, the worst of ${improbable.count} such returns` : "";
      messages.push(
        `The return of ${brief(improbable.value)} at ${this.#label(improbable.step)} is wildly improbable under the model${others}. ` +
          "Check the data for a wrong price or a split.",
      );
    }
    return messages;
  }
}
