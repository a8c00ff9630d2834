import type { Evidence } from "../model/observation.ts";
import type { Transition } from "../model/state-equation.ts";
import type { Volatility } from "../model/volatility.ts";
import type { Density } from "../rational/density.ts";
import type { RationalDensity } from "../rational/rational-density.ts";
import type { Rule } from "./rule.ts";

/** What an engine knows of the state at one moment. It is a value: a step makes a new one. */
export interface Belief {
  readonly density: Density;
  /** The size of its representation. */
  readonly order: number;
  /** The highest moment that exists. */
  readonly highestMoment: number;
  meanAndVariance(): { mean: number; variance: number };
  /** E V(X) and E V(X)^2 in V's unit; Infinity if one does not exist. */
  volatilityMoments(volatility: Volatility, highestPower: 1 | 2): readonly number[];
  /** Quantiles of V(X), where the engine has a quicker way than through the density. */
  volatilityQuantiles?(volatility: Volatility, chances: readonly number[]): number[];
  /** Bayes' rule, with the log density of y / factor. Without evidence, the observation is missing. */
  observe(evidence: Evidence | undefined): { belief: Belief; logDensity: number };
  /** The belief about a X + shift + W. */
  advance(transition: Transition, shift: number): Prediction;
  /** This filtered belief given the later observations too, from the smoothed belief that the `link` leads to. */
  lookBack(link: Link, next: this, nextEvidence: Evidence | undefined): Prediction;
  /** A filtered belief as plain data. */
  snapshot(): object;
  /** The filtered belief of a snapshot, on this belief's engine. `noise` led to it, and `evidence` weighs a centred return and its measure. */
  revive(
    snapshot: object,
    noise: RationalDensity,
    evidence: (y: number, realized: number) => Evidence | undefined,
  ): Belief;
  /** The same belief, whose further steps keep the tails as well as the engine can. */
  refined(): Belief;
  /** Points and masses that integrate any smooth function of log V, far into the tails, and the mass beyond them. A `reach` says how far V need grow. */
  quadrature(volatility: Volatility, reach?: number): Rule & { readonly missed?: number };
}

/** How one state led to the next. */
export interface Link {
  readonly transition: Transition;
  readonly shift: number;
}

export interface Prediction {
  readonly belief: Belief;
  readonly errorBound: number;
  /** Whether another method had to stand in for the engine's own. */
  readonly isDetour?: boolean;
}
