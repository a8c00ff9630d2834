import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, onTestFinished } from "vitest";

export const BIN = resolve(JSON.parse(readFileSync("package.json", "utf8")).bin.ratvol);
export const PRICES = "test/fixtures/plain.csv";
export const SP500 = "node_modules/vega-datasets/data/sp500-2000.csv";
export const MODEL = "--a 0.957 --sigma 0.309 --psi 0.921";

export const run = (line, input = "") =>
  spawnSync(process.execPath, [BIN, ...line.split(" ").filter(Boolean)], {
    input,
    encoding: "utf8",
    maxBuffer: 1 << 26,
  });

export function output(line, input = "") {
  const { status, stdout, stderr } = run(line, input);
  expect(status, stderr).toBe(0);
  return stdout;
}

export const json = (line, input = "") => JSON.parse(output(`${line} --json`, input));

/** It is removed when the test ends. */
export function emptyFolder() {
  const folder = mkdtempSync(join(tmpdir(), "ratvol-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}
