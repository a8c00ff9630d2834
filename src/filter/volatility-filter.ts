// The filter for Y = V(X) U.
import { checkKeys, checkMeasure, checkProbability } from "../checks.ts";
import type { Carried } from "../model/feedback.ts";
import { addedPoles, MAX_ADDED_POLES, type SvModel } from "../model/model.ts";
import type { Evidence, NextStep, Observation, VolatilityBand } from "../model/observation.ts";
import { isRationalModel, type RationalModel, volatilityProcessOf } from "../model/rational-model.ts";
import { ScaleMixture } from "../model/return-distribution.ts";
import type { Belief } from "./belief.ts";
import { Calibration, factorOn } from "./calibration.ts";
import { settingsFrom } from "./options.ts";
import { Recursion, type Snapshot, type Trace } from "./recursion.ts";
import { ReturnWarnings } from "./return-warnings.ts";
import type { FilterOptions, FilterStep, OnlineFilter, StateStep, UpdateOptions } from "./types.ts";
import { indexLabel, type StepLabel } from "./warnings.ts";

export type AnyVolatilityFilter = VolatilityFilter<SvModel | RationalModel>;

/** The most that |y| / psi may be. Beyond it the likelihood's roots leave the kernels' range. */
const LARGEST_RETURN = 1e50;
const LARGEST_MEASURE = 1e8;
/** Below this sigma the volatility is constant to eight digits, and only the roots would move on, out of reach. */
const SIGMA_FLOOR = 1e-8;

/** Where the volatility is this many times a return, the chance of that return no longer bends. */
const BEYOND_RETURN = 512;

function withinReach(model: SvModel): SvModel {
  if (addedPoles(model) > MAX_ADDED_POLES) {
    throw new RangeError(
      `degree * (dofU + 1) / 2, with what a skew and a measure add, must be at most ${MAX_ADDED_POLES} to filter, but it is ${addedPoles(model)}`,
    );
  }
  return { ...model, sigma: Math.max(model.sigma, SIGMA_FLOOR) };
}

export function meanVolatility(belief: Belief, { volatility, unit }: Observation): number {
  return unit * belief.volatilityMoments(volatility, 1)[0];
}

/** The central credible band of the volatility. */
export function volatilityBand(
  belief: Belief,
  { volatility, factor }: Observation,
  probability: number,
): VolatilityBand {
  const chances = [(1 - probability) / 2, (1 + probability) / 2];
  const edges =
    belief.volatilityQuantiles?.(volatility, chances) ?? chances.map((p) => volatility.quantile(belief.density, p));
  return { lower: factor * edges[0], upper: factor * edges[1] };
}

export function momentsOfReturn(belief: Belief, observation: Observation): NextStep {
  const [mean, meanSquare] = belief.volatilityMoments(observation.volatility, 2);
  return observation.moments(mean, meanSquare);
}

/** The law of the return that follows from a belief about its state. It costs less if it need only hold at one `y`. */
export function returnDistribution(belief: Belief, observation: Observation, y?: number): ScaleMixture {
  const { volatility, noise, centre, unit } = observation;
  const reach = y === undefined ? undefined : BEYOND_RETURN * Math.max(1, Math.abs(y - centre) / unit || 1);
  const { nodes, masses, missed } = belief.quadrature(volatility, reach);
  const scales = nodes.map((x) => observation.scaleAt(x));
  return new ScaleMixture(
    [{ noise, scales, masses, centres: centre }],
    volatility.degree <= belief.highestMoment,
    missed,
  );
}

/** Whether the return's cdf at y is below `level`. Most returns are far from that, and need no quadrature. */
function isBelowQuantile(belief: Belief, observation: Observation, y: number, level: number): boolean {
  const { noise, centre, unit, volatility } = observation;
  const [mean, meanSquare] = belief.volatilityMoments(volatility, 2);
  // By Cantelli's inequality, the volatility is above its mean less its deviation at least half the time.
  const low = unit * (mean - Math.sqrt(meanSquare - mean * mean));
  if (low > 0 && noise.cdf(Math.min(0, y - centre) / low) / 2 >= level) return false;
  return returnDistribution(belief, observation, y).cdf(y) < level;
}

