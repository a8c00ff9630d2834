// The density of an observation, as a function of the state.
import { complex, over } from "../linalg/complex.ts";
import { codegreeOf, groupRoots, logValueAt, type PoleZero, type Roots, repeatRoots } from "../rational/pole-zero.ts";
import type { Volatility } from "./volatility.ts";

function constant(logGain: number): PoleZero {
  return { zeros: [], poles: [], logGain };
}

/**
 * p(y / V) / V for the noise's density p. A root r of p gives the factor |r|^2 |V - y / r|^2 / V^2, so the
 * roots are the states where V = y / r: the eigenvalues in the paper's composition formula. With V = N / D
 * and a co-degree k, what is left over is D N^(k - 1).
 */
export function volatilityLikelihood(volatility: Volatility, noise: PoleZero, y: number): PoleZero {
  const v = volatility.form;
  if (volatility.degree === 0) return constant(logValueAt(noise, y / volatility.unit) - v.logGain);
  if (y === 0) return { zeros: v.poles, poles: v.zeros, logGain: logValueAt(noise, 0) - v.logGain };

  const factorsOf = (roots: Roots): { roots: Roots; logGain: number } => {
    let states: Roots = [];
    let logGain = 0;
    for (const root of groupRoots(roots)) {
      const size = Math.hypot(root.re, root.im);
      // A root at zero gives y^2 D^2 / N^2.
      const own = size === 0 ? repeatRoots(v.poles, 2) : volatility.statesWhere(over(complex(y), root));
      states = states.concat(repeatRoots(own, root.count));
      logGain += 2 * root.count * (size === 0 ? Math.log(Math.abs(y)) - v.logGain : Math.log(size));
    }
    return { roots: states, logGain };
  };
  const [above, below] = [factorsOf(noise.zeros), factorsOf(noise.poles)];
  return {
    // Lone roots first, next to those of the prediction, where the kernels take them in one batch.
    zeros: above.roots.concat(v.poles, repeatRoots(v.zeros, codegreeOf(noise) - 1)),
    poles: below.roots,
    logGain: noise.logGain + above.logGain - below.logGain - v.logGain,
  };
}

/** The linear model's likelihood, p(y - c x) for the noise's density p. */
export function linearLikelihood(c: number, noise: PoleZero, y: number): PoleZero {
  if (c === 0) return constant(logValueAt(noise, y));
  const states = (roots: Roots): Roots => roots.map((part, i) => (i % 2 === 0 ? (y - part) / c : part / Math.abs(c)));
  return {
    zeros: states(noise.zeros),
    poles: states(noise.poles),
    logGain: noise.logGain - codegreeOf(noise) * Math.log(Math.abs(c)),
  };
}
