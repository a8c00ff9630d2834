import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readSeries } from "../../src/io/series.ts";
import { expectAllClose } from "../support/common.ts";

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8");
const csv = (...lines) => `${lines.join("\n")}\n`;
const THREE_DAYS = ["2020-01-02,100", "2020-01-03,110", "2020-01-06,99"];
const RETURNS = [100 * Math.log(1.1), 100 * Math.log(0.9)];

test.each([
  ["a plain file", csv("date,price", ...THREE_DAYS)],
  ["a byte-order mark, CRLF, quotes and spaces", `\uFEFF"Date", Close\r\n${THREE_DAYS.join(" \r\n")}\r\n\r\n`],
  ["newest first", csv("date,price", ...THREE_DAYS.toReversed())],
  ["no header", csv(...THREE_DAYS)],
  ["the only numeric column", csv("ticker,day,value", ...THREE_DAYS.map((line) => `ABC,${line}`))],
  ["a row without a price", csv("date,price", ...THREE_DAYS, "2020-01-04,null")],
])("%s gives log returns in percent, dated at their end", (_, text) => {
  const { returns, dates } = readSeries(text);
  expectAllClose(returns, RETURNS, 1e-13);
  expect(dates).toEqual(["2020-01-03", "2020-01-06"]);
});

test.each([
  ["yahoo_nulls_and_a_split.csv", "Adj Close"],
  ["fred_dots_for_holidays.csv", "XMPLUS"],
])("%s holds the plain file's series", (name, column) => {
  const series = readSeries(fixture(name));
  expectAllClose(series.returns, readSeries(fixture("plain.csv")).returns, 1e-12);
  expect(series).toMatchObject({ column, periodsPerYear: 252 });
  expect(series.skippedRows).toBeGreaterThan(0);
});

test("a column can be picked by name, in any case", () => {
  expect(readSeries(fixture("yahoo_nulls_and_a_split.csv"), { column: "open" }).column).toBe("Open");
});

test("returns stand as they are, and an empty cell is a missing one", () => {
  expect(readSeries(csv("return", "0.5", "", "-1e-2", "NaN", "0"), { returns: true })).toMatchObject({
    returns: [0.5, NaN, -0.01, NaN, 0],
    dates: undefined,
    lines: [2, 3, 4, 5, 6],
  });
});

test("from and to are both included, and apply before returns are formed or prices checked", () => {
  const text = csv(
    "date,price",
    "2020-01-01,-5",
    ...THREE_DAYS.map((line) => line.replace(",", " 16:00:00-05:00,")),
    "2020-01-07,0",
  );
  const { returns, dates } = readSeries(text, { from: "2020-01-02", to: "2020-01-06" });
  expectAllClose(returns, RETURNS, 1e-13);
  expect(dates[0]).toBe("2020-01-03T16:00:00-05:00");
});

test.each([
  [24, 365],
  [7 * 24, 52],
  [730.5, 12],
  [1, 8770],
])("dates %d hours apart make %i periods a year", (hours, periods) => {
  const lines = Array.from({ length: 400 }, (_, t) => `${new Date(t * hours * 3.6e6).toISOString()},${100 + (t % 3)}`);
  expect(readSeries(csv("date,price", ...lines)).periodsPerYear).toBe(periods);
});

test("prices passed as returns get a warning", () => {
  expect(readSeries(fixture("plain.csv"), { returns: true }).warnings).toEqual([
    expect.stringMatching(/leave out --returns/),
  ]);
});

test.each([
  ["", {}, /the file is empty/],
  [csv("date,price"), {}, /no rows/],
  [csv("date,price", THREE_DAYS[0]), {}, /too few prices/],
  [
    csv("date,price", ...THREE_DAYS, "2020-01-07,-36.98"),
    {},
    /line 5 \(2020-01-07\): a price must be positive, but it is -36.98/,
  ],
  [csv("date,price", ...THREE_DAYS, "2020-01-07,0x10"), {}, /line 5 .*finite number.*"0x10"/],
  [csv("date,price", ...THREE_DAYS, "2020-01-07,1,234.5"), {}, /line 5 has 3 cells/],
  [csv("date,price", ...THREE_DAYS, "2020-02-30,5"), {}, /line 5: a date must be written YYYY-MM-DD/],
  [csv("Tag,price", "03.01.2020,5", "02.01.2020,6"), {}, /line 2: a date must be written YYYY-MM-DD/],
  [csv("date,price", ...THREE_DAYS, THREE_DAYS[1]), {}, /line 5 \(2020-01-03\) repeats the date of line 3/],
  [csv("date;price", "2020-01-02;5"), {}, /semicolons/],
  [csv("x,y", "1,2", "3,4"), {}, /pick one of "x", "y" with --column/],
  [csv("close,Close", "1,2", "3,4"), {}, /more than one column is named/],
  [csv("return,state", "1,2", "3,4"), {}, /add --returns/],
  [csv("price", "1", "2"), { column: "close" }, /no column "close"; the columns are "price"/],
  [csv("price", "1", "2"), { from: "2020-01-01" }, /need a column of dates/],
  [csv("date,price", ...THREE_DAYS), { from: "2020" }, /--from must be a date written YYYY-MM-DD/],
  [csv("date,price", ...THREE_DAYS), { from: "2021-01-01" }, /runs from 2020-01-02 to 2020-01-06/],
  [csv("return", "NA", "NA"), { returns: true }, /every value is missing/],
])("a file that cannot be read safely is refused (%#)", (text, options, message) => {
  expect(() => readSeries(text, options)).toThrow(message);
});

test("a missing first return is not taken for a header", () => {
  expect(readSeries(csv("NaN", "1", "-2"), { returns: true }).returns).toEqual([NaN, 1, -2]);
});

test("a file that counts down without ISO dates gets a warning", () => {
  const lines = ["20200102,100", "20200103,110", "20200106,99"];
  expect(readSeries(csv("day,price", ...lines)).warnings).toEqual([]);
  expect(readSeries(csv("day,price", ...lines.toReversed())).warnings).toEqual([
    expect.stringMatching(/"day" falls on every row/),
  ]);
});
