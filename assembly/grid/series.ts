// The filter's step with its feedback, for those who keep no densities: a search, and a simulated path.
import { lengthOf } from "../arena.ts";
import { CENTRE, FACTOR, feedBack, SHIFT } from "../model/feedback.ts";
import { type Address, load, store } from "../primitives.ts";
import { LOG_DENSITY, MEAN_SCALE } from "./layout.ts";
import { allocateLattice, gridUpdate } from "./update.ts";

/** Writes to `target` the lattice after the return y and its measure r, moves `carried` past y, and gives y's log density. */
export function gridStep(
  design: Address,
  parameters: Address,
  source: Address,
  a: number,
  noise: Address,
  carried: Address,
  y: number,
  r: number,
  target: Address,
): number {
  const factor = load(carried + FACTOR);
  gridUpdate(
    design,
    source,
    a,
    load(carried + SHIFT),
    noise,
    (y - load(carried + CENTRE)) / factor,
    r / factor,
    target,
  );
  feedBack(parameters, carried, y, factor * load(target + MEAN_SCALE));
  return Number.isNaN(y) ? 0 : load(target + LOG_DENSITY) - Math.log(factor);
}

/**
 * Writes each return's log density, up to the first that is not finite, and gives the last lattice, which the caller releases.
 * The first state is `point` plus `initial`. `realized` may be empty.
 */
export function gridSeries(
  design: Address,
  parameters: Address,
  point: Address,
  initial: Address,
  a: number,
  noise: Address,
  carried: Address,
  returns: Address,
  realized: Address,
  logDensities: Address,
): Address {
  const even = allocateLattice();
  const odd = allocateLattice();
  let source = point;
  for (let t = 0; t < lengthOf(returns); t++) {
    const target = (t & 1) === 0 ? even : odd;
    const y = load(returns + t);
    const r: number = lengthOf(realized) > 0 ? load(realized + t) : 0;
    const logDensity = gridStep(design, parameters, source, a, t === 0 ? initial : noise, carried, y, r, target);
    store(logDensities + t, logDensity);
    if (!(Math.abs(logDensity) < Infinity)) break;
    source = target;
  }
  return source;
}
