// The paper's recursion on rational densities. The two rational engines differ only in their convolution.
import type { Backend } from "../backend/backend.ts";
import type { Transition } from "../model/state-equation.ts";
import type { Volatility } from "../model/volatility.ts";
import type { Convolution, Limits } from "../rational/convolve.ts";
import { partsOf } from "../rational/distribution.ts";
import {
  codegreeOf,
  meanAndVariance,
  normalize,
  orderOf,
  type PoleZero,
  type PoleZeroDensity,
  product,
  scaled,
  translated,
} from "../rational/pole-zero.ts";
import { checkRange } from "../rational/range.ts";
import { RationalDensity } from "../rational/rational-density.ts";
import type { Belief, Evidence, Prediction } from "./belief.ts";
import { AT_ZERO, momentsOfPolynomial, type Rule } from "./rule.ts";

export interface RationalEngine {
  readonly backend: Backend;
  readonly limits: Limits;
  readonly convolution: Convolution;
}

/** Below this |a| the last state is lost in the rounding of the noise. */
const NEGLIGIBLE_A = 1e-20;

export class RationalBelief implements Belief {
  readonly #engine: RationalEngine;
  readonly #form: PoleZeroDensity;
  /** The highest moment that exists, by the paper's rules for the co-degree. */
  readonly #highestMoment: number;
  /** The state is the sum of these two. A prediction takes its moments from them, so that no truncation touches those. */
  readonly #terms: readonly [Rule, Rule];
  /** Made on first use: it keeps the tables of its cdf. */
  #density: RationalDensity | undefined;

  constructor(
    engine: RationalEngine,
    form: PoleZeroDensity,
    highestMoment: number,
    terms: readonly [Rule, Rule] = [AT_ZERO, form],
  ) {
    this.#engine = engine;
    this.#form = form;
    this.#highestMoment = highestMoment;
    this.#terms = terms;
  }

  get density(): RationalDensity {
    this.#density ??= new RationalDensity(this.#engine.backend, this.#form, this.#highestMoment);
    return this.#density;
  }

  get order(): number {
    return orderOf(this.#form);
  }

  meanAndVariance(): { mean: number; variance: number } {
    const { mean, variance } = meanAndVariance(this.#form);
    return { mean: this.#highestMoment < 1 ? Infinity : mean, variance: this.#highestMoment < 2 ? Infinity : variance };
  }

  volatilityMoments(volatility: Volatility, highestPower: 1 | 2): number[] {
    const exists = (power: number): boolean =>
      power <= highestPower && power * volatility.degree <= this.#highestMoment;
    if (!exists(1)) return [Infinity, Infinity];
    const moments =
      volatility.form.poles.length === 0
        ? momentsOfPolynomial(volatility, this.#terms)
        : this.#ofRatio(volatility, exists(2));
    return exists(2) ? moments : [moments[0], Infinity];
  }

  observe(evidence: Evidence | undefined): { belief: Belief; logDensity: number } {
    if (!evidence) return { belief: this, logDensity: 0 };
    const likelihood = evidence.likelihood();
    if (likelihood.logGain === -Infinity)
      throw new RangeError(`the model gives the observation ${evidence.y} a density of zero`);
    const joint = product(this.#form, likelihood);
    checkRange(joint);
    const { density, logMass } = normalize(this.#engine.backend, joint);
    return {
      belief: new RationalBelief(this.#engine, density, this.#highestMoment + codegreeOf(likelihood)),
      logDensity: logMass,
    };
  }

  advance({ a, noise }: Transition, shift: number): Prediction {
    const { backend, limits, convolution } = this.#engine;
    const { form, highestMoment: ofNoise } = partsOf(noise);
    const w = translated(form, shift);
    const highestMoment = a === 0 ? ofNoise : Math.min(this.#highestMoment, ofNoise);
    if (Math.abs(a) < NEGLIGIBLE_A)
      return { belief: new RationalBelief(this.#engine, w, highestMoment), errorBound: 0 };
    const shrunk = scaled(this.#form, a);
    const { density, errorBound, isDetour } = convolution(backend, shrunk, w, limits);
    checkRange(density);
    return { belief: new RationalBelief(this.#engine, density, highestMoment, [w, shrunk]), errorBound, isDetour };
  }

  /** The Gauss rule does not know V's poles, so each moment is the mass of a product. */
  #ofRatio({ form, unit }: Volatility, hasSquare: boolean): number[] {
    const massOf = (f: PoleZero, power: number): number =>
      Math.exp(normalize(this.#engine.backend, f).logMass - power * Math.log(unit));
    const weighted = product(this.#form, form);
    return [massOf(weighted, 1), hasSquare ? massOf(product(weighted, form), 2) : Infinity];
  }
}
