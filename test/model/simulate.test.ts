import { expect, test } from "vitest";
import { simulate } from "../../src/simulate/index.ts";
import { expectClose, expectRelative, mean, PAPER_YEN } from "../support/common.ts";
import { halfLine, studentPdf, volatilityOf } from "../support/quadrature.ts";

function expectStudent(draws, dof, scale = 1) {
  for (const x of [-3, -1, -0.3, 0.5, 2].map((k) => k * scale)) {
    const p = halfLine((s) => studentPdf(dof, scale)(x - s), 0.02);
    expectClose(
      mean(draws.map((draw) => Number(draw <= x))),
      p,
      4 * Math.sqrt((p * (1 - p)) / draws.length),
      `P(t${dof} <= ${x})`,
    );
  }
}

test.each([
  [3, 9],
  [1, 1],
])("the noises are t%i and t%i", (dofU, dofW) => {
  const model = { a: -0.7, sigma: 0.5, psi: 2, dofU, dofW };
  const { returns, volatilities, states } = simulate(model, { length: 50_000, seed: 1 });
  expectStudent(
    returns.map((y, t) => y / volatilities[t]),
    dofU,
  );
  expectStudent(
    states.slice(1).map((x, t) => x - model.a * states[t]),
    dofW,
  );
  expectRelative(volatilities[7], volatilityOf(model)(states[7]), 1e-14);
});

test("the first state has the stationary variance, across consecutive seeds", () => {
  const firsts = Array.from({ length: 4000 }, (_, seed) => simulate(PAPER_YEN, { length: 1, seed }).states[0]);
  expectStudent(firsts, 9, 1 / Math.sqrt(1 - PAPER_YEN.a ** 2));
});

test("a seed repeats a path, also a seed that was drawn", () => {
  const path = simulate(PAPER_YEN, { length: 20 });
  expect(simulate(PAPER_YEN, { length: 30, seed: path.seed }).returns.slice(0, 20)).toEqual(path.returns);
});

test("a bad length or seed is refused", () => {
  expect(() => simulate(PAPER_YEN, { length: 0 })).toThrow(/length must be a whole number from 1/);
  expect(() => simulate(PAPER_YEN, { length: 5, seed: 1.5 })).toThrow(/seed must be a whole number/);
});