export class VolatilityFilter<Model extends SvModel | RationalModel = SvModel>
  extends Recursion<Observation, FilterStep, NextStep>
  implements OnlineFilter<Model>
{
  readonly model: Model;
  readonly calibration: Calibration;
  readonly #warnings: ReturnWarnings;

  constructor(model: Model, options: FilterOptions, label: StepLabel = indexLabel) {
    const sv: SvModel | undefined = isRationalModel(model) ? undefined : model;
    const settings = settingsFrom(options, model);
    super(volatilityProcessOf(sv ? withinReach(sv) : model, settings.backend), settings, label);
    this.model = model;
    this.#warnings = new ReturnWarnings(sv, label);
    this.calibration = new Calibration(settings.calibration, settings.level);
  }

  override get warnings(): string[] {
    return [...super.warnings, ...this.#warnings.messages()];
  }

  /** The filtered volatility at the last return. */
  get volatility(): number | undefined {
    return this.trace && meanVolatility(this.trace.filtered, this.trace.observation);
  }

  get calibrationFactor(): number {
    return this.calibration.factor;
  }

  /** Whether the model takes a realized measure, and has been given one. */
  get usesMeasure(): boolean {
    return Boolean(this.#warnings.memory.measured && this.nextObservation.measure);
  }

  update(y: number, options?: UpdateOptions): FilterStep {
    // A caller such as `map` passes an index, which can pass for a measure only if the model takes one.
    const isIndex = typeof options === "number" && !("realizedScale" in this.model);
    if (options === undefined || isIndex) return this.step(y, 0);
    checkKeys("the update's options", options, ["realized"]);
    return this.step(y, options.realized === undefined ? 0 : checkMeasure("realized", options.realized));
  }

  /** The law that the filter gave the last return before it saw it: everywhere, or only at `y`. */
  lastForecast(y?: number): ScaleMixture {
    const { predicted, observation } = this.trace as Trace<Observation>;
    return returnDistribution(predicted, observation, y);
  }

  override snapshot(): Snapshot & { returnWarnings: ReturnWarnings["memory"]; logCalibration?: number } {
    return { ...super.snapshot(), returnWarnings: this.#warnings.memory, logCalibration: this.calibration.logFactor };
  }

  override restore(snapshot: ReturnType<this["snapshot"]>): void {
    super.restore(snapshot);
    this.#warnings.memory = snapshot.returnWarnings;
    this.calibration.logFactor = snapshot.logCalibration ?? 0;
  }

  volatilityBand(probability: number): VolatilityBand {
    checkProbability("probability", probability);
    if (!this.trace) throw new Error("there is no volatility band before the first update");
    return volatilityBand(this.trace.filtered, this.trace.observation, probability);
  }

  protected evidence(observation: Observation, y: number, realized: number): Evidence | undefined {
    if (!(observation.unit > 0 && observation.unit < Infinity))
      throw new RangeError(
        `the filter stops at ${this.label(this.steps)}: a wild return has sent the volatility out of range`,
      );
    if (observation.measure && realized / observation.unit > LARGEST_MEASURE) {
      throw new RangeError(
        `a realized measure must be at most ${LARGEST_MEASURE} times psi, but at ${this.label(this.steps)} it is ${realized}`,
      );
    }
    if (Math.abs(y) / observation.unit > LARGEST_RETURN) {
      const unit = `${isRationalModel(this.model) ? "the volatility's scale" : "psi"} (${observation.unit})`;
      throw new RangeError(
        `a return must be at most ${LARGEST_RETURN} times ${unit}, but at ${this.label(this.steps)} it is ${y + observation.centre}`,
      );
    }
    return observation.evidence(y, realized);
  }

  protected carriedPast(observation: Observation, y: number, filtered: Belief): Carried {
    return this.process.feedback.step?.(this.carried, y, meanVolatility(filtered, observation)) ?? this.carried;
  }

  protected forecast(observation: Observation, predicted: Belief): NextStep {
    return momentsOfReturn(predicted, observation);
  }

  protected describe(
    { observation, evidence, predicted, filtered }: Trace<Observation>,
    forecast: NextStep,
    { logDensity, stateMean, stateVariance, order, errorBound }: StateStep,
  ): FilterStep {
    const row: FilterStep = {
      logDensity,
      volatility: meanVolatility(filtered, observation),
      expectedAbsReturn: forecast.expectedAbsReturn,
      stateMean,
      stateVariance,
      order,
      errorBound,
    };
    if (this.settings.band !== undefined) {
      const { lower, upper } = volatilityBand(filtered, observation, this.settings.band);
      row.volatilityLower = lower;
      row.volatilityUpper = upper;
    }
    if (evidence) this.#warnings.inspect(this.steps, evidence, row, observation.unit);
    const { calibration } = this;
    if (calibration.rate > 0 && evidence && !Number.isNaN(evidence.y)) {
      const { factor, level } = calibration;
      const y = evidence.y + observation.centre;
      calibration.update(isBelowQuantile(predicted, observation, y / factorOn(-y, factor, level), level));
    }
    return row;
  }
}
