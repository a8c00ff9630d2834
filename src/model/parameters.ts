// The table of the model's parameters. Validation, flags, the search, saved forms and printed tables all read it.
import { LEVERAGE, MEAN, PSI } from "../../assembly/model/feedback.ts";

/**
 * The stochastic volatility model.
 *
 *     X[t+1] = a X[t] + leverage z[t] + W[t]
 *     Y[t]   = mean + psi V(sigma X[t]) U[t],   V(x) = (1 + x / 2d)^d + 0.1
 */
export interface SvModel {
  /** The persistence of the state, between -1 and 1. */
  readonly a: number;
  /** How strongly the state moves the volatility. */
  readonly sigma: number;
  /** The scale of the returns, in their unit. */
  readonly psi: number;
  /** U is Student t with unit variance and this odd number of degrees of freedom; 1 is the standard Cauchy. */
  readonly dofU: number;
  /** The degrees of freedom of W, which is Student t like U. */
  readonly dofW: number;
  /** d, the even degree of V. */
  readonly degree: number;
  /** How the state answers z[t], the return over its filtered volatility. Negative if falls raise the volatility. */
  readonly leverage: number;
  /** The returns' constant mean, in their unit. */
  readonly mean: number;
}

export type ParameterName = keyof SvModel;

/** A scale on which the likelihood is nearly quadratic, and 1 is a long step. `model` has the rows above. */
export interface Coordinate {
  readonly of: (value: number, model: SvModel) => number;
  readonly back: (coordinate: number, model: SvModel) => number;
  /** The search's bounds on the coordinate. Returns are in units of their typical size. */
  readonly bounds: readonly [number, number];
  /** The coordinate at which a search starts. */
  readonly start: number;
}

export interface Parameter {
  readonly help: string;
  /** Without one, the parameter must be given or fitted. */
  readonly default?: number;
  /** Completes the sentence "NAME must be ...". */
  readonly allowed: string;
  readonly accepts: (value: number) => boolean;
  /** Set for a whole number. */
  readonly parity?: "odd" | "even";
  /** The range of ordinary values, for returns in percent. */
  readonly usual: readonly [number, number];
  /** Whether it is in the unit of the returns. */
  readonly hasUnit?: boolean;
  /** Its place in the feedback step's list. */
  readonly slot?: number;
  /** What a return moves through it, unless it is zero. */
  readonly feeds?: "state";
  /** Without one, it cannot be fitted. */
  readonly coordinate?: Coordinate;
  /** When a fit estimates it without being asked to. */
  readonly fitted?: "always";
  /** Words that a fit takes for it, beside "fit", with their meaning. */
  readonly words?: Readonly<Record<string, string>>;
}

type Range = Pick<Parameter, "allowed" | "accepts" | "parity">;

const BELOW_ONE: Range = { allowed: "a number strictly between -1 and 1", accepts: (value) => Math.abs(value) < 1 };
const POSITIVE: Range = { allowed: "a positive number", accepts: (value) => value > 0 && value < Infinity };

function upTo(limit: number): Range {
  return { allowed: `a number from -${limit} to ${limit}`, accepts: (value) => Math.abs(value) <= limit };
}

function whole(parity: "odd" | "even", least: number, most: number): Range {
  const accepts = (value: number): boolean => value % 2 === least % 2 && value >= least && value <= most;
  return { allowed: `an ${parity} number from ${least} to ${most}`, accepts, parity };
}

/** A coordinate that depends on no other parameter. Its bounds and its start are given as values. */
function scale(
  of: (value: number) => number,
  back: (coordinate: number) => number,
  [least, start, most]: readonly [number, number, number],
): Coordinate {
  return { of, back, bounds: [of(least), of(most)], start: of(start) };
}

function tenfold(limit: number): Coordinate {
  return scale(
    (value) => 10 * value,
    (coordinate) => coordinate / 10,
    [-limit, 0, limit],
  );
}

export const PARAMETERS: Readonly<Record<ParameterName, Parameter>> = {
  a: {
    help: "persistence of the volatility, between -1 and 1",
    ...BELOW_ONE,
    usual: [0, 0.9995],
    coordinate: scale(Math.atanh, Math.tanh, [-0.9999, 0.985, 0.9999]),
    fitted: "always",
  },
  sigma: {
    help: "size of the volatility's shocks, positive",
    allowed: "a positive number up to 1000000",
    accepts: (value) => value > 0 && value <= 1e6,
    usual: [0.02, 3],
    coordinate: scale(Math.log, Math.exp, [1e-3, 0.12, 10]),
    fitted: "always",
  },
  psi: {
    help: "scale of the returns, in their unit, positive",
    ...POSITIVE,
    usual: [0.2, 5],
    hasUnit: true,
    slot: PSI,
    coordinate: scale(Math.log, Math.exp, [1e-3, 1, 1e3]),
    fitted: "always",
  },
  dofU: {
    help: "degrees of freedom of the return's noise; fewer give heavier tails",
    default: 3,
    ...whole("odd", 1, 201),
    usual: [3, 31],
    // A search takes it as a real number, and then rounds it.
    coordinate: scale(
      (dof) => Math.log(dof - 2.5),
      (coordinate) => 2.5 + Math.exp(coordinate),
      [3, 10, 31],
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
    slot: LEVERAGE,
    feeds: "state",
    // The data fix its product with sigma, which is the effect on the volatility.
    coordinate: {
      of: (leverage, { sigma }) => 5 * leverage * sigma,
      back: (coordinate, { sigma }) => coordinate / (5 * sigma),
      bounds: [-25, 25],
      start: 0,
    },
    words: { auto: "to fit it if BIC prefers that" },
  },
  mean: {
    help: "mean of the returns, in their unit",
    default: 0,
    allowed: "a finite number",
    accepts: Number.isFinite,
    usual: [-0.2, 0.2],
    hasUnit: true,
    slot: MEAN,
    coordinate: tenfold(1e6),
    words: { sample: "for their average" },
  },
};

export const PARAMETER_NAMES = Object.keys(PARAMETERS) as readonly ParameterName[];
