// Bad ticks and changes of unit, and the real jumps that must stay.
import { expect, test } from "vitest";
import { readSeries } from "../../src/io/index.ts";
import { csv, deviationsOf, expectSeries, simulatedBars } from "../support/bars.ts";
import { expectAllClose } from "../support/common.ts";

const BARS = simulatedBars(200);
const read = (factorAt, repair = true) =>
  readSeries(
    csv(
      "Date,Open,High,Low,Close",
      BARS.map(({ date, open, high, low, close }, t) =>
        [date, ...[open, high, low, close].map((price) => price * factorAt(t))].join(","),
      ),
    ),
    { repair },
  );
const between = (first, count, factor) => (t) => (t >= first && t < first + count ? factor : 1);

test.each([
  [1, 100],
  [5, 0.01],
  [2, 10],
  [1, 0.5],
])("%i prices that are %d times too large count as days without a price", (count, factor) => {
  const series = read(between(100, count, factor));
  const kept = BARS.toSpliced(100, count);
  expectSeries(
    series,
    kept,
    new RegExp(
      BARS.slice(100, 100 + count)
        .map(({ date }) => date)
        .join(".*"),
    ),
  );
  expectAllClose(series.realized, deviationsOf(kept), 1e-12);
  expect(series.skippedRows).toBe(count);
  expect(read(between(100, count, factor), false).warnings).toEqual([expect.stringMatching(/add --repair/)]);
});

test.each([
  [100, 200, 0.01],
  [100, 200, 1000],
  [100, 6, 100],
  [1, 200, 100],
  [199, 1, 0.001],
])("a change of unit from day %i, for %i days, by %d is divided out", (first, count, factor) => {
  const series = read(between(first, count, factor));
  expectSeries(series, BARS, new RegExp(`change of unit.*${BARS[first].date}`));
  expectAllClose(series.realized, deviationsOf(BARS), 1e-10);
});

test("ticks close to each other and to a change of unit are all repaired", () => {
  const { warnings, ...series } = read((t) => ([50, 52, 103].includes(t) ? 100 : 1) * (t < 100 ? 1 : 0.001));
  expectSeries(
    { ...series, warnings: [] },
    BARS.filter((_, t) => ![50, 52, 103].includes(t)),
  );
  expect(warnings).toEqual([expect.stringMatching(/3 prices/), expect.stringMatching(/down by 1000/)]);
});

test.each([
  ["a split", [], 0.1],
  ["six prices that are away", [3, 3, 3, 3, 3, 3], 1],
  ["a crash that recovers in steps", [0.5, 0.65, 0.8, 0.9], 1],
  ["a crash that half recovers", [0.3], 0.6],
  ["a squeeze", [1.1, 1.7, 2, 3.9, 9, 5, 8.5, 5.8, 2.3, 2.4], 1.4],
  ["a collapse", [0.9, 0.75, 0.4, 0.2, 0.01, 1e-4, 2e-4], 1e-4],
])("%s is never repaired", (_, path, after) => {
  const factorAt = (t) => (t < 100 ? 1 : (path[t - 100] ?? after));
  const { returns, warnings } = read(factorAt);
  expect(returns).toEqual(read(factorAt, false).returns);
  expect(warnings).toEqual([expect.stringMatching(/jumps by a factor.*decimal point\.$/)]);
});

test("returns cannot be repaired", () => {
  expect(() => readSeries("1\n2", { returns: true, repair: true })).toThrow(/cannot go with --returns/);
});
