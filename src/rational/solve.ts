const MAX_STEPS = 200;
const LAST_STEP = 1e-13;
/** If a step and its change of slope are relatively this small, a last step at the mean slope is exact to rounding. */
const STRAIGHT = 2e-5;

/**
 * The root of an increasing function, by Newton's method from `start`. Where Newton converges too slowly, the search
 * takes doubling steps of at least `scale` until it has a bracket, and then bisects. Infinite if the root overflows.
 */
export function solveIncreasing(
  f: (x: number) => number,
  slope: (x: number) => number,
  start: number,
  scale: number,
): number {
  let low = -Infinity;
  let high = Infinity;
  let x = start;
  let stride = scale / 2;
  let lastStep = 4 * scale;
  for (let steps = 0; steps < MAX_STEPS; ) {
    const value = f(x);
    if (value === 0) return x;
    if (value < 0) low = x;
    else high = x;
    const rate = slope(x);
    const newton = x - value / rate;
    const step = Math.abs(newton - x);
    if (step <= STRAIGHT * scale) {
      const nextRate = slope(newton);
      if (Math.abs(nextRate - rate) <= STRAIGHT * rate) return x - (2 * value) / (rate + nextRate);
    }

    const isBracketed = low > -Infinity && high < Infinity;
    const gainsFast = newton >= low && newton <= high && step <= lastStep / 2;
    // Strides need no limit: they end at infinity.
    if (isBracketed) steps++;
    else if (!gainsFast) stride *= 2;
    const cautious = isBracketed ? low + (high - low) / 2 : x + (value < 0 ? stride : -stride);
    const next = gainsFast ? newton : cautious;
    if (!Number.isFinite(next)) return next;
    lastStep = Math.abs(next - x);
    x = next;
    if (lastStep <= LAST_STEP * (Math.abs(x) + scale) && (gainsFast || isBracketed)) return x;
  }
  throw new Error(`a quantile did not converge between ${low} and ${high}`);
}
