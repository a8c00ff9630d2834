export interface Rule {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

const NEWTON_STEPS = 6;
const rules = new Map<number, Rule>();

/** The Legendre polynomial of this degree at x, and its derivative. */
function legendre(degree: number, x: number): [value: number, slope: number] {
  let previous = 1;
  let value = x;
  for (let k = 2; k <= degree; k++) [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
  return [value, (degree * (x * value - previous)) / (x * x - 1)];
}

/** The Gauss-Legendre rule on (0, 1). */
export function gaussLegendre(count: number): Rule {
  const known = rules.get(count);
  if (known) return known;
  const roots = Array.from({ length: count }, (_, k) => {
    let x = Math.cos((Math.PI * (k + 0.75)) / (count + 0.5));
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const [value, slope] = legendre(count, x);
      x -= value / slope;
    }
    return x;
  });
  const rule = {
    nodes: roots.map((x) => (1 - x) / 2),
    weights: roots.map((x) => 1 / ((1 - x * x) * legendre(count, x)[1] ** 2)),
  };
  rules.set(count, rule);
  return rule;
}
