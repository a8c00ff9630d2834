import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { json, output, PRICES } from "../support/command.ts";

const programHelp = output("--help");
const commands = [...programHelp.matchAll(/^ {2}([a-z]+) \[options\]/gm)].map(([, name]) => name);

test("the program's help lists the commands before the flags that few people need", () => {
  expect(commands).toEqual(expect.arrayContaining(["fit", "backtest", "simulate"]));
  expect(programHelp.match(/^[A-Z][a-z ]+:$/gm).slice(0, 3)).toEqual(["Arguments:", "Most used:", "Commands:"]);
});

test.each(["", ...commands])("the help of ratvol %s begins with a few flags, and shows the auto preset", (command) => {
  const help = output(`${command} --help`);
  const first = help.split("\n\n").find((section) => /^ {2}-/m.test(section));
  expect(first).toMatch(/^Most used:/);
  expect(first.match(/^ {2}-/gm).length).toBeLessThanOrEqual(8);
  // A simulation has no preset, and auto is the default of risk.
  if (command !== "simulate" && command !== "risk") expect(help).toMatch(/Examples:\n.*--preset auto/);
});

test("the backtest's help names every baseline", () => {
  const words = output("backtest --help").split(/\W+/);
  expect(words).toEqual(expect.arrayContaining(["ewma", "garch", "gjr", "egarch", "egarchRange"]));
});

test("--leverage fit estimates the leverage, as --with-leverage does", () => {
  const { model, estimated } = json(`fit ${PRICES} --leverage fit`);
  expect(estimated).toContain("leverage");
  expect(model).toEqual(json(`fit ${PRICES} --with-leverage`).model);
});

test("--version prints the package's version", () => {
  expect(output("--version").trim()).toBe(JSON.parse(readFileSync("package.json", "utf8")).version);
});
