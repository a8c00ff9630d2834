import { type PoleZero, type Roots, repeatRoots } from "../rational/pole-zero.ts";
import { StudentT } from "../rational/student.ts";
import type { SvModel } from "./model.ts";
import { slopeOf, VOLATILITY_FLOOR } from "./volatility.ts";

/** The first `count` of the d states at which V = i * level, each mirrored to above the real line. */
function statesWhereV(model: SvModel, level: number, count: number): Roots {
  const slope = slopeOf(model);
  const radius = Math.hypot(VOLATILITY_FLOOR, level) ** (1 / model.degree);
  const start = Math.atan2(level, -VOLATILITY_FLOOR);
  const roots: number[] = [];
  for (let k = 0; k < count; k++) {
    const angle = (start + 2 * Math.PI * k) / model.degree;
    roots.push((radius * Math.cos(angle) - 1) / slope, (radius * Math.abs(Math.sin(angle))) / slope);
  }
  return roots;
}

/**
 * For each return y, p_U(y / v) / v as a function of the state, where v = psi V(sigma x). That is
 * peak v^dof / |v - i y / width|^(dof + 1), so its roots are known in closed form.
 */
export function likelihoodOf(model: SvModel): (y: number) => PoleZero {
  const noise = new StudentT(model.dofU);
  const rootsOfV = statesWhereV(model, 0, model.degree / 2);
  const zeros = repeatRoots(rootsOfV, model.dofU);
  const logGain = Math.log(noise.peak) - Math.log(model.psi) - model.degree * Math.log(slopeOf(model));
  return (y) => {
    if (y === 0) return { zeros: [], poles: rootsOfV, logGain };
    const poles = statesWhereV(model, Math.abs(y) / model.psi / noise.width, model.degree);
    return { zeros, poles: repeatRoots(poles, noise.power), logGain };
  };
}
