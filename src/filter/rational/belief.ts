// The paper's recursion on rational densities. The two rational engines differ only in their convolution.
import type { Backend } from "../../backend/backend.ts";
import { type Evidence, likelihoodOf } from "../../model/observation.ts";
import type { Transition } from "../../model/state-equation.ts";
import type { Volatility } from "../../model/volatility.ts";
import { type Convolution, convolve, type Limits } from "../../rational/convolve.ts";
import { partsOf } from "../../rational/distribution.ts";
import {
  codegreeOf,
  logMassBy,
  meanAndVariance,
  normalize,
  orderOf,
  type PoleZero,
  type PoleZeroDensity,
  product,
  radiusOf,
  scaled,
  translated,
} from "../../rational/pole-zero.ts";
import { checkRange } from "../../rational/range.ts";
import { RationalDensity } from "../../rational/rational-density.ts";
import type { Belief, Link, Prediction } from "../belief.ts";
import { AT_ZERO, momentsOfPolynomial, type Rule, wideRule } from "../rule.ts";

export interface RationalEngine {
  readonly backend: Backend;
  readonly limits: Limits;
  readonly convolution: Convolution;
}

/** Below this |a| the last state is lost in the rounding of the noise. */
const NEGLIGIBLE_A = 1e-20;
const BROADEST = 1e20;
const FINE = 1e-4;

export class RationalBelief implements Belief {
  readonly #engine: RationalEngine;
  readonly #form: PoleZeroDensity;
  /** The highest moment that exists, by the paper's rules for the co-degree. */
  readonly highestMoment: number;
  /** The state is the sum of these two. A prediction takes its moments from them, so that no truncation touches those. */
  readonly #terms: readonly [Rule, Rule];
  /** In a smoothed belief: the density of the later observations given the state, up to a factor. */
  readonly #future: PoleZero | undefined;
  /** Made on first use: it keeps the tables of its cdf. */
  #density: RationalDensity | undefined;

  constructor(
    engine: RationalEngine,
    form: PoleZeroDensity,
    highestMoment: number,
    { terms = [AT_ZERO, form], future }: { terms?: readonly [Rule, Rule]; future?: PoleZero } = {},
  ) {
    this.#engine = engine;
    this.#form = form;
    this.highestMoment = highestMoment;
    this.#terms = terms;
    this.#future = future;
  }

  get density(): RationalDensity {
    this.#density ??= new RationalDensity(this.#engine.backend, this.#form, this.highestMoment);
    return this.#density;
  }

  get order(): number {
    return orderOf(this.#form);
  }

  meanAndVariance(): { mean: number; variance: number } {
    const { mean, variance } = meanAndVariance(this.#form);
    return { mean: this.highestMoment < 1 ? Infinity : mean, variance: this.highestMoment < 2 ? Infinity : variance };
  }

  volatilityMoments(volatility: Volatility, highestPower: 1 | 2): number[] {
    const exists = (power: number): boolean => power <= highestPower && power * volatility.degree <= this.highestMoment;
    if (!exists(1)) return [Infinity, Infinity];
    const moments =
      volatility.form.poles.length === 0
        ? momentsOfPolynomial(volatility, this.#terms)
        : this.#ofRatio(volatility, exists(2));
    return exists(2) ? moments : [moments[0], Infinity];
  }

  observe(evidence: Evidence | undefined): { belief: Belief; logDensity: number } {
    if (!evidence) return { belief: this, logDensity: 0 };
    const { backend } = this.#engine;
    const withReturn = product(this.#form, evidence.ofReturn());
    if (withReturn.logGain === -Infinity)
      throw new RangeError(`the model gives the observation ${evidence.y} a density of zero`);
    const joint = evidence.ofMeasure ? product(withReturn, evidence.ofMeasure()) : withReturn;
    checkRange(joint);
    const { density, logMass } = normalize(backend, joint);
    const highestMoment = this.highestMoment + codegreeOf(joint) - codegreeOf(this.#form);
    return {
      belief: new RationalBelief(this.#engine, density, highestMoment),
      logDensity: joint === withReturn ? logMass : logMassBy(backend, density, withReturn),
    };
  }

  advance({ a, noise }: Transition, shift: number): Prediction {
    const { backend, limits, convolution } = this.#engine;
    const { form, highestMoment: ofNoise } = partsOf(noise);
    const w = translated(form, shift);
    const highestMoment = a === 0 ? ofNoise : Math.min(this.highestMoment, ofNoise);
    if (Math.abs(a) < NEGLIGIBLE_A)
      return { belief: new RationalBelief(this.#engine, w, highestMoment), errorBound: 0 };
    const shrunk = scaled(this.#form, a);
    const { density, errorBound, isDetour } = convolution(backend, shrunk, w, limits);
    checkRange(density);
    return {
      belief: new RationalBelief(this.#engine, density, highestMoment, { terms: [w, shrunk] }),
      errorBound,
      isDetour,
    };
  }

  /** The same convolve-and-scale step as the prediction, with the noise mirrored and 1 / a. */
  lookBack({ transition: { a, noise }, shift }: Link, next: this, nextEvidence: Evidence | undefined): Prediction {
    const { backend, limits, convolution } = this.#engine;
    const later = [next.#future, nextEvidence && likelihoodOf(nextEvidence)]
      .filter((f) => f !== undefined)
      .filter((f) => orderOf(f) > 0);
    if (later.length === 0 || Math.abs(a) < NEGLIGIBLE_A) return { belief: this, errorBound: 0 };
    const mirrored = scaled(translated(partsOf(noise).form, shift), -1);
    const { density, errorBound, isDetour } = convolution(
      backend,
      normalize(backend, later.reduce(product)).density,
      mirrored,
      limits,
    );
    const future = scaled(density, 1 / a);
    const smoothed = normalize(backend, product(this.#form, future)).density;
    // A future so broad that it nears the kernels' range says nothing about the states before.
    const kept = radiusOf(future) < BROADEST ? { zeros: future.zeros, poles: future.poles, logGain: 0 } : undefined;
    return {
      belief: new RationalBelief(this.#engine, smoothed, this.highestMoment + codegreeOf(future), { future: kept }),
      errorBound,
      isDetour,
    };
  }

  snapshot(): object {
    const { zeros, poles, logGain, nodes, weights, masses } = this.#form;
    return { zeros, poles, logGain, nodes, weights, masses, highestMoment: this.highestMoment };
  }

  revive(snapshot: object): Belief {
    const { highestMoment, ...form } = snapshot as PoleZeroDensity & { highestMoment: number };
    return new RationalBelief(this.#engine, form, highestMoment);
  }

  refined(): Belief {
    const limits = { tolerance: Math.min(FINE, this.#engine.limits.tolerance), maxOrder: Infinity, fillsOrder: false };
    return new RationalBelief(
      { backend: this.#engine.backend, limits, convolution: convolve },
      this.#form,
      this.highestMoment,
      { terms: this.#terms },
    );
  }

  quadrature({ form, degree }: Volatility, reach?: number): Rule {
    return wideRule(this.#engine.backend, this.#form, form.zeros.concat(form.poles), degree, reach);
  }

  /** The Gauss rule does not know V's poles, so each moment is the mass of a product. */
  #ofRatio({ form, unit }: Volatility, hasSquare: boolean): number[] {
    const massOf = (f: PoleZero, power: number): number =>
      Math.exp(normalize(this.#engine.backend, f).logMass - power * Math.log(unit));
    const weighted = product(this.#form, form);
    return [massOf(weighted, 1), hasSquare ? massOf(product(weighted, form), 2) : Infinity];
  }
}
