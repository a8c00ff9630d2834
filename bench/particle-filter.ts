// A bootstrap particle filter, as quick as plain TypeScript makes it: typed arrays, no allocation in the loop,
// no logarithm in the weights, two draws from each pair of uniforms, and systematic resampling only when needed.
import type { SvModel } from "ratvol";
import { wholePower } from "../assembly/whole-power.ts";
import { initialSpread } from "../src/model/state-equation.ts";
import { slopeOf, VOLATILITY_FLOOR } from "../src/model/volatility.ts";
import { StudentT } from "../src/rational/student.ts";
import type { Step } from "./errors.ts";

/** The particle filter resamples when the effective number of particles falls below this share. */
const RESAMPLE_BELOW = 0.5;

/** states <- a states + shift + noise, by Bailey's polar method. The number of states is even. */
function move(states: Float64Array, a: number, shift: number, { dof, width }: StudentT, uniform: () => number): void {
  for (let i = 0; i < states.length; ) {
    const u = 2 * uniform() - 1;
    const v = 2 * uniform() - 1;
    const square = u * u + v * v;
    if (square >= 1 || square === 0) continue;
    const stretch = width * Math.sqrt((Math.exp((-2 / dof) * Math.log(square)) - 1) / square);
    states[i] = a * states[i] + shift + u * stretch;
    states[i + 1] = a * states[i + 1] + shift + v * stretch;
    i += 2;
  }
}

function resample(
  states: Float64Array,
  weights: Float64Array,
  total: number,
  spare: Float64Array,
  start: number,
): void {
  const count = states.length;
  for (let i = 0, source = 0, passed = weights[0]; i < count; i++) {
    while (passed < ((i + start) * total) / count && source + 1 < count) passed += weights[++source];
    spare[i] = states[source];
  }
  states.set(spare);
  weights.fill(total / count);
}

/** With an even `count` of particles. */
export function particleFilter(
  { a, sigma, psi, dofU, dofW, degree, leverage, mean }: SvModel,
  returns: readonly number[],
  count: number,
  uniform: () => number = Math.random,
): Step[] {
  const states = new Float64Array(count);
  const weights = new Float64Array(count).fill(1);
  const spare = new Float64Array(count);
  const { peak, width, power } = StudentT.standardized(dofU);
  const noise = StudentT.standardized(dofW);
  const slope = slopeOf({ sigma, degree });
  move(states, 0, 0, initialSpread(a), uniform);
  let before = count;
  return returns.map((y) => {
    const size = ((y - mean) / (psi * width)) ** 2;
    const normalizer = 1 / before;
    let total = 0;
    let squares = 0;
    let scales = 0;
    for (let i = 0; i < count; i++) {
      const scale = wholePower(1 + slope * states[i], degree) + VOLATILITY_FLOOR;
      const ratio = scale / (scale * scale + size);
      const weight = weights[i] * normalizer * ratio * wholePower(scale * ratio, power - 1);
      weights[i] = weight;
      total += weight;
      squares += weight * weight;
      scales += weight * scale;
    }
    const volatility = (psi * scales) / total;
    if (total * total < RESAMPLE_BELOW * count * squares) resample(states, weights, total, spare, uniform());
    before = total;
    move(states, a, (leverage * (y - mean)) / volatility, noise, uniform);
    return { logDensity: Math.log((total * peak) / psi), volatility };
  });
}
