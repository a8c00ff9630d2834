import { checkFinite, checkKeys, checkNumber, checkPositive } from "../checks.ts";
import { checkDof } from "../rational/student.ts";

/**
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
  /** The same for W. */
  readonly dofW: number;
  /** d, the even degree of V. */
  readonly degree: number;
  /** How the state answers z[t], the return over its filtered volatility. Negative if falls raise the volatility. */
  readonly leverage: number;
  /** The returns' constant mean, in their unit. */
  readonly mean: number;
}

export type SvParameters = Pick<SvModel, "a" | "sigma" | "psi"> & Partial<SvModel>;

export const PARAMETER_NAMES: readonly (keyof SvModel)[] = [
  "a",
  "sigma",
  "psi",
  "dofU",
  "dofW",
  "degree",
  "leverage",
  "mean",
];

/** The paper's choices. */
export const DEFAULTS = { dofU: 3, dofW: 9, degree: 4 } as const;

/** Its estimates for the weekly yen. */
export const PAPER_YEN = { a: 0.957, sigma: 0.309, psi: 0.921 } as const;

const MAX_SIGMA = 1e6;
const MAX_LEVERAGE = 1e4;
const MAX_DEGREE = 100;

/** `prefix` goes before each name in an error. */
export function checkVolatilityParameters(
  parameters: Partial<Record<"sigma" | "psi" | "degree", unknown>>,
  prefix: string = "",
): Pick<SvModel, "sigma" | "psi" | "degree"> {
  const { sigma, psi, degree = DEFAULTS.degree } = parameters;
  return {
    sigma: checkNumber(
      `${prefix}sigma`,
      sigma,
      `a positive number up to ${MAX_SIGMA}`,
      (value) => value > 0 && value <= MAX_SIGMA,
    ),
    psi: checkPositive(`${prefix}psi`, psi),
    degree: checkNumber(
      `${prefix}degree`,
      degree,
      `an even number from 2 to ${MAX_DEGREE}`,
      (d) => d % 2 === 0 && d >= 2 && d <= MAX_DEGREE,
    ),
  };
}

/** Checks the parameters, and fills in the paper's defaults: dofU 3, dofW 9, degree 4, no leverage and no mean. */
export function svModel(parameters: SvParameters): SvModel {
  checkKeys("the model's parameters", parameters, PARAMETER_NAMES);
  const { dofU = DEFAULTS.dofU, dofW = DEFAULTS.dofW, leverage = 0, mean = 0 } = parameters;
  const a = checkNumber("a", parameters.a, "a number strictly between -1 and 1", (value) => Math.abs(value) < 1);
  const { sigma, psi, degree } = checkVolatilityParameters(parameters);
  return Object.freeze({
    a,
    sigma,
    psi,
    dofU: checkDof("dofU", dofU),
    dofW: checkDof("dofW", dofW),
    degree,
    leverage: checkNumber(
      "leverage",
      leverage,
      `a number from -${MAX_LEVERAGE} to ${MAX_LEVERAGE}`,
      (value) => Math.abs(value) <= MAX_LEVERAGE,
    ),
    mean: checkFinite("mean", mean),
  });
}

/** The periods in which a shock to the state halves. */
export function halfLifeOf({ a }: SvModel): number {
  return Math.log(0.5) / Math.log(Math.abs(a));
}

/** The most poles that one return may add to a filter. A step's time grows with their square. */
export const MAX_ADDED_POLES = 1000;

export function addedPoles({ degree, dofU }: SvModel): number {
  return (degree * (dofU + 1)) / 2;
}
