// The sum of two positive rational functions, which mixtures need.
import type { Backend } from "../backend/backend.ts";
import { levelSet } from "./level-set.ts";
import { codegreeOf, listRoots, type PoleZero, type Roots } from "./pole-zero.ts";

/** The roots that both lists have, and the rest of each. */
function share(first: Roots, second: Roots): { common: Roots; first: Roots; second: Roots } {
  const rest = listRoots(second);
  const common: number[] = [];
  const own: number[] = [];
  for (const { re, im } of listRoots(first)) {
    const match = rest.findIndex((root) => root.re === re && root.im === im);
    if (match >= 0) rest.splice(match, 1);
    (match >= 0 ? common : own).push(re, im);
  }
  return { common, first: own, second: rest.flatMap(({ re, im }) => [re, im]) };
}

/** f + g is zero where f / g is -1. The ratio stays accurate in a deep valley, where a sum of summands cancels. */
export function add(backend: Backend, f: PoleZero, g: PoleZero): PoleZero {
  const poles = share(f.poles, g.poles);
  const ratio = share(f.zeros.concat(poles.second), g.zeros.concat(poles.first));
  const points = levelSet(
    backend,
    { zeros: ratio.first, poles: ratio.second, logGain: f.logGain - g.logGain },
    0,
    Math.PI,
  );
  const upper = points.sort((p, q) => q.im - p.im).slice(0, points.length / 2);
  const [heavy, light] = codegreeOf(f) <= codegreeOf(g) ? [f, g] : [g, f];
  const gap = codegreeOf(f) === codegreeOf(g) ? light.logGain - heavy.logGain : -Infinity;
  return {
    zeros: ratio.common.concat(upper.flatMap(({ re, im }) => [re, Math.abs(im)])),
    poles: f.poles.concat(poles.second),
    logGain: heavy.logGain + Math.max(gap, 0) + Math.log1p(Math.exp(-Math.abs(gap))),
  };
}
