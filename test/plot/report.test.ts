import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { backtest } from "../../src/backtest/index.ts";
import { fit as estimate } from "../../src/estimate.ts";
import { forecast } from "../../src/forecast/index.ts";
import { readSeries } from "../../src/io/index.ts";
import { report } from "../../src/report/index.ts";
import { simulate } from "../../src/simulate/index.ts";
import { emptyFolder, json, MODEL, output, PRICES, run } from "../support/command.ts";
import { LEVERAGED, PAPER_YEN } from "../support/common.ts";

const textsOf = (page, selector) =>
  [...parseHTML(page).document.querySelectorAll(selector)].map((node) => node.textContent);

test("the command writes the library's page, whose key figures are the summary's", () => {
  const path = join(emptyFolder(), "report.html");
  expect(output(`report ${PRICES} ${MODEL} --level 0.05 -o ${path}`)).toBe("");
  const page = readFileSync(path, "utf8");
  const series = readSeries(readFileSync(PRICES));
  expect(page).toBe(report(PAPER_YEN, series, { level: 0.05, title: "Volatility of plain.csv" }));
  const { latest, risk } = json(`${PRICES} ${MODEL} --level 0.05`);
  const figures = [risk.valueAtRisk, risk.expectedShortfall, latest.volatility, latest.annualizedVolatility];
  expect(textsOf(page, ".figures b")).toEqual(figures.map((value) => `${value.toPrecision(3)}%`));
  expect(page).not.toMatch(/<script|<link|<img|url\(|@import/);
});

test("each value at risk is forecast before its return, and a fit brings its table and its warnings once", () => {
  const returns = simulate(PAPER_YEN, { length: 80, seed: 2 }).returns.with(50, -400);
  const fitted = estimate(returns, { dofU: 9, sigma: 0.3 });
  const page = report(fitted, returns, { level: 0.2, horizon: 1 });
  const violations = returns.filter(
    (y, t) => y < -forecast(fitted.model, returns.slice(0, t), { level: 0.2 }).sum.valueAtRisk,
  );
  expect(page).toContain(`value at risk ${violations.length} times`);
  expect(page).toContain(`AIC ${fitted.aic.toFixed(2)}`);
  expect(fitted.warnings).not.toEqual([]);
  expect(textsOf(page, ".warnings li")).toEqual(fitted.warnings);
});

test("a long series gets the backtest's record, unless its model was given", () => {
  const { returns } = simulate(PAPER_YEN, { length: 600, seed: 3 });
  const options = { dofU: 5, engine: "grid" };
  const fitted = estimate(returns, options);
  const { scores } = backtest(returns, { ...options, level: 0.05, window: 300, refitEvery: 250 });
  const shown = { level: 0.05, horizon: 1, engine: "grid" };
  const page = report(fitted, returns, shown);
  expect(page).toContain(`Out of sample, losses went beyond the 5% value at risk ${scores.ratvol.violations} times`);
  expect(textsOf(page, "td")).toEqual(
    expect.arrayContaining([scores.ratvol, scores.gjr].map(({ meanLogScore }) => meanLogScore.toFixed(4))),
  );
  for (const other of [report(fitted.model, returns, shown), report(fitted, returns, { ...shown, backtest: false })])
    expect([other.includes("GJR"), other.includes("In sample, losses")]).toEqual([false, true]);
});

test("the top repeats the checks that a wrong model fails, and no others", () => {
  const { returns } = simulate({ a: 0.98, sigma: 0.25, psi: 1, dofU: 15 }, { length: 1500, seed: 1 });
  const page = report({ a: 0.1, sigma: 0.1, psi: 0.5, dofU: 15 }, returns, { horizon: 1, engine: "grid" });
  const repeated = textsOf(page, ".failures li");
  expect(repeated.join(" ")).toMatch(
    /understates the risk.*cluster far more in the data.*too narrow.*misses some swings/,
  );
  expect(repeated).toHaveLength(textsOf(page, ".checks .fails").length);
  expect(textsOf(page, ".checks .passes").length).toBeGreaterThan(0);
});

test("weekly dates give weeks, every part of the model is named, and a simulation's error stands once", () => {
  const model = { ...LEVERAGED, ar: 0.2, skew: -0.3, fastLeverage: -0.05, realizedScale: 0.8 };
  const { returns, realized } = simulate(model, { length: 60, seed: 1 });
  const dates = returns.map((_, t) => new Date(Date.UTC(2020, 0, 3 + 7 * t)).toISOString().slice(0, 10));
  const series = { returns, realized, dates, realizedNote: "The measure is the range." };
  const page = report(model, series, { paths: 2000, calibration: 0.015 });
  expect(page).toMatch(/a loss in the next week.*The measure is the range.*The next 10 weeks.*are calibrated/s);
  expect(page).not.toMatch(/period|±/i);
  expect(textsOf(page, ".note").filter((note) => note.includes("standard error"))).toHaveLength(1);
  expect(textsOf(page, ".meanings var")).toEqual(expect.arrayContaining([...Object.keys(model), "fastDecay"]));
});

test("a position's report has the risk command's figure, in money", () => {
  const line = `${PRICES} ${MODEL} --preset paper --position -250000`;
  expect(textsOf(output(`report ${line}`), ".headline")).toEqual([output(`risk ${line}`).split("\n")[0]]);
});

test.each([
  ["one return", PAPER_YEN, [0.5]],
  ["zeros", PAPER_YEN, [0, 0, 0, 0, 0, 0]],
  ["missing returns", PAPER_YEN, [Number.NaN, 1, -2, Number.NaN, 0.3, 0.2, Number.NaN]],
  ["no moments", { ...PAPER_YEN, dofU: 1, dofW: 1 }, [1, -2, 0.3, 0.2, 4]],
  ["leverage and a mean", LEVERAGED, [1, -2, 0.3, 0.2, 4]],
])("a report on %s shows no broken number", (_, model, returns) => {
  expect(report(model, returns, { horizon: 3, paths: 500 })).not.toMatch(/NaN|Infinity|undefined|null|⚠/);
});

test("a saved fit brings its table, unless a flag changes its model", () => {
  const line = `report ${PRICES} --model test/fixtures/fit-version-1.json --horizon 1 --engine grid`;
  expect(output(line)).toContain("95% interval");
  expect(output(`${line} --psi 2`)).toContain("Model, as given");
});

test("the command replaces its own report, but no other file", () => {
  const path = join(emptyFolder(), "page.html");
  output(`report ${PRICES} ${MODEL} -o ${path} --title First`);
  output(`report ${PRICES} ${MODEL} -o ${path} --title Second`);
  expect(textsOf(readFileSync(path, "utf8"), "h1")).toEqual(["Second"]);
  const fit = readFileSync("test/fixtures/fit-version-1.json", "utf8");
  writeFileSync(path, fit);
  expect(run(`report ${PRICES} ${MODEL} -o ${path}`).stderr).toMatch(/exists, and is not a report/);
  expect(readFileSync(path, "utf8")).toBe(fit);
});

test.each([
  [() => report(PAPER_YEN, []), /at least 1 return/],
  [() => report(PAPER_YEN, { returns: [1, 2], dates: ["2020-01-01"] }), /dates must have 2 items/],
  [() => report(PAPER_YEN, [1], { horizon: 0 }), /horizon must be/],
  [() => report({ format: "ratvol-fit", version: 1 }, [1]), /damaged/],
])("bad input is refused with its cause (%#)", (make, cause) => {
  expect(make).toThrow(cause);
});
