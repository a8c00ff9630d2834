// How a return moves the next one. Every engine, the simulator and the forecasts' paths take this step.
import { type Address, type int, load, store } from "../primitives.ts";

// The slots of the list of parameters.
export const PSI: int = 0;
export const MEAN: int = 1;
export const LEVERAGE: int = 2;
export const AR: int = 3;
export const FAST_LEVERAGE: int = 4;
export const FAST_DECAY: int = 5;
export const PARAMETER_SLOTS: int = 6;

// The carried state: what the past has fixed of the next return, centre + factor V(sigma X) U.
/** Added to a X + W, to give the next state. */
export const SHIFT: int = 0;
export const CENTRE: int = 1;
export const FACTOR: int = 2;
/** The log of the factor over psi. */
const FAST: int = 3;
export const CARRIED_SLOTS: int = 4;

/**
 * Moves `carried` past a return y, whose filtered volatility is given. NaN is a missing return.
 * The state before the first return is that after a missing one, from a list of zeros.
 */
export function feedBack(parameters: Address, carried: Address, y: number, volatility: number): void {
  const z: number = Number.isNaN(y) ? 0 : (y - load(carried + CENTRE)) / volatility;
  store(carried + SHIFT, load(parameters + LEVERAGE) * z);
  const mean = load(parameters + MEAN);
  store(carried + CENTRE, Number.isNaN(y) ? mean : mean + load(parameters + AR) * (y - mean));
  const fast = load(parameters + FAST_DECAY) * load(carried + FAST) + load(parameters + FAST_LEVERAGE) * z;
  store(carried + FAST, fast);
  store(carried + FACTOR, load(parameters + PSI) * Math.exp(fast));
}
