// The table of the model's parameters. Validation, flags, the search, saved forms and printed tables all read it.
import { AR, FAST_DECAY, FAST_LEVERAGE, LEVERAGE, MEAN, PSI } from "../../assembly/model/feedback.ts";

/**
 * The stochastic volatility model.
 *
 *     Y[t]        = centre[t] + psi exp(fast[t]) V(sigma X[t]) U[t],   V(x) = (1 + x / 2d)^d + 0.1
 *     X[t+1]      = a X[t] + leverage z[t] + W[t]
 *     fast[t+1]   = fastDecay fast[t] + fastLeverage z[t]
 *     centre[t+1] = mean + ar (Y[t] - mean)
 *
 * z[t] is Y[t] - centre[t] over its filtered volatility. A model lists the optional parameters only if it uses one of them.
 */
export interface SvModel {
  /** The persistence of the state, strictly between -1 and 1. */
  readonly a: number;
  /** How strongly the state moves the volatility: positive, and at most 1e6. */
  readonly sigma: number;
  /** The scale of the returns, in their unit. Positive. */
  readonly psi: number;
  /**
   * U is Student t with unit variance and this odd number of degrees of freedom, up to 201; 1 is the standard Cauchy.
   * Default 3, or chosen in a fit.
   */
  readonly dofU: number;
  /** The degrees of freedom of W, which is Student t like U: odd, up to 201. Default 9. */
  readonly dofW: number;
  /** d, the degree of V: even, from 2 to 100. Default 4. */
  readonly degree: number;
  /**
   * The lasting effect of z[t] on the state, at most 1e4 in size. Negative if falls raise the volatility. Default 0.
   */
  readonly leverage: number;
  /** The returns' mean, in their unit. Default 0. */
  readonly mean: number;
  /** The share of a return's distance from the mean that the next one inherits, between -1 and 1. Default 0. */
  readonly ar?: number;
  /** The effect of z[t] on the log of the next volatility that fades in days, from -10 to 10. Default 0. */
  readonly fastLeverage?: number;
  /** The share of the effect of `fastLeverage` that is left after each period, from 0 to below 1. Default 0.9. */
  readonly fastDecay?: number;
  /**
   * The tilt of U, strictly between -1 and 1. Negative if large falls are more common than large rises. It needs a
   * `dofU` of at least 3. Default 0.
   */
  readonly skew?: number;
  /**
   * With this positive number, the model also observes a realized measure r, such as the day's range: (r /
   * (realizedScale * volatility))^2 has an F distribution. Without it, a measure is not used.
   */
  readonly realizedScale?: number;
  /** The first degrees of freedom of the measure's F distribution, 1 to 30. More make it more precise. Default 5. */
  readonly realizedDof?: number;
  /**
   * The second degrees of freedom of the measure's F distribution, 1 to 60, of the same parity as the first. Fewer
   * forgive a wild measure more. Default 15.
   */
  readonly realizedTailDof?: number;
}

export type ParameterName = keyof SvModel;

/** A scale on which the likelihood is nearly quadratic, and 1 is a long step. `model` has the earlier parameters. */
export interface Coordinate {
  readonly of: (value: number, model: SvModel) => number;
  readonly back: (coordinate: number, model: SvModel) => number;
  /** The search's bounds on the coordinate. Returns are in units of their typical size. */
  readonly bounds: readonly [number, number];
  /** The mean of the coordinate's normal prior, where a search also starts, and the prior's standard deviation. */
  readonly start: number;
  readonly deviation: number;
  /** Takes the place of `deviation` where the model observes a realized measure. */
  readonly deviationWithMeasure?: number;
}

