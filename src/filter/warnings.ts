// What can go wrong in an engine, as one message for each kind.
import { brief, counted } from "../format.ts";
import type { Prediction } from "./belief.ts";
import type { Settings } from "./options.ts";

/** Names a step, counted from 0, in a message. */
export type StepLabel = (step: number) => string;

/** Remembers how often something happened and its worst case, and so never grows. */
export class Tally {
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

export class EngineWarnings {
  readonly #settings: Settings;
  readonly #label: StepLabel;
  readonly #inexact: Tally = new Tally();
  readonly #detours: Tally = new Tally();
  #wasCapped: boolean = false;

  constructor(settings: Settings, label: StepLabel) {
    this.#settings = settings;
    this.#label = label;
  }

  inspect(step: number, { belief, errorBound, isDetour }: Prediction): void {
    const { tolerance, maxOrder } = this.#settings.limits;
    if (isDetour) this.#detours.add(step, 0, -step);
    if (errorBound <= tolerance) return;
    this.#inexact.add(step, errorBound, errorBound);
    this.#wasCapped ||= belief.order === maxOrder;
  }

  messages(): string[] {
    return [...this.#aboutTolerance(), ...this.#aboutDetours()];
  }

  #aboutTolerance(): string[] {
    const { count, value, step } = this.#inexact;
    if (count === 0) return [];
    if (this.#settings.engine === "grid") {
      return [
        `Mass reached the edge of the grid, or fell between its points, on ${counted(count, "step")}: ` +
          `perhaps ${brief(Math.min(value, 1))} of it at ${this.#label(step)}. The pole-zero engine has no edge.`,
      ];
    }
    const extent = `${this.#settings.limits.tolerance} on ${counted(count, "step")}; it reaches ${brief(value)} at ${this.#label(step)}.`;
    if (this.#settings.exact) return [`Rounding takes the exact filter's error above ${extent}`];
    const advice = this.#wasCapped
      ? "Raise maxOrder to bring it down."
      : "Look for a wrong value there; heavier tails for W or a looser tolerance may also help.";
    return [`The error bound is above the tolerance of ${extent} ${advice}`];
  }

  #aboutDetours(): string[] {
    const { count, step } = this.#detours;
    if (count === 0) return [];
    return [
      `Rounding spoiled the state-space matrices on ${counted(count, "step")}, first at ${this.#label(step)}. ` +
        "The pole-zero engine took those steps, and their error bounds hold.",
    ];
  }
}
