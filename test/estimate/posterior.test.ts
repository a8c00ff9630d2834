// The posterior by importance sampling, and the forecasts that average over it.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { smoothWeights } from "../../src/estimate/pareto.ts";
import { priorDensity } from "../../src/estimate/posterior-summary.ts";
import { fit as estimate, fitAsync, readFit } from "../../src/estimate.ts";
import { forecast } from "../../src/forecast/index.ts";
import { filter } from "../../src/index.ts";
import { plotPosterior } from "../../src/plot/index.ts";
import { simulate } from "../../src/simulate/index.ts";
import { emptyFolder, json, output, PRICES, SP500 } from "../support/command.ts";
import { expectClose, expectRelative } from "../support/common.ts";
import { gridFilter, integrate } from "../support/quadrature.ts";

const TRUTH = { a: 0.95, sigma: 0.3, psi: 1, dofU: 7, leverage: -0.5, mean: 0, ar: 0, fastLeverage: 0, skew: 0 };
const AUTO = { preset: "auto", calibration: 0, engine: "grid" };
const { returns } = simulate(TRUTH, { length: 60, seed: 3 });
const evenly = (from, to, count) => Array.from({ length: count }, (_, k) => from + ((to - from) * k) / (count - 1));
const normal = (z) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
const freeing = (...names) => ({ ...AUTO, ...TRUTH, ...Object.fromEntries(names.map((name) => [name, "fit"])) });

/** The posterior's mean of any function, from models with their prior masses. */
function meanOver(nodes, logLikelihoodOf = (model) => filter(model, returns, { engine: "grid" }).logLikelihood) {
  const weights = nodes.map(({ model, prior }) => prior * Math.exp(logLikelihoodOf(model)));
  const total = weights.reduce((a, b) => a + b);
  return (f) => nodes.reduce((sum, { model }, j) => sum + (weights[j] / total) * f(model), 0);
}

function expectMarginal(posterior, expected, name) {
  const mean = expected((model) => model[name]);
  const deviation = Math.sqrt(expected((model) => (model[name] - mean) ** 2));
  const error = deviation / Math.sqrt(posterior.effectiveSampleSize);
  expectClose(posterior.mean[name], mean, 4 * error, `the mean of ${name}`);
  expectClose(posterior.standardDeviation[name], deviation, 5 * error, `the deviation of ${name}`);
}

describe("against a quadrature", () => {
  test("over psi alone, with a likelihood that shares no code", () => {
    const nodes = evenly(-2.5, 2.5, 26).map((u) => ({ model: { ...TRUTH, psi: Math.exp(u) }, prior: 1 }));
    const expected = meanOver(nodes, (model) =>
      gridFilter(model, returns, { step: 0.8, reach: 40 }).rows.reduce((sum, row) => sum + row.logDensity, 0),
    );
    expectMarginal(estimate(returns, { ...freeing("psi"), draws: 2000 }).posterior, expected, "psi");
  });

  test("over the funnel of a and psi, with the forecast that averages over it", () => {
    const nodes = evenly(-4, 4, 17).flatMap((z) =>
      evenly(-4, 4, 41).map((u) => ({
        model: { ...TRUTH, a: Math.tanh(Math.atanh(0.985) + 0.5 * z), psi: Math.exp(u) },
        prior: normal(z),
      })),
    );
    const expected = meanOver(nodes);
    const { model, posterior } = estimate(returns, { ...freeing("a", "psi"), draws: 1500 });
    for (const name of ["a", "psi"]) expectMarginal(posterior, expected, name);
    expect(new Set(posterior.draws.map((draw) => draw.model.sigma))).toEqual(new Set([TRUTH.sigma]));

    const [{ valueAtRisk }] = forecast(model, returns, { engine: "grid", level: 0.001, posterior }).rows;
    const chance = expected((own) => forecast(own, returns, { engine: "grid" }).rows[0].distribution.cdf(-valueAtRisk));
    expectRelative(chance, 0.001, 0.02);
  });

  test("over sigma and the odd values of dofU", () => {
    const standardized = (dof) => (Math.log(dof - 2.5) - Math.log(7.5)) / 0.6;
    const below = (z) => evenly(-8, z, 2001).reduce((sum, x) => sum + normal(x), -normal(z) / 2) * ((z + 8) / 2000);
    const nodes = evenly(3, 91, 45).flatMap((dofU) => {
      const mass = below(standardized(dofU + 1)) - (dofU === 3 ? 0 : below(standardized(dofU - 1)));
      return evenly(-4, 4, 17).map((z) => ({
        model: { ...TRUTH, dofU, sigma: 0.12 * Math.exp(0.5 * z), leverage: 0 },
        prior: mass * normal(z),
      }));
    });
    const { posterior } = estimate(returns, { ...freeing("sigma", "dofU"), leverage: 0, draws: 3000 });
    const expected = meanOver(nodes);
    expectMarginal(posterior, expected, "sigma");
    for (const most of [5, 9, 15]) {
      const share = posterior.draws.reduce((sum, { model, weight }) => sum + weight * Number(model.dofU <= most), 0);
      expectClose(
        share,
        expected((model) => Number(model.dofU <= most)),
        2 / Math.sqrt(posterior.effectiveSampleSize),
      );
    }
  });
});

