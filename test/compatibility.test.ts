// What ran against release 0.1.0 still runs. That release wrote the fixture, with each list cut to two items.
import { readFileSync } from "node:fs";
import ts from "typescript";
import { expect, test } from "vitest";
import { json, output } from "./support/command.ts";
import { expectClose } from "./support/common.ts";

const released = JSON.parse(readFileSync("test/fixtures/release-0.1.0.json", "utf8"));
const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
/** These belong to the method, so only their presence counts. A GARCH's optimum is too flat to place; its forecasts are compared. */
const OF_METHOD = /refits\.\d+\.garch|order|errorBound|warnings|standardErrors|covariance|confidenceIntervals/i;

function expectSame(got, want, tolerance, path) {
  expect(typeof got, path).toBe(typeof want);
  if (want && typeof want === "object") {
    for (const key of Object.keys(want)) expectSame(got[key], want[key], tolerance, `${path}.${key}`);
  } else if (OF_METHOD.test(path)) return;
  else if (typeof want === "number") expectClose(got, want, tolerance * Math.max(Math.abs(want), 0.3), path);
  else expect(got, path).toBe(want);
}

test("every function and type is still exported", () => {
  const files = Object.keys(released.exports).map((name) => exports[name].types);
  const program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  for (const [k, names] of Object.values(released.exports).entries()) {
    const now = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(files[k])));
    expect(now.map(({ name }) => name)).toEqual(expect.arrayContaining(names.split(" ")));
  }
});

test.each(Object.entries(released.flags))("ratvol %s has all its flags", (command, flags) => {
  expect(output(`${command} --help`).match(/--[a-z-]+/g)).toEqual(expect.arrayContaining(flags.split(" ")));
});

test.each(Object.entries(released.results))("ratvol %s gives the same keys and numbers", (line, want) => {
  // An optimum is flat, so its place is less sharp than a filter's figures.
  expectSame(json(line), want, /^(fit|backtest)/.test(line) ? 0.02 : 1e-3, "result");
});

test.each(Object.entries(released.columns))("the columns of ratvol %s stay in place", (line, header) => {
  expect(output(line).slice(0, header.length)).toBe(header);
});
