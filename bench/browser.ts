// The filter's speed in headless Chromium and in Node.
import { readFileSync } from "node:fs";
import * as ratvol from "ratvol";
import { findChromium, launchChromium, NO_BROWSER, serve } from "../scripts/browser.ts";
import { duration, inTurns, printTable, type Row } from "./measure.ts";
import { type Case, cases } from "./series.ts";

/** Runs in both. In the page, the library is a global. */
function secondsPerStep({ model, returns }: Case, library: typeof ratvol = Reflect.get(globalThis, "ratvol")): number {
  const start = performance.now();
  library.filter(model, returns, { backend: "wasm" });
  return (performance.now() - start) / 1e3 / returns.length;
}

export async function benchBrowser(): Promise<void> {
  if (!findChromium()) return console.log(`\nSkipping the browser: ${NO_BROWSER}.`);
  const browser = await launchChromium();
  const site = await serve({
    "index.html": '<script type="module">import * as ratvol from "./ratvol.js"; globalThis.ratvol = ratvol;</script>',
    "ratvol.js": readFileSync("dist/browser/ratvol.js", "utf8"),
  });
  try {
    const page = await browser.newPage();
    await page.goto(site.url);
    const rows: Row[] = [];
    for (const given of cases()) {
      const works = [() => secondsPerStep(given, ratvol), () => page.evaluate(secondsPerStep, given)];
      const [node, chromium] = await inTurns(works, 21);
      rows.push({
        Model: given.name,
        Node: duration(node),
        Chromium: duration(chromium),
        Ratio: (chromium / node).toFixed(2),
      });
    }
    printTable(`One pole-zero step in Chromium ${browser.version()}`, rows);
  } finally {
    site.close();
    await browser.close();
  }
}
