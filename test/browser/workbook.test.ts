// A long workbook in Chromium.
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { returnsOf, simulatedBars } from "../support/bars.ts";
import { test, visit } from "../support/browser.ts";
import { expectAllClose } from "../support/common.ts";

test("a workbook of 8,000 rows loads under a security policy that allows no Worker", async () => {
  const bars = simulatedBars(8000);
  const rows = bars.map(({ date, close }) => [{ value: new Date(date), format: "dd/mm/yyyy" }, close]);
  const bytes = await writeWorkbook([["Date", "Close"], ...rows]).toBuffer();
  const files = {
    "index.html": '<!doctype html><script type="module" src="main.js"></script>',
    "all.js": readFileSync("dist/browser/ratvol-all.js", "utf8"),
    "main.js": `import { readSeriesAsync } from "./all.js"; globalThis.result = readSeriesAsync(new Uint8Array([${[...bytes]}]));`,
  };
  const headers = { "content-security-policy": "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'" };
  const { page, problems } = await visit(files, { headers });
  const { returns, dates } = await page.evaluate(() => globalThis.result);
  expect([problems, dates.at(-1)]).toEqual([[], bars.at(-1).date]);
  expectAllClose(returns, returnsOf(bars), 1e-10);
});
