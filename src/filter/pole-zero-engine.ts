// The paper's recursion, on densities in pole-zero form. A state is a value: a step makes a new one.
import type { Backend } from "../backend/backend.ts";
import { likelihoodOf } from "../model/likelihood.ts";
import { initialState, type SvModel } from "../model/model.ts";
import { momentOfSum } from "../model/moments.ts";
import { meanOfV, slopeOf, volatilityAt } from "../model/volatility.ts";
import { type Approximation, convolve, type Limits } from "../rational/convolve.ts";
import { RationalDensity } from "../rational/density.ts";
import {
  meanAndVariance,
  momentsOf,
  normalize,
  orderOf,
  type PoleZero,
  type PoleZeroDensity,
  product,
  scaled,
} from "../rational/pole-zero.ts";
import { StudentT } from "../rational/student.ts";
import type { FilterStep, NextStep, VolatilityBand } from "./types.ts";

export interface EngineState {
  readonly predicted: PoleZeroDensity;
  readonly filtered: PoleZeroDensity | undefined;
  /** The highest moments of the two that exist, by the paper's rules for the co-degree. */
  readonly predictedMoments: number;
  readonly filteredMoments: number;
  readonly nextStep: NextStep;
}

/** Below this sigma the volatility is constant to eight digits, and only the roots would move on, out of reach. */
const SIGMA_FLOOR = 1e-8;
/** Below this |a| the last state is lost in the rounding of the noise. */
const NEGLIGIBLE_A = 1e-20;
/** The most poles that one return may add. A step's time grows with their square. */
const MAX_ADDED_POLES = 1000;

export class PoleZeroEngine {
  readonly #model: SvModel;
  readonly #backend: Backend;
  readonly #limits: Limits;
  readonly #likelihood: (y: number) => PoleZero;
  readonly #returnNoise: StudentT;
  readonly #stateNoise: StudentT;
  /** The moments that W adds to u = 1 + slope X, in which V is u^d + 0.1. */
  readonly #noiseMomentsOfU: readonly number[];

  constructor(model: SvModel, backend: Backend, limits: Limits) {
    const addedPoles = (model.degree * (model.dofU + 1)) / 2;
    if (addedPoles > MAX_ADDED_POLES) {
      throw new RangeError(
        `degree * (dofU + 1) / 2 must be at most ${MAX_ADDED_POLES} to filter, but it is ${addedPoles}`,
      );
    }
    this.#model = { ...model, sigma: Math.max(model.sigma, SIGMA_FLOOR) };
    this.#backend = backend;
    this.#limits = limits;
    this.#likelihood = likelihoodOf(this.#model);
    this.#returnNoise = new StudentT(model.dofU);
    this.#stateNoise = new StudentT(model.dofW);
    this.#noiseMomentsOfU = new StudentT(model.dofW, slopeOf(this.#model)).moments(2 * model.degree);
  }

  start(): EngineState {
    const initial = initialState(this.#model);
    const predicted = normalize(this.#backend, initial.toPoleZero()).density;
    const nextStep = this.#forecast(momentsOf(predicted, 2 * this.#model.degree, 1, slopeOf(this.#model)));
    return { predicted, filtered: undefined, predictedMoments: initial.dof - 1, filteredMoments: 0, nextStep };
  }

  step(before: EngineState, y: number): { after: EngineState; row: FilterStep } {
    const model = this.#model;
    const isMissing = Number.isNaN(y);
    const { density: filtered, logMass } = isMissing
      ? { density: before.predicted, logMass: 0 }
      : normalize(this.#backend, product(before.predicted, this.#likelihood(y)));
    const { density: predicted, errorBound } = this.#predict(filtered);

    const filteredMoments = before.predictedMoments + (isMissing ? 0 : model.degree);
    const shrunkMoments = model.a === 0 ? Infinity : filteredMoments;
    const predictedMoments = Math.min(shrunkMoments, model.dofW - 1);
    // The forecast takes its moments from the filtered density and from W, so no truncation touches them.
    const shrunk = momentsOf(filtered, 2 * model.degree, 1, model.a * slopeOf(model)).fill(Infinity, shrunkMoments + 1);
    const nextStep = this.#forecast(shrunk.map((_, k) => momentOfSum(shrunk, this.#noiseMomentsOfU, k)));

    const { mean, variance } = meanAndVariance(filtered);
    const row = {
      logDensity: logMass,
      volatility: isMissing
        ? before.nextStep.volatility
        : model.psi * meanOfV(model, 1, momentsOf(filtered, model.degree, 1, slopeOf(model))),
      expectedAbsReturn: before.nextStep.expectedAbsReturn,
      stateMean: mean,
      stateVariance: variance,
      order: orderOf(predicted),
      errorBound,
    };
    return { after: { predicted, filtered, predictedMoments, filteredMoments, nextStep }, row };
  }

  predictedDensity(state: EngineState): RationalDensity {
    return new RationalDensity(this.#backend, state.predicted, state.predictedMoments);
  }

  filteredDensity(state: EngineState): RationalDensity | undefined {
    return state.filtered && new RationalDensity(this.#backend, state.filtered, state.filteredMoments);
  }

  /** V is not monotone: it rises on both sides of its minimum, so the states on both sides count. */
  volatilityBand(filtered: RationalDensity, probability: number): VolatilityBand {
    const lowestAt = -1 / slopeOf(this.#model);
    const quantile = (p: number): number => volatilityAt(this.#model, filtered.foldedQuantile(lowestAt, p));
    return { lower: quantile((1 - probability) / 2), upper: quantile((1 + probability) / 2) };
  }

  #predict(filtered: PoleZeroDensity): Approximation {
    const { a } = this.#model;
    if (Math.abs(a) >= NEGLIGIBLE_A)
      return convolve(this.#backend, scaled(filtered, a), this.#stateNoise, this.#limits);
    return { density: normalize(this.#backend, this.#stateNoise.toPoleZero()).density, errorBound: 0 };
  }

  #forecast(momentsOfU: readonly number[]): NextStep {
    const model = this.#model;
    const volatility = model.psi * meanOfV(model, 1, momentsOfU);
    return Object.freeze({
      volatility,
      expectedAbsReturn: volatility * this.#returnNoise.absMoment(1),
      standardDeviation: model.psi * Math.sqrt(meanOfV(model, 2, momentsOfU) * this.#returnNoise.absMoment(2)),
    });
  }
}
