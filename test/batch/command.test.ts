import { writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { readColumnsAsync, readSeries } from "../../src/io/index.ts";
import { simulate } from "../../src/simulate/index.ts";
import { emptyFolder, json, MODEL, output, PRICES, run } from "../support/command.ts";
import { PAPER_YEN } from "../support/common.ts";

const [gold, oil] = [1, 2].map((seed) => {
  let level = 0;
  return simulate(PAPER_YEN, { length: 150, seed }).returns.map((y) => {
    level += y / 100;
    return (50 * Math.exp(level)).toFixed(3);
  });
});
/** The oil starts late, and the tin has a bad price. */
const WIDE = [
  "n,date,gold,note,tin,oil,volume",
  ...gold.map((price, t) => {
    const date = new Date(Date.UTC(2020, 0, 1 + t)).toISOString().slice(0, 10);
    return [t + 1, date, price, "open", t === 7 ? -1 : price, t < 30 ? "" : oil[t], 1000 + 7 * t].join(",");
  }),
].join("\n");
const parseCsv = (text) => Papa.parse(text.trim(), { header: true, dynamicTyping: true }).data;

test("the reader gives each column's series or its error, and passes over counters, text and volumes", async () => {
  const [first, second, third, ...rest] = await readColumnsAsync(WIDE);
  expect([first.value, third.value]).toEqual(["gold", "oil"].map((column) => readSeries(WIDE, { column })));
  expect([second.column, second.reason.message, rest]).toEqual(["tin", expect.stringMatching(/^line 9.*positive/), []]);
});

test.each(["", "fit", `filter ${MODEL} --band 0.8`])(
  "'%s' gives for each column what it gives for that alone",
  (line) => {
    const { status, stdout, stderr } = run(`${line} - --all-columns --json`, WIDE);
    const alone = (column) => ({ file: "-", column, error: null, ...json(`${line} - --column ${column}`, WIDE) });
    expect(JSON.parse(stdout).results).toEqual([
      alone("gold"),
      { file: "-", column: "tin", error: expect.stringContaining("a price must be positive") },
      alone("oil"),
    ]);
    expect(stderr).toMatch(/error: -, column "tin": line 9.*1 failure among 3 series/s);
    expect(status).toBe(2);
  },
);

test("many files give a table or CSV in their own order, and one that is missing fails alone", () => {
  const path = join(emptyFolder(), "gold.csv");
  writeFileSync(path, `price\n${gold.join("\n")}`);
  const line = `missing.csv ${path} ${PRICES} ${MODEL}`;
  const rows = parseCsv(run(`${line} --csv --threads 1`).stdout);
  expect(rows.map((row) => row.file)).toEqual(["missing.csv", path, PRICES]);
  expect(rows[0]).toMatchObject({ a: null, error: 'cannot read "missing.csv": there is no such file' });
  const { latest, risk, logLikelihood } = json(`${path} ${MODEL}`);
  const { calibrationFactor: _, ...figures } = risk;
  expect(rows[1]).toMatchObject({ a: 0.957, logLikelihood, volatility: latest.volatility, ...figures, error: null });
  expect(run(line).stdout).toMatch(/valueAtRisk +warnings\n +missing\.csv +failed\n.*gold\.csv +"price" +149 +0\.9570/);

  const steps = parseCsv(output(`filter ${path} ${PRICES} ${MODEL}`));
  const alone = (file) => parseCsv(output(`filter ${file} ${MODEL}`)).map((row) => ({ file, date: null, ...row }));
  expect(steps).toMatchObject([...alone(path), ...alone(PRICES)]);
});

test("--batch keeps the shape of many for one file, and a warning names its series", () => {
  const { results, warnings } = json(`- --returns --batch ${MODEL}`, "r\n0.3\n-0.1\n900\n");
  expect(results).toHaveLength(1);
  expect(warnings).toContainEqual(expect.stringMatching(/^-, column "r": .*wildly improbable/));
});

test.each([
  ["fit a.csv b.csv --json", /a\.csv.*b\.csv.*no series has a result/s],
  [`fit ${PRICES} ${PRICES} --save fit.json`, /--save is for one series/],
  [`fit ${PRICES} ${PRICES} --dof-u 4`, /^error: --dof-u must be/],
  [`${PRICES} ${PRICES} --from 2020`, /^error: --from must be/],
  [`fit ${PRICES} ${PRICES} --threads 0`, /threads must be/],
  [`fit ${PRICES} --all-columns --column 2`, /cannot be used with/],
  [`fit ${PRICES} ${PRICES} --lags 5 --with-leverage`, /^error: the method of moments/],
  [`fit ${PRICES} ${PRICES} --encoding runes`, /^error: --encoding/],
  ["fit - -", /only once/],
])("'%s' is refused with no result", (line, cause) => {
  const { status, stdout, stderr } = run(line);
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(cause);
});
