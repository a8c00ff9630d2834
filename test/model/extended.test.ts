// The skewed noise and the realized measure, each against its definition.
import { describe, expect, test } from "vitest";
import { absReturnMoments, createFilter, filter, stateMoment, svModel } from "../../src/index.ts";
import { returnNoiseOf } from "../../src/model/noise.ts";
import { uniformNumbers } from "../../src/random.ts";
import { simulate } from "../../src/simulate/index.ts";
import { EXTENDED, expectAllClose, expectClose, expectRelative, mean, PAPER_YEN } from "../support/common.ts";
import { halfLine, skewedPdf } from "../support/quadrature.ts";

describe.each([
  [3, -0.99],
  [5, 0.5],
  [7, -0.65],
  [31, 0.9],
  [201, -0.3],
  [9, 1e-9],
])("the noise with dofU %i and skew %d", (dofU, skew) => {
  const noise = returnNoiseOf(svModel({ ...PAPER_YEN, dofU, skew }));
  const pdf = skewedPdf(dofU, skew);

  test("has the tilted density, in values and in roots, and keeps its digits in both tails", () => {
    for (const x of [-40, -9, -3.4, -1, 0, 0.3, 2, 3.5, 12]) {
      expectAllClose([noise.pdf(x) / pdf(x), noise.density.pdf(x) / pdf(x)], [1, 1], 1e-6, `pdf(${x})`);
      const tail = x < 0 ? noise.cdf(x) : noise.survival(x);
      expectRelative(
        tail,
        halfLine((s) => pdf(x < 0 ? x - s : x + s), 0.005),
        1e-8,
        `the tail at ${x}`,
      );
      expectClose(noise.cdf(x) + noise.survival(x), 1, 1e-14);
    }
    expectRelative(
      noise.meanBelow(-2.5),
      halfLine((s) => (-2.5 - s) * pdf(-2.5 - s), 0.005),
      1e-6,
    );
  });

  test("is what its draws follow", () => {
    const uniform = uniformNumbers(3);
    const draws = Array.from({ length: 40_000 }, () => noise.draw(uniform));
    for (const x of [-2.5, -1, 0, 1, 2.5]) {
      const p = noise.cdf(x);
      expectClose(mean(draws.map((u) => Number(u < x))), p, 3.5 * Math.sqrt((p * (1 - p)) / 40_000));
    }
  });
});

test.each([
  [5, 15],
  [2, 12],
])("a simulated measure over its volatility has the moments of F(%i, %i)", (realizedDof, realizedTailDof) => {
  const model = { ...PAPER_YEN, realizedScale: 0.7, realizedDof, realizedTailDof };
  const { realized, volatilities } = simulate(model, { length: 60_000, seed: 1 });
  const ratios = realized.map((r, t) => (r / (0.7 * volatilities[t])) ** 2);
  const first = realizedTailDof / (realizedTailDof - 2);
  expectRelative(mean(ratios), first, 0.015);
  expectRelative(
    mean(ratios.map((f) => f * f)),
    (first * realizedTailDof * (1 + 2 / realizedDof)) / (realizedTailDof - 4),
    0.06,
  );
});

test("a simulation follows every equation of the model", () => {
  const { a, leverage, fastLeverage, ar, psi, sigma } = EXTENDED;
  const { returns, realized, states, volatilities } = simulate(EXTENDED, { length: 3000, seed: 1 });
  const centres = returns.map((_, t) => EXTENDED.mean + ar * (t > 0 ? returns[t - 1] - EXTENDED.mean : 0));
  const { rows } = filter(EXTENDED, returns, { realized, engine: "grid" });
  const zs = rows.map((row, t) => (returns[t] - centres[t]) / row.volatility);
  const fast = volatilities.map((v, t) => Math.log(v / (psi * ((1 + (sigma * states[t]) / 8) ** 4 + 0.1))));
  expectAllClose(
    fast.slice(1),
    fast.slice(0, -1).map((before, t) => 0.9 * before + fastLeverage * zs[t]),
    1e-9,
  );
  const noise = states.slice(1).map((state, t) => state - a * states[t] - leverage * zs[t]);
  expectAllClose([mean(noise), mean(noise.map((w, t) => w * zs[t])), mean(noise.map((w) => w * w))], [0, 0, 1], 0.08);
});

