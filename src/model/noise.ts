// The return's noise U, with what a forecast asks of it many thousand times.

import { loadBackend } from "../backend/load.ts";
import { partsOf } from "../rational/distribution.ts";
import { drawerOf, type Uniform } from "../rational/draw.ts";
import { leftTail } from "../rational/left-tail.ts";
import { scaled } from "../rational/pole-zero.ts";
import { normalized, type RationalDensity } from "../rational/rational-density.ts";
import { StudentT } from "../rational/student.ts";
import type { TailTable } from "../rational/tail-table.ts";
import { remembered } from "../remembered.ts";
import { completed, type SvModel } from "./model.ts";
import { SkewedStudent } from "./skewed-student.ts";
import { standardStudent } from "./state-equation.ts";

export interface Noise {
  readonly density: RationalDensity;
  /** Infinity if the noise has no mean. */
  readonly mean: number;
  readonly pdf: (u: number) => number;
  readonly cdf: (u: number) => number;
  readonly survival: (u: number) => number;
  /** The integral of t p(t) up to u. */
  readonly meanBelow: (u: number) => number;
  readonly draw: (uniform: Uniform) => number;
}

/** The noise's functions, in closed form for a t density, and otherwise from tables of its tails. */
export const noiseOf = remembered((density: RationalDensity): Noise => {
  const { backend, form } = partsOf(density);
  const draw = drawerOf(form);
  const student = StudentT.centredOf(form);
  if (student) {
    return {
      density,
      mean: density.mean,
      pdf: (u) => student.pdf(u),
      cdf: (u) => student.cdf(u),
      survival: (u) => student.cdf(-u),
      meanBelow: (u) => student.meanBelow(u),
      draw,
    };
  }
  let tails: TailTable[] | undefined;
  return {
    density,
    mean: density.mean,
    pdf: (u) => density.pdf(u),
    cdf: (u) => density.cdf(u),
    survival: (u) => density.survival(u),
    meanBelow(u) {
      tails ??= [form, scaled(form, -1)].map((f) => leftTail(backend, f, 0, 1));
      return u <= 0 ? -tails[0].massOutside(u) : density.mean - tails[1].massOutside(-u);
    },
    draw,
  };
});

/** The noise of a model's returns. With a skew its mean is zero exactly, and not only to rounding. */
export function returnNoiseOf(model: SvModel): Noise {
  const { dofU, skew } = completed(model);
  const plain = noiseOf(standardStudent(dofU));
  if (skew === 0) return plain;
  const skewed = new SkewedStudent(dofU, skew);
  return {
    ...noiseOf(normalized(loadBackend(), skewed.toPoleZero())),
    mean: 0,
    pdf: (u) => skewed.pdf(u),
    cdf: (u) => skewed.cdf(u),
    survival: (u) => skewed.survival(u),
    draw: (uniform) => skewed.draw(plain.draw(uniform), uniform),
  };
}
