// The built demo, as a visitor uses it.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { filter } from "ratvol";
import { fit as estimate, readFit } from "ratvol/estimate";
import { readSeries } from "ratvol/read";
import { risk } from "ratvol/risk";
import { beforeAll, expect } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { overflowOf, test, visit } from "../support/browser.ts";
import { SP500 } from "../support/command.ts";
import { expectAllClose, expectClose } from "../support/common.ts";

const LONG = readFileSync(SP500, "utf8");
const SHORT = LONG.split("\n").slice(0, 401).join("\n");
const { returns, dates, realized } = readSeries(SHORT);
const fitted = estimate(returns, { preset: "auto", realized });
const files = {};

beforeAll(() => {
  const folder = mkdtempSync(join(tmpdir(), "ratvol-"));
  execFileSync(process.execPath, ["--import", "tsx", "scripts/demo.ts", "--out", folder]);
  for (const name of readdirSync(folder)) files[name] = readFileSync(join(folder, name), "utf8");
  rmSync(folder, { recursive: true });
}, 120_000);

async function dropAll(page, texts) {
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer();
    for (const [name, contents] of entries) transfer.items.add(new File([contents], name));
    return transfer;
  }, Object.entries(texts));
  await page.dispatchEvent("#drop", "drop", { dataTransfer });
}

const drop = (page, name, contents) => dropAll(page, { [name]: contents });

async function outcome(page) {
  const status = page.locator("#status", { hasText: /\.$/ });
  await status.waitFor();
  return status.textContent();
}

async function download(page, label) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: label }).click()]);
  return text(await file.createReadStream());
}

const logLikelihoodOn = async (page) => Number((await page.textContent("#likelihood")).split(" ")[1]);

test("on a phone it opens on a labelled simulation with the answer first, and the keyboard makes a book", async () => {
  const { page, problems } = await visit(files, { width: 360 });
  expect(await outcome(page)).toBe("Done.");
  expect(await page.textContent("#name")).toMatch(/simulated series/);
  expect((await page.locator(".headline").boundingBox()).y).toBeLessThan(700);
  expect(await page.textContent("#sections")).toContain("The record out of sample");

  const other = `Date,Close\n${dates.map((date, t) => `${date},${100 + Math.sin(t * t)}`).join("\n")}`;
  await dropAll(page, { "stocks.csv": SHORT, "<i>hedge.csv": other });
  expect(await outcome(page)).toBe("Type an amount for each file.");
  await page.keyboard.type("600,000\n");
  expect(await page.textContent("#error")).toMatch(/<i>hedge\.csv needs an amount/);
  await page.keyboard.type("-400000\n");
  expect(await outcome(page)).toBe("Done.");
  const { valueAtRisk } = risk([SHORT, other].map((text, k) => ({ amount: [6e5, -4e5][k], series: readSeries(text) })));
  const shown = (await page.textContent("#answer .figures b")).replace(",", "");
  expectClose(Number(shown) / valueAtRisk, 1, 1e-3);
  expect(await page.textContent("#answer table")).toContain("<i>hedge.csv");
  expect([await overflowOf(page), problems]).toEqual([0, []]);
});

test("a dropped file is fitted and drawn, the downloads have Node's numbers, and nothing is sent", async () => {
  const { page, problems, requests } = await visit(files);
  await drop(page, "<b>sp500.csv", SHORT);
  expect(await outcome(page)).toBe("Done.");
  expect(await page.textContent("#name")).toBe("<b>sp500.csv");
  expect(await page.textContent("#preview svg")).toContain("90% band");
  expect(await page.locator("figure > svg:visible").count()).toBe(8);
  expectClose(await logLikelihoodOn(page), fitted.logLikelihood, 0.006);

  const saved = readFit(await download(page, "Model, JSON"));
  expectAllClose(Object.values(saved.model), Object.values(fitted.model), 1e-4);
  const [header, ...rows] = (await download(page, "Results, CSV")).split("\n").map((line) => line.split(","));
  expect(rows.map((row) => row[0])).toEqual(dates);
  expectAllClose(
    rows.map((row) => Number(row[header.indexOf("volatility")])),
    filter(saved.model, returns, { realized }).rows.map((row) => row.volatility),
    1e-4,
  );
  expect(await download(page, "Report, HTML")).toContain("by maximum likelihood");
  expect([problems, requests.sort()]).toEqual([[], ["index.html", "main.js", "style.css"]]);
});

