import { logValueAt, orderOf, type PoleZero } from "./pole-zero.ts";
import { StudentT } from "./student.ts";

/** A generator of uniform random numbers from 0 to below 1. */
export type Uniform = () => number;

/** Bailey's polar method. */
function drawStudent({ dof, width }: StudentT, uniform: Uniform): number {
  const radius = Math.sqrt(Math.expm1((-2 / dof) * Math.log1p(-uniform())));
  return width * radius * Math.cos(2 * Math.PI * uniform());
}

/**
 * By the Cauchy-Schwarz inequality in the orthonormal basis on its poles, a density lies below the sum of the Cauchy
 * densities of those poles. So rejection sampling from their mixture is exact, and on average takes `order` tries.
 */
function drawByRejection(f: PoleZero, uniform: Uniform): number {
  const { poles } = f;
  for (;;) {
    const pole = 2 * Math.floor(orderOf(f) * uniform());
    const x = poles[pole] + poles[pole + 1] * Math.tan(Math.PI * (uniform() - 0.5));
    let envelope = 0;
    for (let k = 0; k < poles.length; k += 2) envelope += poles[k + 1] / ((x - poles[k]) ** 2 + poles[k + 1] ** 2);
    if ((uniform() * envelope) / Math.PI < Math.exp(logValueAt(f, x))) return x;
  }
}

/** Draws from a density of mass one. */
export function drawerOf(f: PoleZero): (uniform: Uniform) => number {
  const student = StudentT.shapeOf(f);
  return student ? (uniform) => f.poles[0] + drawStudent(student, uniform) : (uniform) => drawByRejection(f, uniform);
}
