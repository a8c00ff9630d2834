// The loop that every model and engine shares: update by an observation, then predict the next state.
import type { BackendName } from "../backend/backend.ts";
import { checkReturn } from "../checks.ts";
import type { StateEquation } from "../model/state-equation.ts";
import type { Density } from "../rational/density.ts";
import type { Belief, Evidence, Link } from "./belief.ts";
import { startingBelief } from "./engines.ts";
import type { Settings } from "./options.ts";
import type { EngineName, StateStep } from "./types.ts";
import { EngineWarnings, type StepLabel } from "./warnings.ts";

/** What a step leaves for those who look back or further ahead. */
export interface Trace<Observation> extends Link {
  readonly observation: Observation;
  readonly evidence: Evidence | undefined;
  readonly filtered: Belief;
}

/** All that a filter needs to go on, as plain data. */
export interface Snapshot {
  readonly steps: number;
  readonly logLikelihood: number;
  /** The last filtered belief, and what its observation added to the next state. */
  readonly last: { readonly filtered: object; readonly shift: number } | null;
  readonly engineWarnings: EngineWarnings["memory"];
}

export abstract class Recursion<Observation, Row extends StateStep, Forecast> {
  readonly backend: BackendName;
  readonly engine: EngineName;
  readonly settings: Settings;
  readonly label: StepLabel;
  readonly #process: StateEquation & { observationAt(step: number): Observation };
  readonly #warnings: EngineWarnings;
  #predicted: Belief;
  #trace: Trace<Observation> | undefined;
  #steps: number = 0;
  #logLikelihood: number = 0;
  /** Made on first use, because a parameter that varies with time may end with the data. */
  #next: { observation: Observation; forecast: Forecast } | undefined;

  constructor(
    process: StateEquation & { observationAt(step: number): Observation },
    settings: Settings,
    label: StepLabel,
  ) {
    this.backend = settings.backend.name;
    this.engine = settings.engine;
    this.settings = settings;
    this.label = label;
    this.#process = process;
    this.#warnings = new EngineWarnings(settings, label);
    this.#predicted = startingBelief(settings, process.initial);
  }

  protected abstract evidence(observation: Observation, y: number): Evidence;
  /** What an observation adds to the next state. */
  protected abstract feedback(observation: Observation, evidence: Evidence, filtered: Belief): number;
  protected abstract forecast(observation: Observation, predicted: Belief): Forecast;
  /** The step's row, once nothing can fail any more. */
  protected abstract describe(
    step: { observation: Observation; y: number; forecast: Forecast; filtered: Belief },
    state: StateStep,
  ): Row;

  get steps(): number {
    return this.#steps;
  }

  get logLikelihood(): number {
    return this.#logLikelihood;
  }

  get predicted(): Density {
    return this.#predicted.density;
  }

  get filtered(): Density | undefined {
    return this.#trace?.filtered.density;
  }

  /** That of the last step. */
  get trace(): Trace<Observation> | undefined {
    return this.#trace;
  }

  /** The belief about the next state. */
  get belief(): Belief {
    return this.#predicted;
  }

  get nextStep(): Forecast {
    return this.#lookAhead().forecast;
  }

  get warnings(): string[] {
    return this.#warnings.messages();
  }

  update(y: number): Row {
    checkReturn("a return", y);
    const { observation, forecast } = this.#lookAhead();
    const transition = this.#process.transitionAt(this.#steps);
    const evidence = Number.isNaN(y) ? undefined : this.evidence(observation, y);
    const { filtered, logDensity, shift, prediction } = this.#naming(() => {
      const { belief, logDensity } = this.#predicted.observe(evidence);
      const shift = evidence ? this.feedback(observation, evidence, belief) : 0;
      return { filtered: belief, logDensity, shift, prediction: belief.advance(transition, shift) };
    });
    const { mean, variance } = filtered.meanAndVariance();
    const state = {
      logDensity,
      stateMean: mean,
      stateVariance: variance,
      order: prediction.belief.order,
      errorBound: prediction.errorBound,
    };
    const row = this.describe({ observation, y, forecast, filtered }, state);
    if (this.settings.densities) {
      row.filtered = filtered.density;
      row.predicted = prediction.belief.density;
    }

    this.#warnings.inspect(this.#steps, prediction);
    this.#trace = { observation, evidence, filtered, transition, shift };
    this.#predicted = prediction.belief;
    this.#next = undefined;
    this.#steps++;
    this.#logLikelihood += logDensity;
    return row;
  }

  snapshot(): Snapshot {
    const last = this.#trace ? { filtered: this.#trace.filtered.snapshot(), shift: this.#trace.shift } : null;
    return { steps: this.#steps, logLikelihood: this.#logLikelihood, last, engineWarnings: this.#warnings.memory };
  }

  /** Turns a new filter into the one of a snapshot. */
  restore({ steps, logLikelihood, last, engineWarnings }: Snapshot): void {
    if (!last) return;
    const process = this.#process;
    const filtered = this.#predicted.revive(
      last.filtered,
      steps > 1 ? process.transitionAt(steps - 2).noise : process.initial,
    );
    const transition = process.transitionAt(steps - 1);
    this.#trace = {
      observation: process.observationAt(steps - 1),
      evidence: undefined,
      filtered,
      transition,
      shift: last.shift,
    };
    this.#predicted = filtered.advance(transition, last.shift).belief;
    this.#steps = steps;
    this.#logLikelihood = logLikelihood;
    this.#warnings.memory = engineWarnings;
  }

  #lookAhead(): { observation: Observation; forecast: Forecast } {
    if (this.#next) return this.#next;
    const observation = this.#process.observationAt(this.#steps);
    this.#next = { observation, forecast: Object.freeze(this.forecast(observation, this.#predicted)) };
    return this.#next;
  }

  /** The calculus knows no steps, so its refusals get the step's name here. */
  #naming<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (cause) {
      if (!(cause instanceof RangeError)) throw cause;
      throw new RangeError(`the filter stops at ${this.label(this.#steps)}: ${cause.message}`, { cause });
    }
  }
}
