// Student's t, tilted by 1 + tilt w^3 / (1 + w^2)^2 with w = u / 2, and then standardized. The tilt is odd, so it keeps the
// mass and the mean square. It fades in the tails, and it keeps the density rational.
import { loadBackend } from "../backend/load.ts";
import type { Uniform } from "../rational/draw.ts";
import { type PoleZero, product, translateRoots } from "../rational/pole-zero.ts";
import { factorPolynomial } from "../rational/polynomial.ts";
import { StudentT } from "../rational/student.ts";

/** With this tilt the density touches zero. */
const FULL_TILT = 16 / Math.sqrt(27);
/** The midpoint rule in the angle of u = 2 tan(angle) converges geometrically. */
const ANGLES = 64;
/** Below this power of x, a series is quicker and more accurate than its closed form. */
const SMALL_POWER = 1e-3;

/** A unit t density with any real degrees of freedom, as a search takes them, and its tilt. */
export interface TiltedShape extends Pick<StudentT, "peak" | "width" | "power"> {
  readonly tilt: number;
  /** The mean and the standard deviation that the tilt gives. */
  readonly mean: number;
  readonly spread: number;
}

function tiltAt(u: number): number {
  const w = u / 2;
  return w / (w + 1 / w) ** 2 || 0;
}

/** The integral over the line of an even function. */
function integrateEven(f: (u: number) => number): number {
  let total = 0;
  for (let i = 0; i < ANGLES; i++) {
    const u = 2 * Math.tan(((i + 0.5) * Math.PI) / (2 * ANGLES));
    total += f(u) * (2 + (u * u) / 2);
  }
  return (total * Math.PI) / ANGLES;
}

export function tiltedShape(dof: number, skew: number): TiltedShape {
  const { width, power, peak: ofOdd } = StudentT.standardized(dof);
  const shape = (u: number): number => (1 + (u / width) ** 2) ** -power;
  const peak = dof % 2 === 1 ? ofOdd : 1 / integrateEven(shape);
  const tilt = FULL_TILT * skew;
  const mean = tilt === 0 ? 0 : peak * tilt * integrateEven((u) => u * tiltAt(u) * shape(u));
  return { peak, width, power, tilt, mean, spread: Math.sqrt(1 - mean * mean) };
}

/** The Lerch transcendent: the sum over k from 0 of x^k / (first + k), continued to any x below 1. */
function lerch(x: number, first: number): number {
  let total = 0;
  let power = 1;
  if (Math.abs(x) ** first < SMALL_POWER) {
    for (let k = first; Math.abs(power) > Number.EPSILON; k++, power *= x) total += power / k;
    return total;
  }
  for (let k = 1; k < first; k++) {
    power *= x;
    total += power / k;
  }
  return (-Math.log1p(-x) - total) / (power * x);
}

export class SkewedStudent {
  readonly #student: StudentT;
  readonly #shape: TiltedShape;

  /** `dof` is odd, and at least 3. */
  constructor(dof: number, skew: number) {
    this.#student = StudentT.standardized(dof);
    this.#shape = tiltedShape(dof, skew);
  }

  pdf(x: number): number {
    const { tilt, mean, spread } = this.#shape;
    const u = mean + spread * x;
    return spread * this.#student.pdf(u) * (1 + tilt * tiltAt(u));
  }

  cdf(x: number): number {
    const u = this.#shape.mean + this.#shape.spread * x;
    return this.#student.cdf(u) - this.#tiltAbove(u);
  }

  survival(x: number): number {
    const u = this.#shape.mean + this.#shape.spread * x;
    return this.#student.cdf(-u) + this.#tiltAbove(u);
  }

  /** A t variable keeps its sign with probability (1 + tilt * tiltAt(student)) / 2, and changes it otherwise. */
  draw(student: number, uniform: Uniform): number {
    const { tilt, mean, spread } = this.#shape;
    return ((2 * uniform() < 1 + tilt * tiltAt(student) ? student : -student) - mean) / spread;
  }

  /** The density up to its gain. The tilt's factor is (u^4 + 2 tilt u^3 + 8 u^2 + 16) / (u^2 + 4)^2. */
  toPoleZero(): PoleZero {
    const { tilt, mean, spread } = this.#shape;
    const { roots } = factorPolynomial(loadBackend(), [16, 0, 8, 2 * tilt, 1]);
    const { zeros, poles } = product(this.#student.toPoleZero(), { zeros: roots, poles: [0, 2, 0, 2], logGain: 0 });
    const standardize = (own: readonly number[]): number[] => translateRoots(own, -mean).map((part) => part / spread);
    return { zeros: standardize(zeros), poles: standardize(poles), logGain: 0 };
  }

  /** The mass that the tilt adds above u. The integrand is odd, so it becomes a rational one in u^2. */
  #tiltAbove(u: number): number {
    const { tilt, width, power } = this.#shape;
    const ofStudent = width * width + u * u;
    const x = (width * width - 4) / ofStudent;
    const rest = lerch(x, power + 1);
    return tilt * this.#student.pdf(u) * (1 / power + (x + (4 * power) / ofStudent) * rest - 4 / (4 + u * u));
  }
}
