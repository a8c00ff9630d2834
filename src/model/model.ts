import { checkKeys, checkNumber } from "../checks.ts";
import { StudentT } from "../rational/student.ts";

/**
 *     X[t+1] = a X[t] + W[t]
 *     Y[t]   = psi V(sigma X[t]) U[t],   V(x) = (1 + x / 2d)^d + 0.1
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
}

export type SvParameters = Pick<SvModel, "a" | "sigma" | "psi"> & Partial<SvModel>;

export const PARAMETER_NAMES: readonly (keyof SvModel)[] = ["a", "sigma", "psi", "dofU", "dofW", "degree"];

const DOF_INITIAL = 9;
const MAX_SIGMA = 1e6;
const MAX_DOF = 201;
const MAX_DEGREE = 100;

function checkDof(name: string, value: unknown): number {
  return checkNumber(name, value, `an odd number from 1 to ${MAX_DOF}`, (dof) => dof % 2 === 1 && dof <= MAX_DOF);
}

/** Checks the parameters, and fills in the paper's defaults: dofU 3, dofW 9, degree 4. */
export function svModel(parameters: SvParameters): SvModel {
  checkKeys("the model's parameters", parameters, PARAMETER_NAMES);
  const { a, sigma, psi, dofU = 3, dofW = 9, degree = 4 } = parameters;
  return Object.freeze({
    a: checkNumber("a", a, "a number strictly between -1 and 1", (value) => Math.abs(value) < 1),
    sigma: checkNumber(
      "sigma",
      sigma,
      `a positive number up to ${MAX_SIGMA}`,
      (value) => value > 0 && value <= MAX_SIGMA,
    ),
    psi: checkNumber("psi", psi, "a positive number", (value) => value > 0 && value < Infinity),
    dofU: checkDof("dofU", dofU),
    dofW: checkDof("dofW", dofW),
    degree: checkNumber(
      "degree",
      degree,
      `an even number from 2 to ${MAX_DEGREE}`,
      (d) => d % 2 === 0 && d >= 2 && d <= MAX_DEGREE,
    ),
  });
}

/** X[1] is Student t with the stationary variance, as in the paper. */
export function initialState(model: SvModel): StudentT {
  return new StudentT(DOF_INITIAL, 1 / Math.sqrt((1 - model.a) * (1 + model.a)));
}
