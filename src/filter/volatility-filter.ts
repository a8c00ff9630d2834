// The filter for Y = V(X) U.
import { checkProbability } from "../checks.ts";
import { volatilityLikelihood } from "../model/likelihood.ts";
import { addedPoles, MAX_ADDED_POLES, type SvModel } from "../model/model.ts";
import {
  isRationalModel,
  type RationalModel,
  type VolatilityObservation,
  type VolatilityProcess,
  volatilityProcessOf,
} from "../model/rational-model.ts";
import type { Volatility } from "../model/volatility.ts";
import type { Density } from "../rational/density.ts";
import { partsOf } from "../rational/distribution.ts";
import type { Belief, Evidence } from "./belief.ts";
import { settingsFrom } from "./options.ts";
import { Recursion, type Snapshot } from "./recursion.ts";
import { ReturnWarnings } from "./return-warnings.ts";
import type { FilterOptions, FilterStep, NextStep, OnlineFilter, StateStep, VolatilityBand } from "./types.ts";
import type { StepLabel } from "./warnings.ts";

/** The most that |y| / psi may be. Beyond it the likelihood's roots leave the kernels' range. */
export const LARGEST_RETURN = 1e50;
/** Below this sigma the volatility is constant to eight digits, and only the roots would move on, out of reach. */
const SIGMA_FLOOR = 1e-8;

function withinReach(model: SvModel): SvModel {
  if (addedPoles(model) > MAX_ADDED_POLES) {
    throw new RangeError(
      `degree * (dofU + 1) / 2 must be at most ${MAX_ADDED_POLES} to filter, but it is ${addedPoles(model)}`,
    );
  }
  return { ...model, sigma: Math.max(model.sigma, SIGMA_FLOOR) };
}

export function bandOf(volatility: Volatility, state: Density, probability: number): VolatilityBand {
  return {
    lower: volatility.quantile(state, (1 - probability) / 2),
    upper: volatility.quantile(state, (1 + probability) / 2),
  };
}

/** From E V and E V^2 in V's unit. */
export function momentsOfReturn({ volatility, noise }: VolatilityObservation, moments: readonly number[]): NextStep {
  const mean = moments[0];
  const meanSquare = moments[1] * noise.moment(2);
  const variance = meanSquare < Infinity ? meanSquare - (mean * noise.mean) ** 2 : Infinity;
  return {
    volatility: volatility.unit * mean,
    expectedAbsReturn: volatility.unit * mean * noise.absMoment(1),
    standardDeviation: volatility.unit * Math.sqrt(variance),
  };
}

export class VolatilityFilter<Model extends SvModel | RationalModel = SvModel>
  extends Recursion<VolatilityObservation, FilterStep, NextStep>
  implements OnlineFilter<Model>
{
  readonly model: Model;
  readonly process: VolatilityProcess;
  readonly #warnings: ReturnWarnings;

  constructor(model: Model, options: FilterOptions, label: StepLabel) {
    const sv: SvModel | undefined = isRationalModel(model) ? undefined : model;
    const process = volatilityProcessOf(sv ? withinReach(sv) : model);
    super(process, settingsFrom(options, model), label);
    this.model = model;
    this.process = process;
    this.#warnings = new ReturnWarnings(sv?.psi, label);
  }

  override get warnings(): string[] {
    return [...super.warnings, ...this.#warnings.messages()];
  }

  /** That at the last return. */
  get volatility(): number | undefined {
    const volatility = this.trace?.observation.volatility;
    return volatility && this.trace && volatility.unit * this.trace.filtered.volatilityMoments(volatility, 1)[0];
  }

  override snapshot(): Snapshot & { returnWarnings: ReturnWarnings["memory"] } {
    return { ...super.snapshot(), returnWarnings: this.#warnings.memory };
  }

  override restore(snapshot: ReturnType<this["snapshot"]>): void {
    super.restore(snapshot);
    this.#warnings.memory = snapshot.returnWarnings;
  }

  volatilityBand(probability: number): VolatilityBand {
    checkProbability("probability", probability);
    if (!this.trace) throw new Error("there is no volatility band before the first update");
    return bandOf(this.trace.observation.volatility, this.trace.filtered.density, probability);
  }

  protected evidence({ volatility, noise }: VolatilityObservation, y: number): Evidence {
    const centred = y - this.process.mean;
    if (Math.abs(centred) / volatility.unit > LARGEST_RETURN) {
      const unit = `${isRationalModel(this.model) ? "the volatility's scale" : "psi"} (${volatility.unit})`;
      throw new RangeError(
        `a return must be at most ${LARGEST_RETURN} times ${unit}, but at ${this.label(this.steps)} it is ${y}`,
      );
    }
    return { y: centred, likelihood: () => volatilityLikelihood(volatility, partsOf(noise).form, centred) };
  }

  protected feedback({ volatility }: VolatilityObservation, { y }: Evidence, filtered: Belief): number {
    return this.process.leverage === 0
      ? 0
      : (this.process.leverage * (y / volatility.unit)) / filtered.volatilityMoments(volatility, 1)[0];
  }

  protected forecast(observation: VolatilityObservation, predicted: Belief): NextStep {
    return momentsOfReturn(observation, predicted.volatilityMoments(observation.volatility, 2));
  }

  protected describe(
    {
      observation: { volatility },
      y,
      forecast,
      filtered,
    }: { observation: VolatilityObservation; y: number; forecast: NextStep; filtered: Belief },
    { logDensity, stateMean, stateVariance, order, errorBound }: StateStep,
  ): FilterStep {
    const row: FilterStep = {
      logDensity,
      volatility: volatility.unit * filtered.volatilityMoments(volatility, 1)[0],
      expectedAbsReturn: forecast.expectedAbsReturn,
      stateMean,
      stateVariance,
      order,
      errorBound,
    };
    if (this.settings.band !== undefined) {
      const { lower, upper } = bandOf(volatility, filtered.density, this.settings.band);
      row.volatilityLower = lower;
      row.volatilityUpper = upper;
    }
    this.#warnings.inspect(this.steps, y - this.process.mean, row, volatility.unit);
    return row;
  }
}
