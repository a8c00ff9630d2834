import type { BackendName } from "../backend/backend.ts";
import { checkReturn } from "../checks.ts";
import { type SvModel, type SvParameters, svModel } from "../model/model.ts";
import type { RationalDensity } from "../rational/density.ts";
import { checkProbability, type Settings, settingsFrom } from "./options.ts";
import { type EngineState, PoleZeroEngine } from "./pole-zero-engine.ts";
import type { FilterOptions, FilterStep, NextStep, OnlineFilter, VolatilityBand } from "./types.ts";
import { type StepLabel, StepWarnings } from "./warnings.ts";

/** The most that |y| / psi may be. Beyond it the likelihood's roots leave the kernels' range. */
const LARGEST_RETURN = 1e50;

export class Filter implements OnlineFilter {
  readonly model: SvModel;
  readonly backend: BackendName;
  readonly #settings: Settings;
  readonly #label: StepLabel;
  readonly #engine: PoleZeroEngine;
  readonly #warnings: StepWarnings;
  #state: EngineState;
  #steps: number = 0;
  #logLikelihood: number = 0;

  // Made on first use: a density keeps the tables of its cdf.
  #predicted: RationalDensity | undefined;
  #filtered: RationalDensity | undefined;

  constructor(model: SvParameters, options: FilterOptions, label: StepLabel) {
    this.model = svModel(model);
    this.#settings = settingsFrom(options, this.model);
    const { backend, limits } = this.#settings;
    this.backend = backend.name;
    this.#label = label;
    this.#engine = new PoleZeroEngine(this.model, backend, limits);
    this.#warnings = new StepWarnings(this.model.psi, limits, label);
    this.#state = this.#engine.start();
  }

  get steps(): number {
    return this.#steps;
  }

  get logLikelihood(): number {
    return this.#logLikelihood;
  }

  get predicted(): RationalDensity {
    this.#predicted ??= this.#engine.predictedDensity(this.#state);
    return this.#predicted;
  }

  get filtered(): RationalDensity | undefined {
    this.#filtered ??= this.#engine.filteredDensity(this.#state);
    return this.#filtered;
  }

  get nextStep(): NextStep {
    return this.#state.nextStep;
  }

  get warnings(): string[] {
    return this.#warnings.messages();
  }

  update(y: number): FilterStep {
    if (Math.abs(checkReturn("a return", y)) / this.model.psi > LARGEST_RETURN) {
      throw new RangeError(
        `a return must be at most ${LARGEST_RETURN} times psi (${this.model.psi}), but at ${this.#label(this.#steps)} it is ${y}`,
      );
    }
    const { after, row } = this.#engine.step(this.#state, y);
    this.#warnings.inspect(this.#steps, y, row);
    this.#state = after;
    this.#steps++;
    this.#logLikelihood += row.logDensity;

    this.#predicted = undefined;
    this.#filtered = undefined;

    const { band, densities } = this.#settings;
    if (band !== undefined) {
      const { lower, upper } = this.volatilityBand(band);
      row.volatilityLower = lower;
      row.volatilityUpper = upper;
    }
    if (densities) {
      row.filtered = this.filtered;
      row.predicted = this.predicted;
    }
    return row;
  }

  volatilityBand(probability: number): VolatilityBand {
    checkProbability("probability", probability);
    const { filtered } = this;
    if (!filtered) throw new Error("there is no volatility band before the first update");
    return this.#engine.volatilityBand(filtered, probability);
  }
}

/** A filter that takes one return at a time. */
export function createFilter(model: SvParameters, options: FilterOptions = {}): OnlineFilter {
  return new Filter(model, options, (step) => `index ${step}`);
}
