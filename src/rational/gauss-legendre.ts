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

/** The log of a function at many points, which costs far less than at one after another. */
export type LogValues = (points: readonly number[]) => readonly number[];

/** The integral between each edge and the next. The edges may rise or fall. */
export function massesBetween(edges: readonly number[], { nodes, weights }: Rule, logValuesAt: LogValues): number[] {
  const points = new Array<number>(Math.max(edges.length - 1, 0) * nodes.length);
  for (let k = 1, at = 0; k < edges.length; k++)
    for (let j = 0; j < nodes.length; j++) points[at++] = edges[k - 1] + (edges[k] - edges[k - 1]) * nodes[j];
  const logValues = logValuesAt(points);
  const masses: number[] = [];
  for (let k = 1, at = 0; k < edges.length; k++) {
    let total = 0;
    for (let j = 0; j < nodes.length; j++) total += weights[j] * Math.exp(logValues[at++]);
    masses.push(Math.abs(edges[k] - edges[k - 1]) * total);
  }
  return masses;
}

/** The integral from an x in a tail outwards, in the variable u = (x - centre) / (t - centre). */
export function massBeyond(x: number, centre: number, { nodes, weights }: Rule, logValuesAt: LogValues): number {
  if (!Number.isFinite(x)) return 0;
  const logDistance = Math.log(Math.abs(x - centre));
  return logValuesAt(nodes.map((u) => centre + (x - centre) / u)).reduce(
    (total, value, j) => total + (weights[j] / nodes[j] ** 2) * Math.exp(value + logDistance),
    0,
  );
}
