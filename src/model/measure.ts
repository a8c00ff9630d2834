// A realized measure r of the day's volatility: (r / (realizedScale scale))^2 is F(d1, d2).
import { SMALLEST_MEASURE } from "../../assembly/model/likelihood.ts";
import { complex } from "../linalg/complex.ts";
import type { Uniform } from "../rational/draw.ts";
import { type PoleZero, repeatRoots } from "../rational/pole-zero.ts";
import { completed, type SvModel } from "./model.ts";
import type { Volatility } from "./volatility.ts";

/** With rho = ratio r / scale, the likelihood is rho^dof / (1 + rho^2)^((dof + tailDof) / 2). */
export interface Measure {
  readonly ratio: number;
  readonly dof: number;
  readonly tailDof: number;
}

/** Undefined if the model observes no realized measure. */
export function measureOf(model: SvModel): Measure | undefined {
  const { realizedScale, realizedDof: dof, realizedTailDof: tailDof } = completed(model);
  return realizedScale === undefined ? undefined : { ratio: Math.sqrt(dof / tailDof) / realizedScale, dof, tailDof };
}

/** For a polynomial V, the likelihood is level^dof V^tailDof / (V^2 + level^2)^power, with poles where V = i level. */
export function measureLikelihood({ ratio, dof, tailDof }: Measure, volatility: Volatility, r: number): PoleZero {
  const level = Math.max(ratio * r, SMALLEST_MEASURE);
  return {
    zeros: repeatRoots(volatility.form.zeros, tailDof),
    poles: repeatRoots(volatility.statesWhere(complex(0, level)), (dof + tailDof) / 2),
    logGain: dof * (Math.log(level) - volatility.form.logGain),
  };
}

/** A gamma variable of whole shape. */
function drawGamma(shape: number, uniform: Uniform): number {
  let product = 1;
  for (let k = 0; k < shape; k++) product *= 1 - uniform();
  return -Math.log(product);
}

/** A measure for a scale of one. rho^2 is a ratio of gamma variables; two half-integer shapes share one exponential. */
export function drawMeasure({ ratio, dof, tailDof }: Measure, uniform: Uniform): number {
  const odd = drawGamma(dof % 2, uniform);
  const share = odd && odd * Math.cos(Math.PI * uniform()) ** 2;
  return Math.sqrt((drawGamma(dof >> 1, uniform) + share) / (drawGamma(tailDof >> 1, uniform) + odd - share)) / ratio;
}
