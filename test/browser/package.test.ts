// The built package in Chromium.
import { readFileSync } from "node:fs";
import { buildSync } from "esbuild";
import * as ratvol from "ratvol/browser/all";
import { expect } from "vitest";
import { overflowOf, test, visit } from "../support/browser.ts";
import { expectAllClose, expectClose, PAPER_YEN } from "../support/common.ts";

const { returns } = ratvol.simulate(PAPER_YEN, { length: 200, seed: 1 });
const inNode = ratvol.filter(PAPER_YEN, returns);
const FILTER = `filter(${JSON.stringify(PAPER_YEN)}, ${JSON.stringify(returns)})`;
const ONE_FILE = { "ratvol.js": readFileSync("dist/browser/ratvol.js", "utf8") };
const PAGE = { "index.html": '<!doctype html><script type="module" src="main.js"></script>' };
const STRICT = { "content-security-policy": "default-src 'none'; script-src 'self'" };

/** main.js leaves its result in a global. */
async function resultOf(files, headers = {}) {
  const { page, problems, requests } = await visit({ ...PAGE, ...files }, { headers });
  const result = await page.evaluate(() => globalThis.result);
  return { result, problems, requests };
}

function expectNodesNumbers({ logLikelihood, rows }) {
  expectClose(logLikelihood, inNode.logLikelihood, 1e-4);
  const volatilities = (list) => list.map((row) => row.volatility);
  expectAllClose(volatilities(rows), volatilities(inNode.rows), 1e-4);
}

test("a plain module script needs one file, runs on WebAssembly, and gets Node's numbers", async () => {
  const main = `import { filter } from "./ratvol.js"; globalThis.result = ${FILTER};`;
  const { result, problems, requests } = await resultOf({ ...ONE_FILE, "main.js": main });
  expect([result.backend, problems, requests]).toEqual(["wasm", [], ["index.html", "main.js", "ratvol.js"]]);
  expectNodesNumbers(result);
});

test("a Worker filters, fits and draws", async () => {
  const worker = `import { filter, fit, plotVolatility } from "./all.js"; const result = ${FILTER};
    postMessage({ ...result, model: fit(${JSON.stringify(returns)}).model, figure: plotVolatility(result) });`;
  const main = `globalThis.result = new Promise((resolve, reject) =>
    Object.assign(new Worker("worker.js", { type: "module" }), { onmessage: ({ data }) => resolve(data), onerror: reject }));`;
  const all = readFileSync("dist/browser/ratvol-all.js", "utf8");
  const { result } = await resultOf({ "all.js": all, "worker.js": worker, "main.js": main });
  expect(result.backend).toBe("wasm");
  expectNodesNumbers(result);
  expectAllClose(Object.values(result.model), Object.values(ratvol.fit(returns).model), 1e-4);
  expect(result.figure).toMatch(/^<svg.*Expected volatility.*<\/svg>$/s);
});

test("a bundler needs no configuration, and a filter from one entry point is known to another", async () => {
  const contents = `import { createFilter, filter } from "ratvol"; import { forecastFrom } from "ratvol/forecast";
    globalThis.result = { ...${FILTER}, risk: forecastFrom(createFilter(${JSON.stringify(PAPER_YEN)})).sum.valueAtRisk };`;
  const { outputFiles } = buildSync({ stdin: { contents, resolveDir: "." }, bundle: true, write: false });
  const { result, problems } = await resultOf({ "main.js": outputFiles[0].text });
  expect([result.backend, problems]).toEqual(["wasm", []]);
  expectNodesNumbers(result);
  expectClose(result.risk, ratvol.forecast(PAPER_YEN, []).sum.valueAtRisk, 1e-9);
});

test("a strict content security policy gives the TypeScript backend, and an error if WebAssembly is demanded", async () => {
  const main = `import { filter } from "./ratvol.js"; globalThis.result = ${FILTER};
    try { ${FILTER.replace(/\)$/, ', { backend: "wasm" })')} } catch (error) { result.refusal = error.message; }`;
  const { result } = await resultOf({ ...ONE_FILE, "main.js": main }, STRICT);
  expect(result.backend).toBe("js");
  expectNodesNumbers(result);
  expect(result.refusal).toMatch(/WebAssembly with SIMD cannot load here.*use the backend "js"/s);
});

test("under that policy everything else loads too, and a figure needs no style sheet", async () => {
  const main = `import { filter, plotVolatility } from "./all.js";
    document.body.innerHTML = plotVolatility(${FILTER}); globalThis.result = document.querySelectorAll("path").length;`;
  const all = readFileSync("dist/browser/ratvol-all.js", "utf8");
  const { result, problems } = await resultOf({ "all.js": all, "main.js": main }, STRICT);
  expect(result).toBeGreaterThan(5);
  expect(problems.filter((problem) => !/WebAssembly/.test(problem))).toEqual([]);
});

test("a figure is well-formed XML, whatever its title", async () => {
  const figure = ratvol.plotVolatility(inNode, { title: 'S&P <b> "x" \u0001\u00a0]]>', unit: '<€ & "\u0002' });
  const { page } = await visit({ "index.html": "" });
  const parsed = await page.evaluate((text) => {
    const image = new DOMParser().parseFromString(text, "image/svg+xml");
    return image.querySelector("parsererror")?.textContent ?? image.querySelector("title").textContent;
  }, figure);
  expect(parsed).toBe('S&P <b> "x"  \u00a0]]>');
});

for (const width of [340, 1200]) {
  test(`a report that is ${width} pixels wide loads nothing, shows each figure once, and keeps names as text`, async () => {
    const name = '<img src=x onerror="document.title=1">';
    const report = ratvol.report(PAPER_YEN, { returns, column: name, warnings: [name], unit: "<i>" }, { title: name });
    const { page, problems, requests } = await visit({ "index.html": report }, { width });
    expect([problems, requests, await page.title()]).toEqual([[], ["index.html"], name]);
    expect(await page.locator("img, i, script").count()).toBe(0);
    expect(await page.locator("figure:visible").count()).toBe(7);
    expect(await overflowOf(page)).toBe(0);
  });
}
