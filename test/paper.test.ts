// The command that reproduces the paper.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { emptyFolder, PRICES } from "./support/command.ts";

test.each([
  ["simulated data", [], /1,102 returns, simulated/],
  ["a file", [PRICES, "--likelihood-runs", "1"], /returns from column.*Maximum likelihood/s],
])("on %s it gives two tables and five figures, and Table 1 has the printed digits", (_, more, source) => {
  const out = emptyFolder();
  const words = ["--import", "tsx", "scripts/paper/index.ts", "--runs", "2", "--out", out, ...more];
  const { status, stdout, stderr } = spawnSync(process.execPath, words, { encoding: "utf8" });
  expect(status, stderr).toBe(0);
  expect(stdout.match(/\| (\d\.\d{4}) \| \1 /g)).toHaveLength(12);
  expect(readdirSync(out)).toEqual([...[1, 2, 3, 4, 5].map((k) => `figure-${k}.svg`), "paper.html"]);
  const page = readFileSync(join(out, "paper.html"), "utf8");
  expect(page).toMatch(source);
  expect(page).not.toMatch(/NaN|undefined/);
});