export interface Parameter {
  readonly help: string;
  /** Without a default, the parameter must be given or fitted. With null, the model can do without it. */
  readonly default?: number | null;
  /** The version of the saved formats that brought the parameter, if not the first. */
  readonly since?: 2;
  /** Another parameter, without which this one has no effect. */
  readonly needs?: ParameterName;
  /** Completes the sentence "NAME must be ...". */
  readonly allowed: string;
  readonly accepts: (value: number) => boolean;
  /** Set for a whole number. */
  readonly whole?: "odd" | "even" | "whole";
  /** The range of ordinary values, for returns in percent. */
  readonly usual: readonly [number, number];
  /** Whether the parameter is in the unit of the returns. */
  readonly hasUnit?: boolean;
  /** Whether the parameter changes its sign with the returns. */
  readonly isSigned?: boolean;
  /** The parameter's place in the feedback step's list. */
  readonly slot?: number;
  /** What a return moves through the parameter, unless that is zero. */
  readonly feeds?: "state" | "scale" | "centre";
  /** Without a coordinate, the parameter cannot be fitted. */
  readonly coordinate?: Coordinate;
  /** When a fit estimates the parameter without being asked to: always, or under the auto preset. */
  readonly fitted?: "always" | "auto";
  /** Words that a fit takes for the parameter, beside "fit", with their meaning. */
  readonly words?: Readonly<Record<string, string>>;
}

type Range = Pick<Parameter, "allowed" | "accepts" | "whole">;

const BELOW_ONE: Range = { allowed: "a number strictly between -1 and 1", accepts: (value) => Math.abs(value) < 1 };
const POSITIVE: Range = { allowed: "a positive number", accepts: (value) => value > 0 && value < Infinity };

function upTo(limit: number): Range {
  return { allowed: `a number from -${limit} to ${limit}`, accepts: (value) => Math.abs(value) <= limit };
}

function whole(kind: NonNullable<Parameter["whole"]>, least: number, most: number): Range {
  const step = kind === "whole" ? 1 : 2;
  const accepts = (value: number): boolean => (value - least) % step === 0 && value >= least && value <= most;
  return { allowed: `${kind === "whole" ? "a" : "an"} ${kind} number from ${least} to ${most}`, accepts, whole: kind };
}

/** A coordinate that depends on no other parameter. Its bounds and its start are given as values. */
function scale(
  of: (value: number) => number,
  back: (coordinate: number) => number,
  [least, start, most]: readonly [number, number, number],
  deviation: number,
): Coordinate {
  return { of, back, bounds: [of(least), of(most)], start: of(start), deviation };
}

/** A coordinate that is ten times the value. `deviation` is the prior's, in the unit of the value. */
function tenfold(limit: number, deviation: number): Coordinate {
  return scale(
    (value) => 10 * value,
    (coordinate) => coordinate / 10,
    [-limit, 0, limit],
    10 * deviation,
  );
}

