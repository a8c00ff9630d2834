// Figures of a simulated sample, each with its standard error.

export interface Measured {
  readonly value: number;
  readonly error: number;
}

export function meanOf(sample: Float64Array, term: (value: number) => number = (value) => value): Measured {
  const count = sample.length;
  let value = 0;
  for (let i = 0; i < count; i++) value += term(sample[i]);
  value /= count;
  let squares = 0;
  for (let i = 0; i < count; i++) squares += (term(sample[i]) - value) * (term(sample[i]) - value);
  return { value, error: Math.sqrt(squares) / count };
}

/** The error is half the distance between the values whose ranks are one standard deviation either way. */
export function quantileOf(sorted: Float64Array, p: number): Measured {
  const at = (rank: number): number => sorted[Math.min(sorted.length - 1, Math.max(0, Math.round(rank - 0.5)))];
  const rank = p * sorted.length;
  const spread = Math.sqrt(rank * (1 - p));
  return { value: at(rank), error: (at(rank + spread) - at(rank - spread)) / 2 };
}
