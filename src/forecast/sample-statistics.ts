// Figures of a simulated sample, each with its standard error.

export interface Measured {
  readonly value: number;
  readonly error: number;
}

export function meanOf(sample: Float64Array, term: (value: number) => number = (value) => value): Measured {
  const value = sample.reduce((total, item) => total + term(item), 0) / sample.length;
  const spread = sample.reduce((total, item) => total + (term(item) - value) ** 2, 0) / sample.length;
  return { value, error: Math.sqrt(spread / sample.length) };
}

/** The error is half the distance between the values whose ranks are one standard deviation either way. */
export function quantileOf(sorted: Float64Array, p: number): Measured {
  const at = (rank: number): number => sorted[Math.min(sorted.length - 1, Math.max(0, Math.round(rank - 0.5)))];
  const rank = p * sorted.length;
  const spread = Math.sqrt(rank * (1 - p));
  return { value: at(rank), error: (at(rank + spread) - at(rank - spread)) / 2 };
}