export const PARAMETERS: Readonly<Record<ParameterName, Parameter>> = {
  a: {
    help: "persistence of the volatility, between -1 and 1",
    ...BELOW_ONE,
    usual: [0, 0.9995],
    coordinate: scale(Math.atanh, Math.tanh, [-0.9999, 0.985, 0.9999], 0.5),
    fitted: "always",
  },
  sigma: {
    help: "size of the volatility's shocks, positive",
    allowed: "a positive number up to 1000000",
    accepts: (value) => value > 0 && value <= 1e6,
    usual: [0.02, 3],
    coordinate: scale(Math.log, Math.exp, [1e-3, 0.12, 10], 0.5),
    fitted: "always",
  },
  psi: {
    help: "scale of the returns, in their unit, positive",
    ...POSITIVE,
    usual: [0.2, 5],
    hasUnit: true,
    slot: PSI,
    // A measure sets the volatility's level anew each day, whatever psi is. With a flat prior, psi would then
    // run to zero on short series, where the first return alone gains without limit.
    coordinate: { ...scale(Math.log, Math.exp, [1e-3, 1, 1e3], 100), deviationWithMeasure: 0.7 },
    fitted: "always",
  },
  dofU: {
    help: "degrees of freedom of the return's noise; fewer give heavier tails",
    default: 3,
    ...whole("odd", 1, 201),
    usual: [3, 31],
    // A search takes dofU as a real number, and then rounds it.
    coordinate: scale(
      (dof) => Math.log(dof - 2.5),
      (coordinate) => 2.5 + Math.exp(coordinate),
      [3, 10, 201],
      0.6,
    ),
    fitted: "always",
  },
  dofW: { help: "degrees of freedom of the state's noise", default: 9, ...whole("odd", 1, 201), usual: [5, 15] },
  degree: { help: "degree of the volatility polynomial", default: 4, ...whole("even", 2, 100), usual: [2, 8] },
  leverage: {
    help: "lasting effect of a return on the volatility; negative if falls raise it",
    default: 0,
    ...upTo(1e4),
    usual: [-3, 3],
    isSigned: true,
    slot: LEVERAGE,
    feeds: "state",
    // The data fix the product of leverage and sigma, which is the effect on the volatility.
    coordinate: {
      of: (leverage, { sigma }) => 5 * leverage * sigma,
      back: (coordinate, { sigma }) => coordinate / (5 * sigma),
      bounds: [-25, 25],
      start: 0,
      deviation: 0.4,
    },
    fitted: "auto",
    words: { auto: "to fit it if BIC prefers that" },
  },
  mean: {
    help: "mean of the returns, in their unit",
    default: 0,
    allowed: "a finite number",
    accepts: Number.isFinite,
    usual: [-0.2, 0.2],
    hasUnit: true,
    isSigned: true,
    slot: MEAN,
    coordinate: tenfold(1e6, 0.04),
    fitted: "auto",
    words: { sample: "for their average" },
  },
  ar: {
    help: "share of a return that carries over to the next, between -1 and 1",
    default: 0,
    since: 2,
    ...BELOW_ONE,
    usual: [-0.3, 0.3],
    slot: AR,
    feeds: "centre",
    coordinate: tenfold(0.99, 0.03),
    fitted: "auto",
  },
  fastLeverage: {
    help: "effect of a return on the volatility that fades in days",
    default: 0,
    since: 2,
    ...upTo(10),
    usual: [-0.2, 0.2],
    isSigned: true,
    slot: FAST_LEVERAGE,
    feeds: "scale",
    coordinate: tenfold(2, 0.06),
    fitted: "auto",
  },
  fastDecay: {
    help: "share of that effect that is left after each period",
    default: 0.9,
    since: 2,
    needs: "fastLeverage",
    allowed: "a number from 0 to below 1",
    accepts: (value) => value >= 0 && value < 1,
    usual: [0, 0.98],
    slot: FAST_DECAY,
    coordinate: scale(Math.atanh, Math.tanh, [0, 0.9, 0.999], 0.5),
  },
  skew: {
    help: "skew of the return's noise, between -1 and 1; negative if large falls outnumber large rises",
    default: 0,
    since: 2,
    ...BELOW_ONE,
    usual: [-0.95, 0.95],
    isSigned: true,
    coordinate: scale(Math.atanh, Math.tanh, [-0.99, 0, 0.99], 0.3),
    fitted: "auto",
  },
  realizedScale: {
    help: "size of the realized measure, such as the day's range, over the volatility",
    default: null,
    since: 2,
    ...POSITIVE,
    usual: [0.3, 2],
    coordinate: scale(Math.log, Math.exp, [1e-3, 0.75, 1e3], 0.3),
    fitted: "auto",
    words: { none: "to leave the measure out" },
  },
  realizedDof: {
    help: "degrees of freedom of that measure; more make it more precise",
    default: 5,
    since: 2,
    needs: "realizedScale",
    ...whole("whole", 1, 30),
    usual: [2, 9],
  },
  realizedTailDof: {
    help: "degrees of freedom of that measure's tail, of the same parity",
    default: 15,
    since: 2,
    needs: "realizedScale",
    ...whole("whole", 1, 60),
    usual: [3, 20],
  },
};

export const PARAMETER_NAMES = Object.keys(PARAMETERS) as readonly ParameterName[];
