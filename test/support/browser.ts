import { afterAll, test as base, onTestFinished } from "vitest";
import { findChromium, launchChromium, NO_BROWSER, serve } from "../../scripts/browser.ts";

let launched: ReturnType<typeof launchChromium> | undefined;
afterAll(async () => (await launched)?.close());

if (!findChromium()) process.stderr.write(`Skipping the tests in a browser: ${NO_BROWSER}.\n`);
export const test = base.skipIf(!findChromium());

/** Serves the files and opens their index.html. `problems` collects the page's errors. */
export async function visit(files, { headers = {}, width = 1000 } = {}) {
  launched ??= launchChromium();
  const site = await serve(files, headers);
  const context = await (await launched).newContext({ viewport: { width, height: 800 } });
  onTestFinished(() => context.close().finally(site.close));
  const page = await context.newPage();
  page.setDefaultTimeout(100_000);
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => {
    if (message.type() === "error" && !message.location().url.endsWith("favicon.ico")) problems.push(message.text());
  });
  await page.goto(site.url);
  return { page, problems, requests: site.requests };
}

export const overflowOf = (page) => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
