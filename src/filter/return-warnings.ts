// Returns that do not suit the model, as one message for each kind.
import { brief } from "../format.ts";
import type { SvModel } from "../model/model.ts";
import type { Evidence } from "../model/observation.ts";
import type { FilterStep } from "./types.ts";
import { NEVER, type StepLabel, type Tally, tallied } from "./warnings.ts";

/** A return is improbable if the density of its log size is below this: about one in a million. */
const LOG_IMPROBABLE = Math.log(1e-6);
/** The mean |y| / psi is at least 0.06 under the model, because V has a floor. This is half of that. */
const TOO_SMALL = 0.03;
const ENOUGH_TO_JUDGE = 30;
const MAX_NAMED = 5;

export class ReturnWarnings {
  readonly #psi: number | undefined;
  readonly #expectsMeasure: boolean;
  readonly #label: StepLabel;
  /** `lastVolatility` tells a return that is improbably large from one that is merely close to zero. */
  memory: {
    improbable: Tally;
    firstSteps: number[];
    observed: number;
    /** The steps that had a realized measure. */
    measured?: number;
    totalSize: number;
    lastVolatility: number | null;
  } = { improbable: NEVER, firstSteps: [], observed: 0, totalSize: 0, lastVolatility: null };

  /** A general model has no psi and no measure, and is left out. */
  constructor(model: SvModel | undefined, label: StepLabel) {
    this.#psi = model?.psi;
    this.#expectsMeasure = model?.realizedScale !== undefined;
    this.#label = label;
  }

  /** `unit` is a typical volatility. */
  inspect(step: number, { y, realized }: Evidence, row: FilterStep, unit: number): void {
    const { memory } = this;
    if (realized > 0) memory.measured = (memory.measured ?? 0) + 1;
    if (Number.isNaN(y)) return;
    const logChance = row.logDensity + Math.log(Math.abs(y));
    if (Math.abs(y) > (memory.lastVolatility ?? unit) && logChance < LOG_IMPROBABLE) {
      memory.improbable = tallied(memory.improbable, step, y, -logChance);
      if (memory.firstSteps.length < MAX_NAMED) memory.firstSteps.push(step);
    }
    memory.lastVolatility = row.volatility;
    memory.observed++;
    memory.totalSize += Math.abs(y);
  }

  messages(): string[] {
    return [...this.#aboutOutliers(), ...this.#aboutUnit(), ...this.#aboutMeasure()];
  }

  #aboutMeasure(): string[] {
    if (!this.#expectsMeasure || this.memory.observed === 0 || this.memory.measured) return [];
    return [
      "The model expects a realized measure, such as the day's range, and the series has none. It works from the returns alone, and less sharply.",
    ];
  }

  #aboutOutliers(): string[] {
    const { count, value, step } = this.memory.improbable;
    if (count === 0) return [];
    const places = this.memory.firstSteps.filter((other) => other !== step).map(this.#label);
    const others =
      count > 1
        ? `, the worst of ${count} such returns (also at ${places.join(", ")}${count > places.length + 1 ? " and later" : ""})`
        : "";
    return [
      `The return of ${brief(value)} at ${this.#label(step)} is wildly improbable under the model${others}. ` +
        "Check the data for a wrong price or a split.",
    ];
  }

  #aboutUnit(): string[] {
    const meanSize = this.memory.totalSize / this.memory.observed;
    if (this.#psi === undefined || this.memory.observed < ENOUGH_TO_JUDGE || meanSize >= TOO_SMALL * this.#psi)
      return [];
    return [
      `The returns, of mean size ${brief(meanSize)}, are too small for a psi of ${brief(this.#psi)}: ` +
        "the volatility cannot fall below a tenth of psi. Give psi in the unit of the returns.",
    ];
  }
}
