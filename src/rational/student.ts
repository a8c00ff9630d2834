import { wholePower } from "../../assembly/whole-power.ts";
import { checkNumber } from "../checks.ts";
import { orderOf, type PoleZero, repeatRoots, repeatsRoot } from "./pole-zero.ts";

const MAX_DOF = 201;

export function checkDof(name: string, value: unknown): number {
  return checkNumber(name, value, `an odd number from 1 to ${MAX_DOF}`, (dof) => dof % 2 === 1 && dof <= MAX_DOF);
}

/** Student's t with odd degrees of freedom: the density is peak / (1 + (x / width)^2)^((dof + 1) / 2). */
export class StudentT {
  readonly dof: number;
  readonly width: number;
  readonly peak: number;
  /** The multiplicity of the one pole, i * width. */
  readonly power: number;
  readonly logGain: number;

  /** With `scale` 1 the variance is one; for one degree of freedom it is the standard Cauchy. */
  static standardized(dof: number, scale: number = 1): StudentT {
    return new StudentT(dof, scale * Math.sqrt(Math.max(dof - 2, 1)));
  }

  /** f as a t density, whatever its location. Undefined if f is no t density. */
  static shapeOf(f: PoleZero): StudentT | undefined {
    let isStudent = f.zeros.length === 0;
    for (let k = 2; isStudent && k < f.poles.length; k += 2) isStudent = repeatsRoot(f.poles, k);
    return isStudent ? new StudentT(2 * orderOf(f) - 1, f.poles[1]) : undefined;
  }

  /** f as a t density. Undefined unless f is one that is centred on zero. */
  static centredOf(f: PoleZero): StudentT | undefined {
    return f.poles[0] === 0 ? StudentT.shapeOf(f) : undefined;
  }

  constructor(dof: number, width: number) {
    this.dof = dof;
    this.width = width;
    this.power = (dof + 1) / 2;
    let peak = 1 / (Math.PI * this.width);
    for (let k = 1; k < dof; k += 2) peak *= (k + 1) / k;
    this.peak = peak;
    this.logGain = Math.log(peak) + (dof + 1) * Math.log(this.width);
  }

  pdf(x: number): number {
    return this.peak * wholePower(1 / (1 + (x / this.width) ** 2), this.power);
  }

  logPdf(x: number): number {
    return Math.log(this.peak) - 2 * this.power * Math.log(Math.hypot(1, x / this.width));
  }

  /** The cdf keeps its relative accuracy in the left tail. */
  cdf(x: number): number {
    if (x > 0) return 1 - this.cdf(-x);
    // With tan(angle) = width / |x|, the angle is sin cos (1 + 2/3 sin^2 + 8/15 sin^4 + ...), and the tail is
    // that series without its first (dof - 1) / 2 terms, over pi.
    const slope = -x / this.width;
    const sineSquared = 1 / (1 + slope * slope);
    let term = 1 / (slope + 1 / slope);
    let head = 0;
    let k = 1;
    for (; k < this.dof; k += 2) {
      head += term;
      term *= (sineSquared * (k + 1)) / (k + 2);
    }
    if (term > 1e-4 * (1 - sineSquared) || slope === 0 || sineSquared > 0.95)
      return (Math.atan2(1, slope) - head) / Math.PI;
    let rest = 0;
    for (; term > Number.EPSILON * rest; k += 2) {
      rest += term;
      term *= (sineSquared * (k + 1)) / (k + 2);
    }
    return rest / Math.PI;
  }

  /** The integral of t p(t) up to x; for 3 or more degrees of freedom. */
  meanBelow(x: number): number {
    return (
      -(this.peak * this.width ** 2 * wholePower(1 / (1 + (x / this.width) ** 2), this.power - 1)) / (this.dof - 1)
    );
  }

  toPoleZero(centre: number = 0): PoleZero {
    return { zeros: [], poles: repeatRoots([centre, this.width], this.power), logGain: this.logGain };
  }

  /** E |X|^k for a whole k; Infinity from k = dof on. */
  absMoment(k: number): number {
    if (k >= this.dof) return Infinity;
    let moment = k % 2 === 0 ? 1 : (2 * this.peak * this.width ** 2) / (this.dof - 1);
    for (let j = 2 + (k % 2); j <= k; j += 2) moment *= (this.width ** 2 * (j - 1)) / (this.dof - j);
    return moment;
  }

  /** E X^k for k from 0 to `highest`; Infinity from k = dof on. */
  moments(highest: number): number[] {
    return Array.from({ length: highest + 1 }, (_, k) => (k % 2 === 1 && k < this.dof ? 0 : this.absMoment(k)));
  }
}
