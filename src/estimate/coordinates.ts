// The coordinates of the likelihood search. In them the likelihood is closer to a quadratic, and an
// interval that is symmetric there respects the parameter's range.

export type Continuous = "a" | "sigma" | "psi" | "leverage";

export interface Coordinate {
  readonly name: Continuous;
  readonly of: (value: number) => number;
  readonly back: (coordinate: number) => number;
  /** The derivative of `back`, given its value. */
  readonly slope: (value: number) => number;
  /** The search's bounds on the parameter. psi is in units of the returns' typical size. */
  readonly bounds: readonly [number, number];
}

const same = (value: number): number => value;

export const COORDINATES: readonly Coordinate[] = [
  { name: "a", of: Math.atanh, back: Math.tanh, slope: (a) => 1 - a * a, bounds: [-0.9999, 0.9999] },
  { name: "sigma", of: Math.log, back: Math.exp, slope: same, bounds: [1e-3, 10] },
  { name: "psi", of: Math.log, back: Math.exp, slope: same, bounds: [1e-3, 1e3] },
  // With a small sigma only its product with the leverage counts, and this scale suits that ridge.
  {
    name: "leverage",
    of: Math.asinh,
    back: Math.sinh,
    slope: (leverage) => Math.hypot(1, leverage),
    bounds: [-30, 30],
  },
];
