import { expect, test } from "vitest";
import { egarch, ewma, garch, gjr, toLogDensities } from "../../src/backtest/baselines.ts";
import { fitEgarch, fitGarch, fitGjr } from "../../src/backtest/fit-baselines.ts";
import { NORMAL, SkewedT } from "../../src/backtest/skewed-t.ts";
import { runToEnd } from "../../src/pausing.ts";
import { uniformNumbers } from "../../src/random.ts";
import { sample, studentT } from "../../src/rational/index.ts";
import { expectAllClose, expectClose, expectRelative } from "../support/common.ts";
import { halfLine, integrate, studentPdf } from "../support/quadrature.ts";

test.each([NORMAL, new SkewedT(5, 0), new SkewedT(7.3, -0.4), new SkewedT(4.5, 0.6)])(
  "a baseline's noise is standardized, and its risk figures are its density's (%#)",
  (noise) => {
    const pdf = (z) => Math.exp(noise.logPdf(z));
    const moments = [0, 1, 2].map((k) => integrate((z) => z ** k * pdf(z), { step: 0.002 }));
    expectAllClose(moments, [1, 0, 1], 1e-6);
    for (const level of [1e-4, 0.01, 0.45, 0.9]) {
      const { valueAtRisk, expectedShortfall } = noise.risk(level);
      expectRelative(
        halfLine((s) => pdf(-valueAtRisk - s), 0.005),
        level,
        1e-5,
      );
      expectRelative(valueAtRisk + halfLine((s) => s * pdf(-valueAtRisk - s), 0.005) / level, expectedShortfall, 1e-5);
    }
  },
);

test("the baselines follow their recursions", () => {
  const series = { returns: [-1, NaN, 3, 0], realized: [2, NaN, 0, 0] };
  const variances = (baseline) => baseline.deviations(series).map((deviation) => deviation ** 2);
  expectAllClose(variances(ewma(0, 4)), [4, 3.82, 3.82, 0.94 * 3.82 + 0.54], 1e-12);
  const parameters = { mean: 1, omega: 0.5, alpha: 0.1, gamma: 0.2, beta: 0.6, dof: 5, skew: 0 };
  expectAllClose(variances(gjr(parameters, 4)), [4, 4.1, 3.78, 3.168], 1e-12);
  const second = 0.5 + 0.1 * (1 - Math.sqrt(2 / Math.PI)) - 0.2 + 0.6 * Math.log(4) + 0.3 * (1 - 0.75);
  const logs = variances(egarch({ ...parameters, kappa: 0.3 }, 4)).map(Math.log);
  expectAllClose(logs.slice(1, 3), [second, 0.5 + 0.6 * second], 1e-12);
  const plain = garch(parameters, 1, 4);
  expectAllClose(toLogDensities(plain, [-1, NaN], [2, 2]), [Math.log(studentPdf(5, 2)(-2)), 0], 1e-9);
});

/** Returns in a hundredth of the unit in which `next` moves the variance. */
function simulated(next, skew) {
  const uniform = uniformNumbers(2);
  const noise = new SkewedT(7, skew);
  const series = { returns: [], realized: [] };
  const zs = skew
    ? Array.from({ length: 10_000 }, () => -noise.risk(uniform()).valueAtRisk)
    : sample(studentT(7, { standardDeviation: 1 }), { length: 10_000, seed: 1 });
  let variance = 1;
  for (const z of zs) {
    const range = 0.3 + 0.9 * uniform();
    series.returns.push((Math.sqrt(variance) * z) / 100);
    series.realized.push((Math.sqrt(variance) * range) / 100);
    variance = next(variance, z, range);
  }
  return series;
}

test("the GARCH fit recovers its own model, in any unit", () => {
  const { parameters, converged } = runToEnd(
    fitGarch(
      simulated((v, z) => 0.03 + (0.09 * z * z + 0.88) * v, 0),
      0,
    ),
  );
  expect(converged).toBe(true);
  const { omega, alpha, beta, dof } = parameters;
  expectAllClose([1e4 * omega, alpha, beta, dof / 70], [0.03, 0.09, 0.88, 0.1], 0.02);
});

test("the GJR fit recovers its own model, on a bound too", () => {
  const { parameters, converged } = runToEnd(
    fitGjr(simulated((v, z) => 0.03 + ((z < 0) * 0.15 * z * z + 0.88) * v, -0.2)),
  );
  expect(converged).toBe(true);
  const { omega, alpha, gamma, beta, dof, skew } = parameters;
  expectAllClose([1e4 * omega, alpha, gamma, beta, dof / 70, skew], [0.03, 0, 0.15, 0.88, 0.1, -0.2], 0.025);
});

test("the EGARCH fit recovers its own model, with the range", () => {
  const next = (v, z, range) => v ** 0.96 * Math.exp(0.1 * (Math.abs(z) - 0.7979) - 0.08 * z + 0.3 * (range - 0.75));
  const { parameters, converged } = runToEnd(fitEgarch(simulated(next, 0.2), true));
  expect(converged).toBe(true);
  const { alpha, gamma, beta, kappa, skew } = parameters;
  expectAllClose([alpha, gamma, beta, skew], [0.1, -0.08, 0.96, 0.2], 0.025);
  expectClose(kappa, 0.3, 0.05);
});
