import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { readSeries, readSeriesAsync } from "../../src/io/index.ts";
import { csv } from "../support/bars.ts";
import { expectAllClose } from "../support/common.ts";

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8");
const THREE_DAYS = ["2020-01-02,100", "2020-01-03,110", "2020-01-06,99"];
const RETURNS = [100 * Math.log(1.1), 100 * Math.log(0.9)];

test.each([
  ["a plain file", csv("date,price", ...THREE_DAYS)],
  ["a byte-order mark, CRLF, quotes and spaces", `\uFEFF"Date", Close\r\n${THREE_DAYS.join(" \r\n")}\r\n\r\n`],
  ["newest first", csv("date,price", ...THREE_DAYS.toReversed())],
  ["no header", csv(...THREE_DAYS)],
  ["the only numeric column", csv("ticker,day,value", ...THREE_DAYS.map((line) => `ABC,${line}`))],
  [
    "semicolons, decimal commas and a title",
    csv(
      "Kurse; Stand 2020",
      "",
      "Datum;Schlusskurs;",
      "02.01.2020;1.000,00 €;",
      "03.01.2020;1.100,00 €;",
      "06.01.2020;990,00 €;",
      "",
      "Quelle: Börse",
    ),
  ],
  [
    "thousands separators that only the prices' path settles",
    csv("date;price", "2020-01-02;1.000", "2020-01-03;1.100", "2020-01-06;990"),
  ],
  ["month names and dollars", csv("Date,Close/Last", '"Thu, Jan 2, 2020",$100', "3-Jan-20,$110", "6. Januar 2020,$99")],
  ["compact dates and spaces", csv("20200102   100", "20200103   110", "20200106    99")],
  ["epoch seconds", csv("t,value", "1577923200,100", "1578009600,110", "1578268800,99")],
  ["Excel's day numbers", csv("date,value", "43832,100", "43833,110", "43836,99")],
  [
    "an index column, comments and a repeated header",
    csv(
      "# made by a script",
      ",date,x",
      "0,2020-01-02,100",
      "1,2020-01-03,110",
      ",date,x",
      "# again",
      "2,2020-01-06,99",
    ),
  ],
  [
    "an adjusted close in another style",
    csv("Index,AAPL.Close,AAPL.Adjusted", ...THREE_DAYS.map((line) => line.replace(",", ",7,"))),
  ],
  [
    "JSON objects",
    '[{"date":"2020-01-02","close":100},{"date":"2020-01-03","close":"110"},{"close":99,"date":"2020-01-06"}]',
  ],
  [
    "JSON pairs inside an object",
    '{"prices":[[1577923200000,100],[1578009600000,110],[1578268800000,99]],"volumes":[[1,2]]}',
  ],
  ["JSON columns", '{"date":["2020-01-02","2020-01-03","2020-01-04","2020-01-06"],"price":[100,110,NaN,99]}'],
  ["JSON keyed by date", '{"Close":{"2020-01-02":100,"2020-01-03":110,"2020-01-06":99}}'],
  [
    "full-width digits and guarded cells",
    csv("日付,終値", "２０２０年１月２日,１００", '2020/1/3,="110"', "2020/1/6,'99"),
  ],
  [
    "a previous close beside the close",
    csv("Date,Prev. Close,Close Price", ...THREE_DAYS.map((line) => line.replace(",", ",7,"))),
  ],
  ["an empty adjusted close", csv("Date,Adj Close,Close", ...THREE_DAYS.map((line) => line.replace(",", ",,")))],
  [
    "an aligned header with a space in a name",
    csv("Trade Date   Close   Open", ...THREE_DAYS.map((line) => `${line.replace(",", "   ")}   5`)),
  ],
  ["R's row names", csv('"Date" "Close"', ...THREE_DAYS.map((line, t) => `"${t + 1}" ${line.replace(",", " ")}`))],
  [
    "columns for the year, the month and the day",
    csv("Year,Month,Day,Close", "2020,1,6,99", "2020,1,3,110", "2020,1,2,100"),
  ],
  ["compact dates under an odd name", csv("id,datadate,close", "7,20200106,99", "7,20200103,110", "7,20200102,100")],
  [
    "epoch times that change their unit",
    csv("time,close", "1577923200000,100", "1578009600000,110", "1578268800000000,99"),
  ],
  [
    "a dividend's row and a dated footnote",
    csv(
      "Date,Open,Close",
      ...THREE_DAYS.map((line) => line.replace(",", ",7,")),
      "2020-01-03,0.24 Dividend",
      "Downloaded 5 April 2020",
    ),
  ],
  [
    "pandas' JSON",
    '{"Open":{"1577923200000":1,"1578009600000":2,"1578268800000":3},"Close":{"1577923200000":100,"1578009600000":110,"1578268800000":99}}',
  ],
  [
    "JSON with a note before its dates",
    '{"Meta":{"1. Symbol":"X","2. Zone":"Y"},"Series":{"2020-01-06":{"4. close":"99"},"2020-01-03":{"4. close":"110"},"2020-01-02":{"4. close":"100"}}}',
  ],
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
  [csv("date,price", ...THREE_DAYS, "2020-01-07,1,234.5"), {}, /line 5 .* has 3 cells/],
  [csv("date,price", ...THREE_DAYS, "2020-02-30,5"), {}, /line 5: "2020-02-30" is not a date/],
  [csv("day,price", "03/01/2020,5", "02/01/2020,6"), {}, /ambiguous: "03\/01\/2020".*--date-order dmy for 2020-01-03/],
  [csv("day,price", "13/01/2020,5", "14/01/2020,5", "01/15/2020,6"), {}, /line 4: "01\/15\/2020" is not a date/],
  [csv("date,price", "week 1 of 2020,5", "week 2 of 2020,6"), {}, /line 2: .* known spelling/],
  [csv("date,price", "2020-01-02,abc", ...THREE_DAYS.slice(1)), {}, /line 2 \(2020-01-02\).*"abc".*--skip-invalid/],
  [csv("date,price", ...THREE_DAYS, "2020-01-07,Infinity"), {}, /line 5 \(2020-01-07\).*finite/],
  [csv("date,price", "2020-01-02,100,5", "2020-01-03,101,25"), {}, /line 2 .* has 3 cells/],
  [csv("100,5", "101,25", "99,5"), {}, /--decimal comma if the two are one number/],
  [csv("x", "0.5", "-0.2", "-1", "-0.1", "2"), {}, /seems to hold returns.*add --returns/],
  [csv("x", "0.5%", "0.2%"), {}, /in percent.*add --returns/],
  [
    csv("date;r", "2020-01-02;1,234", "2020-01-03;-2,345"),
    { returns: true },
    /"1,234" could mark decimals or thousands; add --decimal/,
  ],
  [csv("price", '"1', "2"), {}, /line 2 is not valid CSV/],
  ['{"error": "limit reached"}', {}, /JSON holds no series/],
  [csv("Date,Close", "Today,104", ...THREE_DAYS), {}, /line 2: "Today" is not a date/],
  [csv("Close", "1O0.5", "101", "102"), {}, /line 2: a value must be/],
  [
    csv("Date,Close", "43012020,102", "42012020,101", "41122019,100"),
    {},
    /"43012020" is not a date in a known spelling/,
  ],
  [csv("Date,Level,Volume", "2020-01-02,100p,5", "2020-01-03,101p,6"), {}, /pick one of/],
  ["[1, 2,", {}, /not valid JSON/],
  [new Uint8Array([0xd0, 0xcf, 0x11, 0xe0, 0]), {}, /save it as .xlsx/],
  [new Uint8Array(100e6 + 1), {}, /limit of 100 MB/],
  ["1\n".repeat(2e6 + 1), {}, /limit of 2,000,000 rows/],
  [csv("date,price", ...THREE_DAYS, "2020-01-03,110.01"), {}, /line 5 \(2020-01-03\) repeats the date of line 3/],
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

test("a file that counts down without dates gets a warning", () => {
  const lines = ["2,100", "3,110", "6,99"];
  expect(readSeries(csv("day,price", ...lines)).warnings).toEqual([]);
  expect(readSeries(csv("day,price", ...lines.toReversed())).warnings).toEqual([
    expect.stringMatching(/"day" falls on every row/),
  ]);
});

test("the options settle what a file leaves open", () => {
  const text = csv("day;r", "03/01/2020;1,234", "02/01/2020;-2,345 %");
  expect(readSeries(text, { returns: true, decimal: "comma", dateOrder: "dmy" })).toMatchObject({
    returns: [-2.345, 1.234],
    dates: ["2020-01-02", "2020-01-03"],
  });
  expect(readSeries(text, { returns: true, decimal: "point", dateOrder: "mdy" })).toMatchObject({
    returns: [-2345, 1234],
    dates: ["2020-02-01", "2020-03-01"],
  });
  expect(readSeries(csv("0,5", "-1,25"), { returns: true, decimal: "comma" }).returns).toEqual([0.5, -1.25]);
  const cyrillic = Uint8Array.from([0xf6, 0xe5, 0xed, 0xe0, ...Buffer.from(";x\n100;1\n110;5\n99;2\n")]);
  expect(readSeries(cyrillic, { encoding: "windows-1251" }).column).toBe("цена");
});

test("the first of each month is told from twelve days in January by the gaps", () => {
  const lines = Array.from({ length: 30 }, (_, t) => `01/${(t % 12) + 1}/${2018 + Math.floor(t / 12)},${100 + t}`);
  expect(readSeries(csv(...lines))).toMatchObject({
    periodsPerYear: 12,
    dates: expect.arrayContaining(["2018-02-01"]),
  });
});

test("times keep their offsets and are ordered by the instant, also from a column of their own", () => {
  const offsets = readSeries(
    csv("time,price", "2020-01-02 12:00+0100,100", "1/2/2020 11:30:00 AM UTC,110", "2020-01-02T07:00:00.5-05:00,99"),
    { dateOrder: "mdy" },
  );
  expect(offsets.dates).toEqual(["2020-01-02T11:30:00Z", "2020-01-02T07:00:00.5-05:00"]);
  const apart = readSeries(csv("<DATE>\t<TIME>\t<CLOSE>", "2020.01.02\t9:05\t99", "2020.01.02\t9:00\t110"));
  expect([apart.dates, apart.returns]).toEqual([["2020-01-02T09:05"], [100 * Math.log(0.9)]]);
});

test("invalid rows can be skipped, and are counted and named", () => {
  const text = csv(
    "date,price",
    ...THREE_DAYS,
    "2020-01-04,-37",
    "2020-01-05,#REF!",
    "2020-13-45,3",
    "2020-01-07,",
    "Total,309",
  );
  const series = readSeries(text, { skipInvalid: true });
  expectAllClose(series.returns, RETURNS, 1e-13);
  expect([series.skippedRows, series.warnings]).toEqual([
    4,
    [expect.stringMatching(/Skipped 3 invalid rows/), expect.stringMatching(/"Total"/)],
  ]);
});

test("a split is named with its date, and gross returns are noticed", () => {
  expect(readSeries(fixture("yahoo_nulls_and_a_split.csv"), { column: "Close" }).warnings).toEqual([
    expect.stringMatching(/factor of 0\.[45]\d* at line \d+ \(2019-.*split/),
  ]);
  const gross = readSeries(fixture("plain.csv")).returns.map((y) => 1 + y / 100);
  expect(readSeries(csv(...gross)).warnings).toEqual([expect.stringMatching(/do not move like prices/)]);
  expect(readSeries(csv("1e-300", "1e300")).returns[0]).toBeCloseTo(60_000 * Math.LN10);
});

test("a workbook gives the same series, from the sheet that has one", async () => {
  const rows = [
    ["Prices"],
    [],
    ["Date", "Close"],
    ...THREE_DAYS.map((line) => line.split(",")).map(([day, price]) => [
      { value: new Date(day), format: "dd/mm/yyyy" },
      Number(price),
    ]),
  ];
  const workbook = (...sheets) => writeWorkbook(sheets.map(([sheet, data]) => ({ sheet, data }))).toBuffer();
  const series = await readSeriesAsync(await workbook(["Notes", [["Read me"]]], ["Data", rows]));
  expect(series).toMatchObject({
    returns: readSeries(csv(...THREE_DAYS)).returns,
    dates: ["2020-01-03", "2020-01-06"],
    lines: [5, 6],
    lineName: "row",
  });
  const twice = await workbook(["A", rows], ["B", rows]);
  await expect(readSeriesAsync(twice)).rejects.toThrow(/pick one of "A", "B" with --sheet/);
  expect(await readSeriesAsync(twice, { sheet: "B" })).toEqual(series);
  await expect(readSeriesAsync(twice.subarray(0, 500))).rejects.toThrow(/cut short/);
});

test.each([
  [["Mar-20", "Feb-20", "Jan-20"], {}, ["2020-02-01", "2020-03-01"]],
  [["03/2020", "02/2020", "01/2020"], {}, ["2020-02-01", "2020-03-01"]],
  [["202003", "202002", "202001"], {}, ["2020-02-01", "2020-03-01"]],
  [["20-Jan-06", "20-Jan-03", "20-Jan-02"], {}, ["2020-01-03", "2020-01-06"]],
  [["06-Jan-20", "03-Jan-20", "02-Jan-20"], {}, ["2020-01-03", "2020-01-06"]],
  [
    ["2020-01-06 16:00 EST", "2020-01-03 16:00 EST", "2020-01-02 16:00 EST"],
    {},
    ["2020-01-03T16:00", "2020-01-06T16:00"],
  ],
])("the dates %j, newest first, are put in order", (days, options, dates) => {
  const series = readSeries(csv("When,Price", ...[99, 110, 100].map((price, t) => `${days[t]},${price}`)), options);
  expectAllClose(series.returns, RETURNS, 1e-13);
  expect(series.dates).toEqual(dates);
});

test("a series beside another has its own dates, and labels that are no dates get a warning", () => {
  const text = csv(
    "Date,Close,,Date,Close",
    ...THREE_DAYS.toReversed().map((line, t) => `2021-06-0${t + 1},5,,${line}`),
    "2021-06-04,5,,,",
  );
  expect(readSeries(text, { column: "5" }).dates).toEqual(["2020-01-03", "2020-01-06"]);
  expect(readSeries(csv("x,price", "W12,1", "W11,2")).warnings).toEqual([
    expect.stringMatching(/"x" is not in a known spelling/),
  ]);
  expect(readSeries(csv("Kurs, EUR", "100,00", "110,5")).returns).toEqual([100 * Math.log(1.105)]);
});
