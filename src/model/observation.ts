// One return given the past: centre + factor V(X) U.
import { CENTRE, FACTOR } from "../../assembly/model/feedback.ts";
import { partsOf } from "../rational/distribution.ts";
import { type PoleZero, product } from "../rational/pole-zero.ts";
import type { Carried } from "./feedback.ts";
import { volatilityLikelihood } from "./likelihood.ts";
import { type Measure, measureLikelihood } from "./measure.ts";
import type { Noise } from "./noise.ts";
import type { Volatility } from "./volatility.ts";

/** What was seen at one step. */
export interface Evidence {
  /** The observation less its centre; NaN if only its realized measure was seen. */
  readonly y: number;
  /** 0 if the measure is missing, or the model takes none. */
  readonly realized: number;
  /** The known factor on the size of the return and of the realized measure. */
  readonly factor: number;
  /** The density of y / factor as a function of the state, in pole-zero form. The grid's kernels have it at points. */
  ofReturn(): PoleZero;
  /** The likelihood of the realized measure, in pole-zero form. */
  readonly ofMeasure?: () => PoleZero;
}

const ONE: PoleZero = { zeros: [], poles: [], logGain: 0 };

/** The likelihood of all that was seen. */
export function likelihoodOf({ ofReturn, ofMeasure }: Evidence): PoleZero {
  return ofMeasure ? product(ofReturn(), ofMeasure()) : ofReturn();
}

/** The forecast for the return after the last one seen. A moment that does not exist is Infinity. */
export interface NextStep {
  /** The mean of the return's scale, in the unit of the returns. */
  readonly volatility: number;
  /** The return's mean distance from its centre, in the unit of the returns. */
  readonly expectedAbsReturn: number;
  /** The return's standard deviation, in the unit of the returns. */
  readonly standardDeviation: number;
}

/** A central credible band for the volatility: as much probability lies below it as above it. */
export interface VolatilityBand {
  /** The lower end, in the unit of the returns. */
  readonly lower: number;
  /** The upper end, in the unit of the returns. */
  readonly upper: number;
}

export class Observation {
  readonly volatility: Volatility;
  readonly noise: Noise;
  readonly measure: Measure | undefined;
  readonly centre: number;
  readonly factor: number;
  /** A typical volatility. */
  readonly unit: number;

  constructor(volatility: Volatility, noise: Noise, carried: Carried, measure?: Measure) {
    this.measure = measure;
    this.volatility = volatility;
    this.noise = noise;
    this.centre = carried[CENTRE];
    this.factor = carried[FACTOR];
    this.unit = this.factor * volatility.unit;
  }

  /** The volatility at this state. */
  scaleAt(state: number): number {
    return this.factor * this.volatility.at(state);
  }

  /** `y` is the return less its centre. Undefined if nothing was seen. */
  evidence(y: number, given: number): Evidence | undefined {
    const { volatility, noise, measure, factor } = this;
    const realized = measure && given > 0 ? given : 0;
    if (Number.isNaN(y) && realized === 0) return undefined;
    return {
      y,
      realized,
      factor,
      ofReturn: () =>
        Number.isNaN(y) ? ONE : volatilityLikelihood(volatility, partsOf(noise.density).form, y / factor),
      ofMeasure: measure && realized > 0 ? () => measureLikelihood(measure, volatility, realized / factor) : undefined,
    };
  }

  /** The return's moments, from the mean and the mean square of its volatility in `unit`s. */
  moments(mean: number, meanSquare: number): NextStep {
    const { density } = this.noise;
    const square = meanSquare * density.moment(2);
    const variance = square < Infinity ? square - (mean * this.noise.mean) ** 2 : Infinity;
    return {
      volatility: this.unit * mean,
      expectedAbsReturn: this.unit * mean * density.absMoment(1),
      standardDeviation: this.unit * Math.sqrt(variance),
    };
  }
}
