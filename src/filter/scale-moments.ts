// E V and E V^2 of the next state on the grid. Averaging over W turns each into an even polynomial in
// u = 1 + slope (a X + shift), whose coefficients are positive and the same at every step.
import { DEGREE, FLOOR, MASSES, ORIGIN, SLOPE, SPACING } from "../../assembly/grid/layout.ts";
import type { RationalDensity } from "../rational/rational-density.ts";
import type { StudentT } from "../rational/student.ts";
import { type Move, studentOf } from "./lattice.ts";

/** E (u + slope W)^power in powers of u^2, the highest first. Empty if it does not exist. */
function blurredPower({ dof, width }: StudentT, slope: number, power: number): number[] {
  const coefficients = power < dof ? [1] : [];
  for (let j = 2; j <= power && power < dof; j += 2)
    coefficients.push(
      (coefficients[j / 2 - 1] * (slope * width) ** 2 * (power - j + 2) * (power - j + 1)) / (j * (dof - j)),
    );
  return coefficients;
}

function valueAt(coefficients: readonly number[], square: number): number {
  let value = coefficients.length > 0 ? 1 : Infinity;
  for (let k = 1; k < coefficients.length; k++) value = value * square + coefficients[k];
  return value;
}

export class ScaleMoments {
  readonly #design: readonly number[];
  /** That of the last move. It changes once, after the first state. */
  #noise: RationalDensity | undefined;
  #ofPower: number[] = [];
  #ofSquare: number[] = [];

  constructor(design: readonly number[]) {
    this.#design = design;
  }

  /** In units of psi. */
  of({ lattice, a, shift, noise }: Move): number[] {
    const slope = this.#design[SLOPE];
    const floor = this.#design[FLOOR];
    if (noise !== this.#noise) {
      this.#noise = noise;
      this.#ofPower = blurredPower(studentOf(noise), slope, this.#design[DEGREE]);
      this.#ofSquare = blurredPower(studentOf(noise), slope, 2 * this.#design[DEGREE]);
    }
    const start = 1 + slope * (a * lattice[ORIGIN] + shift);
    const rise = slope * a * lattice[SPACING];
    let total = 0;
    let power = 0;
    let square = 0;
    for (let i = MASSES; i < lattice.length; i++) {
      const mass = lattice[i];
      // Where the mass underflows, V may overflow.
      if (mass === 0) continue;
      const u = start + (i - MASSES) * rise;
      total += mass;
      power += mass * valueAt(this.#ofPower, u * u);
      square += mass * valueAt(this.#ofSquare, u * u);
    }
    return [power + floor * total, square + floor * (2 * power + floor * total)];
  }
}