test("a bad file is refused with its line, the last result stays, and the form can mend it", async () => {
  const { page, problems } = await visit(files);
  await drop(page, "good.csv", SHORT);
  await outcome(page);
  await drop(page, "bad.csv", SHORT.replace("2000-01-10", "<i>soon</i>"));
  expect(await outcome(page)).toBe("Stopped.");
  expect(await page.textContent("#error")).toMatch(
    /bad\.csv: line 7: "<i>soon<\/i>" is not a date.*tick “Skip invalid rows”/,
  );
  expect(await page.textContent("#name")).toBe("good.csv");
  await page.getByLabel("Skip invalid rows").check();
  await page.getByRole("button", { name: "Read again" }).click();
  expect(await outcome(page)).toBe("Done.");
  expect(await page.textContent("#description")).toContain("1 row skipped");
  expect([await page.textContent("#error"), problems]).toEqual(["", []]);
});

test("a chosen workbook is read", async () => {
  const { page } = await visit(files);
  const cells = SHORT.split("\n").map((line, k) => line.split(",").map((cell, j) => (k && j ? Number(cell) : cell)));
  const buffer = await writeWorkbook(cells).toBuffer();
  await page.setInputFiles("#file", { name: "prices.xlsx", mimeType: "application/octet-stream", buffer });
  expect(await outcome(page), await page.textContent("#error")).toBe("Done.");
  expectClose(await logLikelihoodOn(page), fitted.logLikelihood, 0.006);
});

test("long work shows its progress and can be cancelled, and the page then goes on", async () => {
  const { page, problems } = await visit(files);
  await drop(page, "long.csv", LONG);
  await page.locator("#name", { hasText: "long.csv" }).waitFor();
  expect(await page.isVisible("#progress")).toBe(true);
  await page.getByRole("button", { name: "Cancel" }).click();
  expect([await outcome(page), await page.locator("figure > svg:visible").count()]).toEqual(["Cancelled.", 0]);
  await page.getByRole("button", { name: "Simulate a series" }).click();
  expect(await outcome(page)).toBe("Done.");
  expect(await page.textContent("#density")).toContain("True state");
  expect(problems).toEqual([]);
});

test("on a phone, the keyboard alone moves a parameter, scrubs the densities and fits again", async () => {
  const { page, problems } = await visit(files, { width: 360 });
  await drop(page, "prices.csv", SHORT);
  await outcome(page);
  const tabTo = async (selector) => {
    for (let presses = 0; presses < 60; presses++) {
      await page.keyboard.press("Tab");
      if (await page.locator(`${selector}:focus`).count()) return;
    }
    throw new Error(`Tab never reaches ${selector}`);
  };
  await tabTo("[name=psi]");
  for (let presses = 0; presses < 20; presses++) await page.keyboard.press("ArrowRight");
  expect(await outcome(page)).toBe("Done.");
  const moved = readFit(await download(page, "Model, JSON")).model;
  expectClose(Math.log(moved.psi / fitted.model.psi), 20 * 0.02, 0.011);
  expectClose(await logLikelihoodOn(page), filter(moved, returns, { realized }).logLikelihood, 0.006);

  await tabTo("#scrub");
  const last = await page.innerHTML("#density");
  await page.keyboard.press("Home");
  await page.locator("output", { hasText: dates[0] }).waitFor();
  expect(await page.innerHTML("#density")).not.toBe(last);

  await tabTo("#fit");
  await page.keyboard.press("Enter");
  await outcome(page);
  expectClose(await logLikelihoodOn(page), fitted.logLikelihood, 0.006);
  expect([await overflowOf(page), problems]).toEqual([0, []]);
});

test("a cancelled move goes back to the last result, drawn for the window as it is now", async () => {
  const { page, problems } = await visit(files);
  await drop(page, "prices.csv", SHORT);
  await outcome(page);
  const before = await page.inputValue("[name=psi]");
  // In one turn of the page, so that the work cannot end first.
  await page.locator("[name=psi]").evaluate((slider) => {
    slider.stepUp(20);
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    document.querySelector("#cancel").click();
  });
  await page.setViewportSize({ width: 400, height: 800 });
  await page.locator('#settled:not(.stale) #density > svg[width="368"]').waitFor();
  expect([await page.inputValue("[name=psi]"), await outcome(page), problems]).toEqual([before, "Cancelled.", []]);
  expectClose(await logLikelihoodOn(page), fitted.logLikelihood, 0.006);
});
