// Output is written whole or the command fails, and text from a file stays text.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { csv, simulatedBars } from "../support/bars.ts";
import { BIN, emptyFolder, MODEL, PRICES, run } from "../support/command.ts";
import { number, row, workbookOf } from "../support/workbook.ts";

const FILTER = `filter "${resolve(PRICES)}" ${MODEL}`;
const CONTROLS = /(?!\n)[\p{Cc}\u202E]/u;
const inShell = test.skipIf(process.platform !== "linux");

function shell(line, cwd) {
  const command = line.replace("ratvol", `"${process.execPath}" "${BIN}"`);
  return spawnSync("bash", ["-c", command], { cwd, encoding: "utf8" });
}

inShell.each([
  `ulimit -f 20; ratvol ${FILTER} --save state.json > rows.csv`,
  `ratvol ${FILTER} --json --save state.json > /dev/full`,
  "ulimit -f 1; ratvol filter --help > help.txt",
])("a disk that fills fails the command, and no state is saved: %s", (line) => {
  const folder = emptyFolder();
  const { status, stderr } = shell(line, folder);
  expect([status, existsSync(join(folder, "state.json"))]).toEqual([1, false]);
  expect(stderr).toMatch(/^error: cannot write the result/m);
});

inShell("a full standard error is no failure", () => {
  const { status, stdout } = shell(`ratvol ${FILTER} 2> /dev/full`);
  expect([status, stdout.split("\n").length]).toEqual([0, 261]);
});

test.each([
  ["stdout", false],
  ["stderr", true],
])("if nobody reads %s, the command ends well, and whether it saves its state is %s", async (name, isSaved) => {
  const state = join(emptyFolder(), "state.json");
  const child = spawn(process.execPath, [BIN, "filter", PRICES, ...MODEL.split(" "), "--save", state]);
  child.stdout.resume();
  child[name].destroy();
  const [status] = await once(child, "exit");
  expect([status, existsSync(state)]).toEqual([0, isSaved]);
});

test("no name runs as a formula, or moves a terminal", () => {
  const names = ["=1+1\nx", "\x1b=2\x9b2J\u202E"];
  const lines = simulatedBars(40).map(({ date, close }) => `${date},${close},${close}`);
  const text = csv(`Date,${names.map((name) => `"${name}"`)}`, lines);
  const [table, json, summary] = ["--csv", "--json", ""].map((format) =>
    run(`- --all-columns ${MODEL} ${format}`, text),
  );
  expect(table.stdout).toMatch(/,"'=1\+1 x",.*,"' =2 2J ",/s);
  expect(json.stdout).toContain("\\u001b=2\\u009b2J\\u202e");
  for (const { stdout, stderr } of [table, json, summary]) expect(stdout + stderr).not.toMatch(CONTROLS);
});

test("control characters from a path, a sheet's name, a flag or bad JSON reach no terminal", () => {
  const path = join(emptyFolder(), "two.xlsx");
  writeFileSync(path, workbookOf({ "a&#27;[2J": [row(number(1))], "b&#155;": [row(number(1))] }));
  for (const [line, input] of [["no\x1b[2Jfile"], [path], ["--\x1b[2J"], ["-", "[1,2,\x1b]0;title\x07"]]) {
    const { status, stderr } = run(line, input);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: /)]);
    expect(stderr).not.toMatch(CONTROLS);
  }
});

test("a workbook's dates do not move with the time zone, and a long one loads in a script on standard input", () => {
  const path = join(emptyFolder(), "long.xlsx");
  const rows = simulatedBars(8000).map(({ date, close }) => row(`<c t="d"><v>${date}T00:00:00</v></c>`, number(close)));
  writeFileSync(path, workbookOf({ A: rows }));
  const input = `import { readFileSync } from "node:fs"; import { readSeriesAsync } from "ratvol/read";
    const { dates } = await readSeriesAsync(readFileSync(${JSON.stringify(path)})); console.log(dates[0], dates.length);`;
  const env = { ...process.env, TZ: "Asia/Tokyo" };
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module"], { input, env, encoding: "utf8" });
  expect([stdout, stderr]).toEqual(["2019-01-03 7999\n", ""]);
});
