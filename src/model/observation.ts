// One return given the past: centre + factor V(X) U.
import { CENTRE, FACTOR } from "../../assembly/model/feedback.ts";
import type { Density } from "../rational/density.ts";
import { partsOf } from "../rational/distribution.ts";
import type { PoleZero } from "../rational/pole-zero.ts";
import type { Carried } from "./feedback.ts";
import { volatilityLikelihood } from "./likelihood.ts";
import type { Noise } from "./noise.ts";
import type { Volatility } from "./volatility.ts";

/** What was seen at one step. */
export interface Evidence {
  /** The observation less its centre. */
  readonly y: number;
  /** The known factor on its size. */
  readonly factor: number;
  /** The density of y / factor as a function of the state, in roots. The grid's kernels have it in values. */
  likelihood(): PoleZero;
}

/** The forecast for the return after the last one seen. A moment that does not exist is Infinity. */
export interface NextStep {
  /** Its expected volatility. */
  readonly volatility: number;
  readonly expectedAbsReturn: number;
  readonly standardDeviation: number;
}

export interface VolatilityBand {
  readonly lower: number;
  readonly upper: number;
}

export class Observation {
  readonly volatility: Volatility;
  readonly noise: Noise;
  readonly centre: number;
  readonly factor: number;
  /** A typical volatility. */
  readonly unit: number;

  constructor(volatility: Volatility, noise: Noise, carried: Carried) {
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

  /** `y` is the return less its centre. */
  evidence(y: number): Evidence {
    const { volatility, noise, factor } = this;
    return { y, factor, likelihood: () => volatilityLikelihood(volatility, partsOf(noise.density).form, y / factor) };
  }

  /** The central credible band of the volatility. */
  band(state: Density, probability: number): VolatilityBand {
    return {
      lower: this.factor * this.volatility.quantile(state, (1 - probability) / 2),
      upper: this.factor * this.volatility.quantile(state, (1 + probability) / 2),
    };
  }

  /** The return's moments, from the mean and the mean square of its volatility in `unit`s. */
  moments(mean: number, meanSquare: number): NextStep {
    const { density } = this.noise;
    const square = meanSquare * density.moment(2);
    const variance = square < Infinity ? square - (mean * density.mean) ** 2 : Infinity;
    return {
      volatility: this.unit * mean,
      expectedAbsReturn: this.unit * mean * density.absMoment(1),
      standardDeviation: this.unit * Math.sqrt(variance),
    };
  }
}
