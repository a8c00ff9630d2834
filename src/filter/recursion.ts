// The step that every model and engine shares: update by an observation, then predict the next state.
import { CENTRE, SHIFT } from "../../assembly/model/feedback.ts";
import type { BackendName } from "../backend/backend.ts";
import { checkReturn } from "../checks.ts";
import type { Carried } from "../model/feedback.ts";
import type { Evidence } from "../model/observation.ts";
import type { Process } from "../model/state-equation.ts";
import type { Density } from "../rational/density.ts";
import type { Belief, Link } from "./belief.ts";
import { startingBelief } from "./engines.ts";
import type { Settings } from "./options.ts";
import type { EngineName, StateStep } from "./types.ts";
import { EngineWarnings, type StepLabel } from "./warnings.ts";

/** What a step leaves for those who look back or further ahead. */
export interface Trace<Observation> extends Link {
  /** What the past had fixed of this observation. */
  readonly carried: Carried;
  readonly observation: Observation;
  readonly evidence: Evidence | undefined;
  /** The belief about this step's state, before the evidence and after it. */
  readonly predicted: Belief;
  readonly filtered: Belief;
}

/** All that a filter needs to go on, as plain data. */
export interface Snapshot {
  readonly steps: number;
  readonly logLikelihood: number;
  /** The last filtered belief, and what its observation added to the next state. */
  readonly last: {
    readonly filtered: object;
    readonly shift: number;
    /** The carried state before that observation and after it. Without them, only the shift has ever changed. */
    readonly carried?: readonly [Carried, Carried];
  } | null;
  readonly engineWarnings: EngineWarnings["memory"];
}

export abstract class Recursion<Observation, Row extends StateStep, Forecast> {
  readonly backend: BackendName;
  readonly engine: EngineName;
  readonly settings: Settings;
  readonly label: StepLabel;
  readonly process: Process<Observation>;
  readonly #warnings: EngineWarnings;
  #predicted: Belief;
  #carried: Carried;
  #trace: Trace<Observation> | undefined;
  #steps: number = 0;
  #logLikelihood: number = 0;
  /** Made on first use, because a parameter that varies with time may end with the data. */
  #next: { observation: Observation; forecast: Forecast } | undefined;

  constructor(process: Process<Observation>, settings: Settings, label: StepLabel) {
    this.backend = settings.backend.name;
    this.engine = settings.engine;
    this.settings = settings;
    this.label = label;
    this.process = process;
    this.#warnings = new EngineWarnings(settings, label);
    this.#predicted = startingBelief(settings, process.initial);
    this.#carried = process.feedback.start;
  }

  /** `y` is the observation less its centre. Undefined if nothing was seen. */
  protected abstract evidence(observation: Observation, y: number, realized: number): Evidence | undefined;
  /** The carried state after the observation y. */
  protected abstract carriedPast(observation: Observation, y: number, filtered: Belief): Carried;
  protected abstract forecast(observation: Observation, predicted: Belief): Forecast;
  /** The step's row, once nothing can fail any more. */
  protected abstract describe(trace: Trace<Observation>, forecast: Forecast, state: StateStep): Row;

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

  /** What the last step left. */
  get trace(): Trace<Observation> | undefined {
    return this.#trace;
  }

  /** The belief about the next state. */
  get belief(): Belief {
    return this.#predicted;
  }

  /** What the past has fixed of the next observation. */
  get carried(): Carried {
    return this.#carried;
  }

  get nextObservation(): Observation {
    return this.#lookAhead().observation;
  }

  get nextStep(): Forecast {
    return Object.freeze(this.#lookAhead().forecast);
  }

  get warnings(): string[] {
    return this.#warnings.messages();
  }

  /** Takes the next observation, and a realized measure that has been checked. */
  protected step(y: number, realized: number): Row {
    checkReturn("a return", y);
    const { observation, forecast } = this.#lookAhead();
    const transition = this.process.transitionAt(this.#steps);
    const evidence = this.evidence(observation, y - this.#carried[CENTRE], realized);
    const predicted = this.#predicted;
    const { filtered, logDensity, next, prediction } = this.#naming(() => {
      const { belief, logDensity } = predicted.observe(evidence);
      const next = this.carriedPast(observation, y, belief);
      return {
        filtered: belief,
        logDensity: evidence && !Number.isNaN(y) ? logDensity - Math.log(evidence.factor) : 0,
        next,
        prediction: belief.advance(transition, next[SHIFT]),
      };
    });
    const trace = {
      carried: this.#carried,
      observation,
      evidence,
      predicted,
      filtered,
      transition,
      shift: next[SHIFT],
    };
    const { mean, variance } = filtered.meanAndVariance();
    const state = {
      logDensity,
      stateMean: mean,
      stateVariance: variance,
      order: prediction.belief.order,
      errorBound: prediction.errorBound,
    };
    const row = this.describe(trace, forecast, state);
    if (this.settings.densities) {
      row.filtered = filtered.density;
      row.predicted = prediction.belief.density;
    }

    this.#warnings.inspect(this.#steps, prediction);
    this.#trace = trace;
    this.#carried = next;
    this.#predicted = prediction.belief;
    this.#next = undefined;
    this.#steps++;
    this.#logLikelihood += logDensity;
    return row;
  }

  snapshot(): Snapshot {
    const trace = this.#trace;
    const last = trace
      ? { filtered: trace.filtered.snapshot(), shift: trace.shift, carried: [trace.carried, this.#carried] as const }
      : null;
    return { steps: this.#steps, logLikelihood: this.#logLikelihood, last, engineWarnings: this.#warnings.memory };
  }

  /** Turns a new filter into the one of a snapshot. */
  restore({ steps, logLikelihood, last, engineWarnings }: Snapshot): void {
    if (!last) return;
    const { process } = this;
    const { shift, carried: [carried, next] = [this.#carried, this.#carried.with(SHIFT, shift)] } = last;
    const observation = process.observationAt(steps - 1, carried);
    const noise = steps > 1 ? process.transitionAt(steps - 2).noise : process.initial;
    const filtered = this.#predicted.revive(last.filtered, noise, (y, r) => this.evidence(observation, y, r));
    const transition = process.transitionAt(steps - 1);
    // Only a smoother or a forecast's judge needs the evidence and the prediction, and neither resumes.
    this.#trace = { carried, observation, evidence: undefined, predicted: filtered, filtered, transition, shift };
    this.#carried = next;
    this.#predicted = filtered.advance(transition, shift).belief;
    this.#steps = steps;
    this.#logLikelihood = logLikelihood;
    this.#warnings.memory = engineWarnings;
  }

  #lookAhead(): { observation: Observation; forecast: Forecast } {
    if (this.#next) return this.#next;
    const observation = this.process.observationAt(this.#steps, this.#carried);
    this.#next = { observation, forecast: this.forecast(observation, this.#predicted) };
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
