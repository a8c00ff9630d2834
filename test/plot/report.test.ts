import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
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
  const figures = [latest.volatility, latest.annualizedVolatility, risk.valueAtRisk, risk.expectedShortfall];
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
