// The tutorial's commands run, and print the lines that it shows. Other tests hold the numbers.
import { spawnSync } from "node:child_process";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BIN, emptyFolder } from "./support/command.ts";

const page = readFileSync("docs/tutorial.md", "utf8");
const steps = [...page.matchAll(/```sh\nnpx ratvol (.*)\n```(?:\n\n```text\n([^`]*)```)?/g)];

const withoutNumbers = (text) =>
  text
    .split("\n")
    .map((line) =>
      line
        .replace(/(< )?[-+]?\d[\d,.]*(e-\d+)?/g, "#")
        .replace(/ +/g, " ")
        .trim(),
    )
    .filter(Boolean);

test("the tutorial's commands run in an empty folder, and print what it shows", () => {
  expect(steps).toHaveLength(page.match(/^npx ratvol/gm).length);
  const cwd = emptyFolder();
  for (const [, source, name] of page.matchAll(/^cp (\S+) (\S+)$/gm)) copyFileSync(source, join(cwd, name));
  for (const [, line, shown = ""] of steps) {
    const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...line.split(" ")], {
      cwd,
      encoding: "utf8",
    });
    expect(status, `${line}\n${stderr}`).toBe(0);
    const printed = withoutNumbers(stdout + stderr);
    for (const expected of withoutNumbers(shown)) expect(printed, line).toContain(expected);
  }
}, 300_000);
