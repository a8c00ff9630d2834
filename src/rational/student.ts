import { wholePower } from "../../assembly/whole-power.ts";
import { checkNumber } from "../checks.ts";
import { orderOf, type PoleZero, repeatRoots } from "./pole-zero.ts";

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

  /** The t density that f is once it is centred on its pole, if it is one. */
  static shapeOf(f: PoleZero): StudentT | undefined {
    const isStudent = f.zeros.length === 0 && f.poles.every((part, i) => part === f.poles[i % 2]);
    return isStudent ? new StudentT(2 * orderOf(f) - 1, f.poles[1]) : undefined;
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