test("a stationary moment has its closed form, or is refused by name", () => {
  const skewed = { ...PAPER_YEN, dofU: 5, skew: -0.8 };
  const sizeOf = (pdf) => halfLine((u) => u * (pdf(u) + pdf(-u)), 0.01);
  const ratio = absReturnMoments(skewed).mean / absReturnMoments({ ...skewed, skew: 0 }).mean;
  expectRelative(ratio, sizeOf(skewedPdf(5, -0.8)) / sizeOf(skewedPdf(5, 0)), 1e-8);
  for (const name of ["leverage", "ar", "fastLeverage"])
    expect(() => absReturnMoments({ ...PAPER_YEN, [name]: 0.1 })).toThrow(`no closed form with ${name}`);
  expect(stateMoment({ ...PAPER_YEN, ar: 0.1, fastLeverage: 0.1 }, 2)).toBe(stateMoment(PAPER_YEN, 2));
});

test("a model lists the new parameters only if it uses one", () => {
  expect(svModel({ ...PAPER_YEN, skew: 0, fastDecay: 0.9 })).toEqual(svModel(PAPER_YEN));
  expect(svModel({ ...PAPER_YEN, ar: 0.1 })).toMatchObject({ skew: 0, fastLeverage: 0, fastDecay: 0.9 });
});

test("a model without a realizedScale ignores the measure, and one with it works without, and says so", () => {
  const returns = [0.4, -1.9, 2.6];
  expect(filter(PAPER_YEN, returns, { realized: [9, 9, 9] })).toEqual(filter(PAPER_YEN, returns));
  const { rows, warnings } = filter({ ...PAPER_YEN, realizedScale: 0.7 }, returns, { realized: [0, NaN, 0] });
  expect([rows, warnings]).toEqual([
    filter(PAPER_YEN, returns).rows,
    [expect.stringMatching(/expects a realized measure/)],
  ]);
});

test.each([1e-300, 1e-5, 1e4])("the engines agree on a measure of %d", (r) => {
  const [rational, grid] = ["pole-zero", "grid"].map(
    (engine) => filter(EXTENDED, [0.5, -1, 0.2], { realized: [0.6, r, 0.7], engine }).rows[1],
  );
  expectAllClose(
    [grid.logDensity, Math.log(grid.volatility)],
    [rational.logDensity, Math.log(rational.volatility)],
    2e-3,
  );
});

test("an online update still serves as a callback", () => {
  const online = createFilter(PAPER_YEN);
  expect([0.4, -1].map(online.update, online)).toEqual(filter(PAPER_YEN, [0.4, -1]).rows);
});

test.each([
  [() => svModel({ ...PAPER_YEN, skew: 1 }), /skew must be a number strictly between -1 and 1/],
  [() => svModel({ ...PAPER_YEN, skew: 0.1, dofU: 1 }), /skew needs a dofU of at least 3/],
  [() => svModel({ ...PAPER_YEN, realizedScale: 1, realizedDof: 4 }), /must add up to an even number.*4 and 15/],
  [() => svModel({ ...PAPER_YEN, fastDecay: 1 }), /fastDecay must be a number from 0 to below 1/],
  [() => filter(EXTENDED, [1, 2], { realized: [1] }), /one value for each of the 2 returns, but it has 1/],
  [() => filter(EXTENDED, [1, 2], { realized: [1, -1] }), /realized\[1\] must be a positive number/],
  [() => filter(EXTENDED, [1], { realized: [1e12] }), /realized measure must be at most.*index 0/],
  [() => createFilter(EXTENDED).update(1, 0.7), /the update's options must be an object/],
])("bad input is refused with the cause (%#)", (work, message) => expect(work).toThrow(message));
