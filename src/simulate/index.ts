// The entry point "ratvol/simulate".
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import type { RandomGenerator } from "pure-rand/types/RandomGenerator";
import { checkInteger, checkKeys } from "../checks.ts";
import { initialState, type SvParameters, svModel } from "../model/model.ts";
import { volatilityAt } from "../model/volatility.ts";
import { StudentT } from "../rational/student.ts";

export interface SimulateOptions {
  /** The number of returns. */
  readonly length: number;
  /** A whole number from 0 to 2^32 - 1. Default: a random one, which the result gives. */
  readonly seed?: number;
}

export interface Simulation {
  /** Y[t]. */
  readonly returns: number[];
  /** psi V(sigma X[t]). */
  readonly volatilities: number[];
  /** X[t]. */
  readonly states: number[];
  readonly seed: number;
}

const MAX_LENGTH = 1e7;
const SEEDS = 2 ** 32;

/** Bailey's polar method. */
function draw(law: StudentT, generator: RandomGenerator): number {
  const radius = Math.sqrt(Math.expm1((-2 / law.dof) * Math.log1p(-uniformFloat64(generator))));
  return law.width * radius * Math.cos(2 * Math.PI * uniformFloat64(generator));
}

/** A path of the model. The same seed gives the same path, and a longer one begins with the shorter. */
export function simulate(model: SvParameters, options: SimulateOptions): Simulation {
  const checked = svModel(model);
  checkKeys("the simulation's options", options, ["length", "seed"]);
  const { length, seed = Math.floor(Math.random() * SEEDS) } = options;
  checkInteger("length", length, 1, MAX_LENGTH);
  const generator = xoroshiro128plus(checkInteger("seed", seed, 0, SEEDS - 1));
  // Nearby seeds start in nearby states; a jump leaves them far apart.
  generator.jump();

  const returnNoise = new StudentT(checked.dofU);
  const stateNoise = new StudentT(checked.dofW);
  const path: Simulation = { returns: [], volatilities: [], states: [], seed };
  let state = draw(initialState(checked), generator);
  for (let t = 0; t < length; t++) {
    const volatility = volatilityAt(checked, state);
    const y = volatility * draw(returnNoise, generator);
    if (!Number.isFinite(y))
      throw new RangeError(`the return at index ${t} overflows; use a smaller sigma, psi or degree`);
    path.returns.push(y);
    path.volatilities.push(volatility);
    path.states.push(state);
    state = checked.a * state + draw(stateNoise, generator);
  }
  return path;
}
