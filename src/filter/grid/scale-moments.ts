// E V and E V^2 of the next state on the grid. Averaging over W turns each into an even polynomial in
// u = 1 + slope (a X + shift), whose coefficients are positive and the same at every step.

import type { Backend } from "../../backend/backend.ts";
import { SLOT, shelfOf } from "../../backend/shelf.ts";
import type { SvModel } from "../../model/model.ts";
import { slopeOf, VOLATILITY_FLOOR } from "../../model/volatility.ts";
import type { RationalDensity } from "../../rational/rational-density.ts";
import type { StudentT } from "../../rational/student.ts";
import { remembered } from "../../remembered.ts";
import { type Move, studentOf } from "./lattice.ts";

/** E V and E V^2 after the move. A moment that the noise lacks comes out meaningless. */
export type ScaleMoments = (move: Move) => number[];

/** E (u + slope W)^power in powers of u^2, the highest first. */
function blurredPower({ dof, width }: StudentT, slope: number, power: number): number[] {
  const coefficients = [1];
  for (let j = 2; j <= power; j += 2) {
    const ratio = ((slope * width) ** 2 * (power - j + 2) * (power - j + 1)) / (j * (dof - j));
    coefficients.push(coefficients[j / 2 - 1] * ratio);
  }
  return coefficients;
}

/** p + factor q, where q has no higher power than p. */
function plus(p: readonly number[], factor: number, q: readonly number[]): number[] {
  return p.map((coefficient, k) => coefficient + factor * (q[k - p.length + q.length] ?? 0));
}

/** The coefficients for V and for V^2, in turn. */
function scalePolynomials(model: SvModel, noise: RationalDensity): number[] {
  const [power, square] = [1, 2].map((k) => blurredPower(studentOf(noise), slopeOf(model), k * model.degree));
  // V = power + floor, so V^2 = square + floor (power + V).
  const ofV = plus(power, VOLATILITY_FLOOR, [1]);
  const ofSquare = plus(square, VOLATILITY_FLOOR, plus(power, 1, ofV));
  return ofSquare.flatMap((coefficient, k) => [ofV[k - ofSquare.length + ofV.length] ?? 0, coefficient]);
}

export function scaleMomentsFor(backend: Backend, model: SvModel): ScaleMoments {
  const slope = slopeOf(model);
  const polynomialsFor = remembered((noise: RationalDensity) => scalePolynomials(model, noise));
  const shelf = shelfOf(backend);
  return ({ lattice, a, shift, noise }) => {
    const polynomials = shelf.place(SLOT.polynomials, polynomialsFor(noise));
    backend.kernels.gridEvenMoments(shelf.placeLattice(lattice), slope, a, shift, polynomials, shelf.result);
    const heap = backend.heap();
    return [heap[shelf.result], heap[shelf.result + 1]];
  };
}
