import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readSeries } from "ratvol/read";
import { risk } from "ratvol/risk";
import { expect, test } from "vitest";
import { emptyFolder, json, MODEL, output, PRICES, run } from "../support/command.ts";
import { expectClose, PAPER_YEN } from "../support/common.ts";

const GIVEN = `${MODEL} --preset paper`;
const DAYS = Array.from({ length: 120 }, (_, t) => new Date(Date.UTC(2020, 0, 1 + t)).toISOString().slice(0, 10));

function tableOf(names, first = 1) {
  const rows = DAYS.map((day, t) => [day, ...names.map((_, k) => 100 + Math.sin((first + k) * t * t))]);
  return [["Date", ...names], ...rows].join("\n");
}

function filesOf(texts) {
  const folder = emptyFolder();
  return Object.entries(texts).map(([name, text]) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  });
}

test("files, columns, names and a book file all give the library's figures", () => {
  const texts = { "a.csv": tableOf(["Close"]), "b.csv": tableOf(["Close"], 2) };
  const [a, b, wide, book] = filesOf({ ...texts, "wide.csv": tableOf(["a", "b", "c"]), "book.csv": "A,6\nb,-4" });
  const positions = Object.values(texts).map((text, k) => ({ amount: [6, -4][k], series: readSeries(text) }));
  const wanted = risk(positions, { ...PAPER_YEN, preset: "paper" });
  for (const line of [
    `${a} ${b} --position 6,-4`,
    `${wide} --all-columns --position 6,-4,0`,
    `${wide} --position a=6,b=-4`,
    `${b} ${a} --book ${book}`,
  ]) {
    const found = json(`risk ${line} ${GIVEN}`);
    expectClose(found.valueAtRisk, wanted.valueAtRisk, 1e-9);
    expect(found.positions[1]).toMatchObject({ name: "b", amount: -4 });
    expectClose(found.positions[1].contribution, wanted.positions[1].contribution, 1e-9);
  }
  expect(json(`backtest ${a} ${b} --position 6,-4 ${GIVEN}`)).toMatchObject({ gross: 10, series: { length: 119 } });
});

test("without a position it is the auto preset's forecast, and a saved fit repeats a position's figure", () => {
  expect(json(`risk ${PRICES}`).valueAtRisk).toBe(json(`forecast ${PRICES} --preset auto`).rows[0].valueAtRisk);
  const fit = join(emptyFolder(), "fit.json");
  const { valueAtRisk } = json(`risk ${PRICES} --position -1000 --save ${fit}`);
  expectClose(json(`risk ${PRICES} --position -1000 --model ${fit}`).valueAtRisk, valueAtRisk, 1e-9);
});

test("many positions fit one screen, under a sentence, and names stay text", () => {
  const names = ["=1+1", ...Array.from({ length: 59 }, (_, k) => `S${k}x`)];
  const [wide] = filesOf({ "wide.csv": tableOf(names) });
  const line = `risk ${wide} --all-columns --position ${names.map(() => 1e5)} ${GIVEN}`;
  const lines = output(line).trimEnd().split("\n");
  expect(lines[0]).toMatch(
    /^There is a 1% chance that this book loses more than [\d,]+ in the day after 2020-04-29\.$/,
  );
  expect(lines.length).toBeLessThan(24);
  expect(lines.join("\n")).toMatch(/53 others.*share 120 dates, and 0 were dropped/s);
  expect(output(`${line} --csv`).split("\n")[1]).toMatch(/^"'=1\+1",100000,/);
});

test.each([
  [`${PRICES} ${PRICES} --position 5`, /1 amount for 2 series/],
  [`${PRICES} ${PRICES} --position 600,000`, /without thousands' separators/],
  [`${PRICES} ${PRICES}`, /needs an amount of money for each/],
  [`${PRICES} --position gold=5`, /no file or column is called "gold"/],
  [`${PRICES} --position a=5,6`, /Name every amount/],
  [`${PRICES} --position 0`, /every amount is zero/],
  [`${PRICES} absent.csv --position 1,1`, /absent\.csv.*no such file/],
  [`${PRICES} --position 1 --return-unit fraction`, /needs --returns/],
])("risk %s is refused with its cause", (line, cause) => {
  const { status, stdout, stderr } = run(`risk ${line}`);
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(cause);
});
