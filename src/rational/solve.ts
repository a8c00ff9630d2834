const MAX_STEPS = 200;
const LAST_STEP = 1e-13;

/**
 * The root of an increasing function, by Newton's method inside a bracket that grows out from `start`
 * in steps of at least `scale`. Infinite if the root is beyond the doubles.
 */
export function solveIncreasing(
  f: (x: number) => number,
  slope: (x: number) => number,
  start: number,
  scale: number,
): number {
  const direction = f(start) < 0 ? 1 : -1;
  let inner = start;
  let outer = start + direction * scale;
  while (direction * f(outer) < 0) {
    [inner, outer] = [outer, start + 2 * (outer - start)];
    if (!Number.isFinite(outer)) return outer;
  }

  let low = Math.min(inner, outer);
  let high = Math.max(inner, outer);
  let x = inner;
  let lastStep = 2 * (high - low);
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const value = f(x);
    if (value === 0) return x;
    if (value < 0) low = x;
    else high = x;
    const newton = x - value / slope(x);
    const gainsFast = newton >= low && newton <= high && Math.abs(newton - x) <= lastStep / 2;
    const next = gainsFast ? newton : low + (high - low) / 2;
    lastStep = Math.abs(next - x);
    x = next;
    if (lastStep <= LAST_STEP * (Math.abs(x) + scale)) return x;
  }
  throw new Error(`a quantile did not converge between ${low} and ${high}`);
}