test.each([0.2, 0.5, 0.9])("weights from a Pareto law of shape %d are known by it", (shape) => {
  const smoothed = smoothWeights(evenly(0.5, 9999.5, 10_000).map((rank) => -shape * Math.log(rank / 10_000)));
  expectClose(smoothed.shape, shape, 0.03);
  expectClose(
    smoothed.weights.reduce((a, b) => a + b),
    1,
    1e-12,
  );
});

test("equal weights are all effective, and one that dwarfs the rest is not trusted", () => {
  expectClose(smoothWeights(new Array(200).fill(-3)).effectiveSampleSize, 200, 1e-9);
  expect(smoothWeights(new Array(200).fill(-Infinity).with(7, 0)).shape).toBeGreaterThan(0.7);
});

describe("with every parameter free", () => {
  const options = { ...AUTO, draws: 400, seed: 5 };
  const result = estimate(returns, options);

  test("a seed gives the same draws, and another seed others", () => {
    expect(estimate(returns, options)).toEqual(result);
    expect(estimate(returns, { ...options, seed: 6 }).posterior.mean.a).not.toBe(result.posterior.mean.a);
  });

  test("the draws are worth a third of their number, and too few get a warning", () => {
    expect(result.posterior.effectiveSampleSize).toBeGreaterThan(400 / 3);
    expect(estimate(returns, { ...options, draws: 50 }).warnings.join()).toMatch(/worth only \d+ independent/);
  });

  test("a saved fit keeps them", () => {
    expect(readFit(JSON.stringify(result))).toMatchObject({ version: 2, posterior: result.posterior });
  });

  test("they show progress, and can be cancelled", async () => {
    const controller = new AbortController();
    const onProgress = ({ stage, done }) => /drawing/.test(stage) && done > 0 && controller.abort(new Error("enough"));
    await expect(fitAsync(returns, { ...options, signal: controller.signal, onProgress })).rejects.toThrow("enough");
  });

  test("the figure has a panel for each, whose prior integrates to one", () => {
    const svg = plotPosterior(result);
    for (const name of result.estimated) expect(svg).toContain(`>${name}<`);
    expect(svg).not.toContain("NaN");
    for (const name of ["leverage", "mean", "fastLeverage"])
      expectClose(
        integrate(priorDensity(result.posterior, name), { scale: 0.02, step: 0.05, reach: 8 }),
        1,
        1e-3,
        name,
      );
    expect(() => plotPosterior(estimate(returns, AUTO))).toThrow(/posterior must be that of a fit with draws/);
  });
});

test("the command gives the same draws on any number of threads", () => {
  const line = `fit ${SP500} --preset auto --from 2012-01-01 --engine grid --draws 520`;
  expect(json(`${line} --threads 2`)).toEqual(json(`${line} --threads 1`));
});

test("a forecast and a report take the draws of a saved fit", () => {
  const saved = join(emptyFolder(), "fit.json");
  output(`fit ${PRICES} --preset auto --draws 200 --save ${saved}`);
  expect(json(`forecast ${PRICES} --model ${saved}`).rows).toEqual(
    json(`forecast ${PRICES} --preset auto --draws 200`).rows,
  );
  expect(output(`report ${PRICES} --model ${saved} --horizon 1`)).toContain("Prior density");
});
