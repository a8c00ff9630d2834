import { expect } from "vitest";

export const BACKENDS = ["wasm", "js"] as const;
export const PAPER_YEN = { a: 0.957, sigma: 0.309, psi: 0.921 };
export const LEVERAGED = { a: 0.97, sigma: 0.17, psi: 0.9, dofU: 15, leverage: -1.3, mean: 0.05 };
export const PAPER_SIMULATED = { a: 0.9, sigma: 1.5, psi: 2 };

export function expectClose(actual, expected, tolerance, what = "value") {
  expect(Math.abs(actual - expected), `${what}: ${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
}

export function expectRelative(actual, expected, tolerance, what = "value") {
  expectClose(actual, expected, tolerance * Math.abs(expected), what);
}

export function expectAllClose(actual, expected, tolerance, what = "list") {
  expect(actual.length, `the length of ${what}`).toBe(expected.length);
  for (let i = 0; i < expected.length; i++) expectClose(actual[i], expected[i], tolerance, `${what}[${i}]`);
}

export const mean = (values) => values.reduce((total, value) => total + value, 0) / values.length;

/** Every part of the model, much as the S&P 500 has it. */
export const EXTENDED = {
  a: 0.985,
  sigma: 0.11,
  psi: 1,
  dofU: 9,
  leverage: -0.9,
  mean: 0.03,
  ar: -0.05,
  fastLeverage: -0.07,
  skew: -0.5,
  realizedScale: 0.75,
};
