// A density in pole-zero form as a probability distribution.
import type { Backend } from "../backend/backend.ts";
import { checkInteger } from "../checks.ts";
import { checkChance, checkPoint, type Density, quantileOf } from "./density.ts";
import { leftTail } from "./left-tail.ts";
import {
  heaviestNode,
  highestMomentOf,
  logValueAt,
  meanAndVariance,
  momentOf,
  type PoleZeroDensity,
  scaled,
} from "./pole-zero.ts";
import { StudentT } from "./student.ts";
import type { TailTable } from "./tail-table.ts";

export interface Parts {
  readonly backend: Backend;
  readonly form: PoleZeroDensity;
  /** Rules out the moments that the form has only because it leaves out a very distant tail. */
  readonly highestMoment: number;
}

/** A density's private fields, for the library's own use. */
export let partsOf: (density: Distribution) => Parts;

export class Distribution implements Density {
  readonly #parts: Parts;
  /** A point near the mode, where the two tails meet, and the spacing of the nodes there. */
  readonly #centre: number;
  readonly #spacing: number;
  #left: TailTable | undefined;
  #right: TailTable | undefined;
  readonly #moments: number[] = [];
  readonly #absMoments: number[] = [];

  static {
    partsOf = (density) => density.#parts;
  }

  constructor(backend: Backend, form: PoleZeroDensity, highestMoment: number = Infinity) {
    this.#parts = { backend, form, highestMoment: Math.min(highestMoment, highestMomentOf(form)) };
    const mode = heaviestNode(form);
    this.#centre = form.nodes[mode];
    this.#spacing = form.weights[mode];
  }

  get mean(): number {
    return this.moment(1);
  }

  get variance(): number {
    return this.#parts.highestMoment < 2 ? Infinity : meanAndVariance(this.#parts.form).variance;
  }

  moment(k: number): number {
    if (checkInteger("k", k, 0) > this.#parts.highestMoment) return Infinity;
    this.#moments[k] ??= StudentT.centredOf(this.#parts.form)?.moments(k)[k] ?? momentOf(this.#parts.form, k);
    return this.#moments[k];
  }

  /**
   * An absolute moment about zero.
   *
   * @param k The power, a whole number from 0.
   * @returns E |X|^k, or Infinity if it does not exist.
   * @throws {RangeError} If `k` is out of range.
   */
  absMoment(k: number): number {
    const { backend, form, highestMoment } = this.#parts;
    if (checkInteger("k", k, 0) > highestMoment || k % 2 === 0) return this.moment(k);
    this.#absMoments[k] ??=
      StudentT.centredOf(form)?.absMoment(k) ??
      leftTail(backend, form, 0, k).massOutside(0) + leftTail(backend, scaled(form, -1), 0, k).massOutside(0);
    return this.#absMoments[k];
  }

  logPdf(x: number): number {
    return logValueAt(this.#parts.form, checkPoint(x));
  }

  pdf(x: number): number {
    return Math.exp(this.logPdf(x));
  }

  cdf(x: number): number {
    return checkPoint(x) > this.#centre ? 1 - this.survival(x) : this.#leftTail().massOutside(x);
  }

  survival(x: number): number {
    return checkPoint(x) <= this.#centre ? 1 - this.cdf(x) : this.#rightTail().massOutside(-x);
  }

  quantile(p: number): number {
    const left = this.#leftTail();
    const start = checkChance(p) <= left.mass ? left.pointNear(p) : -this.#rightTail().pointNear(1 - p);
    return quantileOf(this, p, start, this.#spacing);
  }

  #leftTail(): TailTable {
    this.#left ??= leftTail(this.#parts.backend, this.#parts.form, this.#centre);
    return this.#left;
  }

  /** The left tail of -X. */
  #rightTail(): TailTable {
    this.#right ??= leftTail(this.#parts.backend, scaled(this.#parts.form, -1), -this.#centre);
    return this.#right;
  }
}
