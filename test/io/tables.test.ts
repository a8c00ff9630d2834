// Files with several series, downloads or tables, and what is said of those that are left out.
import { expect, test } from "vitest";
import { readColumnsAsync, readSeries } from "../../src/io/index.ts";
import { csv, deviationsOf, expectSeries, simulatedBars } from "../support/bars.ts";
import { expectAllClose } from "../support/common.ts";

const BARS = simulatedBars(60);
const OTHERS = simulatedBars(60, 2);
const linesOf = (bars) => bars.map(({ date, close }) => `${date},${close}`);
const compact = (bars) => linesOf(bars).map((line) => line.replaceAll("-", ""));
const [EARLY, LATE] = [BARS.slice(0, 30), BARS.slice(30)];

const long = (ticker, bars) =>
  bars.map(({ date, open, high, low, close }) => [date, ticker, open, high, low, close].join(","));

test.each([
  ["by ticker", "symbol", "LOW", (lines) => lines],
  ["by date", "ticker", "A B", (lines) => lines.sort()],
  ["under an unknown name", "Wertpapier", "A", (lines) => lines.sort()],
  ["as numbers", "PERMNO", "10107", (lines) => lines],
])("a column of tickers, %s, gives a series for each", async (_, name, ticker, arrange) => {
  const text = csv(`date,${name},open,high,low,close`, arrange([...long(`${ticker}9`, OTHERS), ...long(ticker, BARS)]));
  const series = readSeries(text, { column: ticker.toLowerCase() });
  expectSeries(series, BARS);
  expectAllClose(series.realized, deviationsOf(BARS), 1e-12);
  const all = await readColumnsAsync(text);
  expect([all.length, all.find(({ column }) => column === ticker).value]).toEqual([2, series]);
  expectSeries(
    readSeries(text, { column: `${ticker} open` }),
    BARS.map((bar) => ({ ...bar, close: bar.open })),
  );
  expect(() => readSeries(text)).toThrow(/a series for each ticker; pick one of .*9"/);
  expect(() => readSeries(text, { column: "close" })).toThrow(/no ticker "close"/);
});

test("a ticker that changes is one series, with a note, and a lone ticker can be named", () => {
  const header = "date,ticker,open,high,low,close";
  expectSeries(readSeries(csv(header, long("FB", EARLY), long("META", LATE))), BARS, /"FB", "META" share no date/);
  expectSeries(readSeries(csv(header, long("A", BARS)), { column: "A" }), BARS);
});

test.each([
  [
    "downloads that overlap",
    ["Date,Close", linesOf(BARS.slice(0, 35)), "Date,Close", linesOf(LATE)],
    /5 repeated rows/,
  ],
  ["downloads with their titles", ["Prices", "Date,Close", linesOf(EARLY), "", "Prices", "Date,Close", linesOf(LATE)]],
  ["a header midway alone", [linesOf(EARLY), "Date,Close", linesOf(LATE)], /another header, at line 31/],
  ["a header at the end", [linesOf(BARS).map((line) => line.replace(",", ",7,")), "Date,Open,Close"]],
  ["a header in other words", ["Date,Close", linesOf(EARLY), "Datum,Kurs", linesOf(LATE)], /another header/],
  [
    "a header with its columns in another order",
    [
      "Date,Open,Close",
      EARLY.map((bar) => `${bar.date},7,${bar.close}`),
      "date,close,volume,open",
      linesOf(LATE).map((line) => `${line},5,7`),
    ],
    /another header/,
  ],
  [
    "a table of years below",
    [",Close", compact(BARS), "", " Annual: January-December", ",Close", "2019,5", "2020,6", "", "Copyright 2020"],
    /another table.* line 63/,
  ],
  [
    "a table of months below, without a title",
    [",Close", compact(BARS), "", ",Close", "201901,5", "201902,6"],
    /another table/,
  ],
  [
    "a table of the same days below",
    ["Value weighted", ",Close", compact(BARS), "", "Equal weighted", ",Close", compact(OTHERS)],
    /another table.*Equal/,
  ],
  [
    "yearly means below",
    ["Date,Close", linesOf(BARS), "", "Means", "Date,Close", "2017-12-31,5", "2018-12-31,6"],
    /another table/,
  ],
  ["a column of tickers and short dates, without a header", [compact(BARS).map((line) => `A,${line.slice(2)}`)]],
  ["dividends below", ["Date,Close", linesOf(BARS), "", "Date,Dividend", "2019-01-05,0.5"], /another table/],
  [
    "a summary above",
    ["Date,Last,Change", "2019-04-01,5,1", "", "History", "Day,Value", linesOf(BARS)],
    /another table.* line 1 /,
  ],
])("a file with %s is read", (_, lines, note = undefined) => {
  expectSeries(readSeries(csv(...lines)), BARS, note);
});

test("downloads that disagree, and a row of words that is no header, are refused", () => {
  expect(() => readSeries(csv("Date,Close", linesOf(BARS), "", "Date,Close", linesOf(OTHERS)))).toThrow(
    /repeats the date/,
  );
  expect(() => readSeries(csv("Date,Close", linesOf(EARLY), "error,too many", linesOf(LATE)))).toThrow(
    /line 32: "error"/,
  );
});

const beside = (header, cellOf) =>
  csv(
    header,
    BARS.map((bar, t) => `${bar.date},${bar.close},${cellOf(t)}`),
  );

test("VOL is a ticker among tickers, and a volume is named when it is left out", async () => {
  const tickers = beside("Date,AAA,VOL", (t) => OTHERS[t].close);
  expectSeries((await readColumnsAsync(tickers))[1].value, OTHERS);
  expectSeries(readSeries(tickers), BARS, /and not "VOL"/);
  const volumes = await readColumnsAsync(beside("Date,AAA,VOL", (t) => 1000 + 7 * t));
  expect(volumes).toMatchObject([{ column: "AAA", notes: [expect.stringMatching(/Left out .*"VOL"/)] }]);
});

test("an adjusted close under an unknown name is pointed out, and other prices are not", () => {
  const adjusted = (t) => (BARS[t].close * (t < 20 ? 0.98 : t < 40 ? 0.99 : 1)).toFixed(2);
  expectSeries(
    readSeries(beside("Date,Close,Oikaistu", adjusted)),
    BARS,
    /not "Oikaistu", which moves like .* adjusted/,
  );
  for (const cellOf of [(t) => BARS[t].close + 0.05, (t) => BARS[t].open, (t) => 1e6 * adjusted(t)])
    expectSeries(readSeries(beside("Date,Close,Muu", cellOf)), BARS);
});

test("an empty close, and a ticker in another spelling, are not passed over in silence", () => {
  expectSeries(readSeries(beside("Date,Open,Close", () => "")), BARS, /"Open", since "Close" is empty/);
  const text = csv("date,ticker,open,high,low,close", long("a.", EARLY), long("A", LATE), long("B", OTHERS));
  expectSeries(readSeries(text, { column: "A" }), LATE, /ticker is "a\." are not counted/);
});

test("an indented header need not name the dates", () => {
  const text = csv(
    "        NoDur   Durbl",
    compact(BARS).map((line) => `${line.replace(",", "   ")}   5`),
  );
  expectSeries(readSeries(text, { column: "NoDur" }), BARS);
});

test("a download that lacks the column is named", () => {
  const text = csv(
    "Date,Close,Adj Close",
    EARLY.map(({ date, close }) => `${date},7,${close}`),
    "Date,Close",
    linesOf(LATE),
  );
  expectSeries(readSeries(text), EARLY, /no values for "Adj Close"/);
});
