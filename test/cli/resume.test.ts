// A nightly job, as a user runs it.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";

const MODEL = "--a 0.957 --sigma 0.309 --psi 0.921 --leverage -0.5";
const [HEADER, ...LINES] = readFileSync("test/fixtures/plain.csv", "utf8").trim().split("\n");
const folder = mkdtempSync(join(tmpdir(), "ratvol-"));
afterAll(() => rmSync(folder, { recursive: true }));

const run = (line, lines, env = {}) =>
  spawnSync(process.execPath, ["dist/cli/main.js", ...line.split(" ")], {
    input: [HEADER, ...lines].join("\n"),
    encoding: "utf8",
    env: { ...process.env, ...env },
  });
const json = (line, lines) => JSON.parse(run(`${line} --json`, lines).stdout);
const state = join(folder, "first.json");
const first = json(`filter - ${MODEL} --save ${state}`, LINES.slice(0, 100));

test("the grown file gives only the new rows, and they equal those of one run", () => {
  const whole = json(`filter - ${MODEL}`, LINES);
  const later = join(folder, "later.json");
  const second = json(`filter - --resume ${state} --save ${later}`, LINES.slice(0, 101));
  // A file that holds only the last weeks will do.
  const third = json(`filter - ${MODEL} --resume ${later} --save ${later}`, LINES.slice(80));
  const none = json(`filter - --resume ${later}`, LINES);
  expect([first, second, third, none].flatMap(({ rows }) => rows)).toEqual(whole.rows);
  expect([none.logLikelihood, none.nextStep]).toEqual([whole.logLikelihood, whole.nextStep]);
  expect(readdirSync(folder).sort()).toEqual(["first.json", "later.json"]);
  // The history before that window is still known, and prices that are only rescaled still match.
  expect(run(`filter - --resume ${later}`, LINES.with(3, "2019-01-07,1007.05")).stderr).toMatch(/not belong/);
  const rescaled = LINES.map((line) => line.replace(/[\d.]+$/, (price) => (price / 3).toFixed(10)));
  expect(json(`filter - --resume ${later}`, rescaled).rows).toEqual([]);
  expect(json(`forecast - --resume ${state}`, LINES).rows).toEqual(json(`forecast - ${MODEL}`, LINES).rows);
  expect(json(`- --resume ${later}`, LINES).latest).toEqual(json(`- ${MODEL}`, LINES).latest);
});

test("the command's state of version 1 still resumes", () => {
  const [{ volatility }] = json(
    "filter - --resume test/fixtures/state-version-1-command.json",
    LINES.slice(0, 101),
  ).rows;
  expect(volatility).toBeCloseTo(json(`filter - ${MODEL}`, LINES.slice(0, 101)).rows.at(-1).volatility, 4);
});

test.each([
  ["", LINES.with(3, "2019-01-07,1007.05"), /not belong to this series: the returns up to 2019-05-2\d are not those/],
  ["", LINES.slice(0, 50), /not belong to this series: it ends at 2019-05/],
  ["", LINES.slice(99), /must overlap/],
  ["--mean sample", LINES, /its mean is 0, not sample/],
  ["--a 0.9", LINES, /its a is 0.957, not 0.9/],
  ["--engine grid", LINES, /its engine is pole-zero, not grid/],
])("a state that does not fit is refused, and stays as it was (%#)", (flags, lines, message) => {
  const before = readFileSync(state, "utf8");
  const { status, stdout, stderr } = run(`filter - --resume ${state} --save ${state} ${flags}`.trim(), lines);
  expect([status, stdout, readFileSync(state, "utf8")]).toEqual([1, "", before]);
  expect(stderr).toMatch(message);
});

test("the machine's time zone changes nothing", () => {
  const lines = ["Mar 30 2019 11:30 PM,100", "Mar 31 2019 2:30 AM,101", "Apr 1 2019,99"];
  const [east, west] = ["Europe/Berlin", "Pacific/Honolulu"].map(
    (TZ) => run(`filter - ${MODEL} --json`, lines, { TZ }).stdout,
  );
  expect(east).toBe(west);
  expect(JSON.parse(east).rows.map((row) => row.date)).toEqual(["2019-03-31T02:30", "2019-04-01"]);
});
