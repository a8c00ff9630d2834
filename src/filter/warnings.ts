// What can go wrong in an engine, as one message for each kind.
import { brief, counted } from "../format.ts";
import type { Prediction } from "./belief.ts";
import type { Settings } from "./options.ts";

/** Names a step, counted from 0, in a message. */
export type StepLabel = (step: number) => string;

export function indexLabel(step: number): string {
  return `index ${step}`;
}

/** How often something happened, and its worst case. It is plain data that never grows. */
export interface Tally {
  readonly count: number;
  readonly step: number;
  readonly value: number;
  readonly severity: number;
}

export const NEVER: Tally = { count: 0, step: 0, value: 0, severity: 0 };

export function tallied(tally: Tally, step: number, value: number, severity: number): Tally {
  const count = tally.count + 1;
  // JSON has no Infinity.
  const [shown, capped] = [value, severity].map((number) => Math.min(number, Number.MAX_VALUE));
  return count > 1 && capped <= tally.severity ? { ...tally, count } : { count, step, value: shown, severity: capped };
}

export class EngineWarnings {
  readonly #settings: Settings;
  readonly #label: StepLabel;
  memory: { inexact: Tally; detours: Tally; wasCapped: boolean } = { inexact: NEVER, detours: NEVER, wasCapped: false };

  constructor(settings: Settings, label: StepLabel) {
    this.#settings = settings;
    this.#label = label;
  }

  inspect(step: number, { belief, errorBound, isDetour }: Prediction): void {
    const { tolerance, maxOrder } = this.#settings.limits;
    if (isDetour) this.memory.detours = tallied(this.memory.detours, step, 0, -step);
    if (errorBound <= tolerance) return;
    this.memory.inexact = tallied(this.memory.inexact, step, errorBound, errorBound);
    this.memory.wasCapped ||= belief.order === maxOrder;
  }

  messages(): string[] {
    return [...this.#aboutTolerance(), ...this.#aboutDetours()];
  }

  #aboutTolerance(): string[] {
    const { count, value, step } = this.memory.inexact;
    if (count === 0) return [];
    if (this.#settings.engine === "grid") {
      return [
        `Mass reached the edge of the grid, or fell between its points, on ${counted(count, "step")}: ` +
          `perhaps ${brief(Math.min(value, 1))} of it at ${this.#label(step)}. The pole-zero engine has no edge.`,
      ];
    }
    const extent = `${this.#settings.limits.tolerance} on ${counted(count, "step")}; it reaches ${brief(value)} at ${this.#label(step)}.`;
    if (this.#settings.exact) return [`Rounding takes the exact filter's error above ${extent}`];
    const advice = this.memory.wasCapped
      ? "Raise maxOrder to bring it down."
      : "Look for a wrong value there; heavier tails for W or a looser tolerance may also help.";
    return [`The error bound is above the tolerance of ${extent} ${advice}`];
  }

  #aboutDetours(): string[] {
    const { count, step } = this.memory.detours;
    if (count === 0) return [];
    return [
      `Rounding spoiled the state-space matrices on ${counted(count, "step")}, first at ${this.#label(step)}. ` +
        "The pole-zero engine took those steps, and their error bounds hold.",
    ];
  }
}
