// The realized measure, from bars and from a column.
import { expect, test } from "vitest";
import { readColumnsAsync, readSeries } from "../../src/io/index.ts";
import { csv, deviationsOf, returnsOf, simulatedBars } from "../support/bars.ts";
import { expectAllClose } from "../support/common.ts";

const BARS = simulatedBars(260);
const OTHERS = simulatedBars(260, 2);
const TRUTH = deviationsOf(BARS);
const ohlc = ({ open, high, low, close }) => [open, high, low, close];
const rows = (cellsOf = ohlc, bars = BARS) => bars.map((bar, t) => [bar.date, ...cellsOf(bar, OTHERS[t], t)].join(","));
const both = (bar, other) => [...ohlc(other), ...ohlc(bar)];
const byField = (bar, other) => ohlc(bar).flatMap((price, k) => [ohlc(other)[k], price]);

test.each([
  "Date,Open,High,Low,Close",
  "Datum,Eröffnung,Hoch,Tief,Schlusskurs",
  "Date,Ouv.,Plus Haut,Plus Bas,Dernier",
  "Date,Cours d'ouverture,Plus haut,Plus bas,Cours de clôture",
  "Fecha,Apertura,Máximo,Mínimo,Último",
  "Data,Otwarcie,Najwyzszy,Najnizszy,Zamkniecie",
  "Дата,Откр.,Макс.,Мин.,Цена",
  "日付,始値,高値,安値,終値",
  "日期,开盘价,最高价,最低价,收盘价",
  "날짜,시가,고가,저가,종가",
  "<DATE>,<OPEN>,<HIGH>,<LOW>,<CLOSE>",
  "Date,PX_OPEN,PX_HIGH,PX_LOW,PX_LAST",
  "Date,Open Price,High Price,Low Price,Close Price",
  "Date,Open,High,Low,Close/Last",
  "Date,Open,High,Low,Close (USD)",
  "Date,1. open,2. high,3. low,4. close",
  "Index,LOW.Open,LOW.High,LOW.Low,LOW.Close",
  "Date,Open,High,Low,Adj Close",
])("the bars under %s are found", (header) => {
  expectAllClose(readSeries(csv(header, rows())).realized, TRUTH, 1e-12);
});

test.each([
  ["candles without a header", csv(rows())],
  ["candles that begin with the low", csv(rows(({ low, high, open, close }) => [low, high, open, close, 7]))],
  ["candles with the close after the open", csv(rows(({ open, close, high, low }) => [open, close, high, low]))],
  [
    "merged header cells",
    csv(",Open,,High,,Low,,Close,", "Date,B,A,B,A,B,A,B,A", rows(byField)),
    { column: "Close A" },
  ],
  ["JSON", JSON.stringify(BARS.toReversed())],
  [
    "the unadjusted close beside the adjusted one",
    csv(
      "Date,Open,High,Low,Close,Adj Close",
      rows((bar, _, t) => [...ohlc(bar).map((p) => (t < 99 ? 2 * p : p)), bar.close]),
    ),
  ],
  ["adjusted bars", csv("date,adjOpen,adjHigh,adjLow,adjClose", rows())],
  [
    "a year's high beside the day's",
    csv(
      "Date,Open,High,Low,Close,52 Week High",
      rows((bar) => [...ohlc(bar), 2000]),
    ),
  ],
  [
    "tickers under their fields",
    csv(
      "Price,Open,Open,High,High,Low,Low,Close,Close",
      "Ticker,C,LOW,C,LOW,C,LOW,C,LOW",
      "Date,,,,,,,,",
      rows(byField),
    ),
    { column: "Close LOW" },
  ],
  [
    "tickers in the names",
    csv("Date,Open_B,Open_A,High_B,High_A,Low_B,Low_A,Close_B,Close_A", rows(byField)),
    { column: "Close_A" },
  ],
  ["tables side by side", csv("Date,Open,High,Low,Close,Open,High,Low,Close", rows(both)), { column: "9" }],
])("bars are found in %s", (_, text, options = {}) => {
  const { returns, realized, realizedNote, warnings } = readSeries(text, options);
  expectAllClose(returns, returnsOf(BARS), 1e-10);
  expectAllClose(realized, TRUTH, 1e-12);
  expect([realizedNote, warnings]).toEqual([expect.stringMatching(/^The .* Garman-Klass .*"\.$/), []]);
});

test("only a close gets the bars, and only its own", async () => {
  const text = csv(
    "Date,Open,High,Low,Close,Prev Close,VWAP,B.Close",
    rows((bar) => [...ohlc(bar), bar.open, bar.low, bar.close]),
  );
  const columns = await readColumnsAsync(text);
  expect(columns.filter(({ value }) => "realizedNote" in value).map(({ column }) => column)).toEqual(["Close"]);
  expect(readSeries(csv(rows()), { column: "2" })).not.toHaveProperty("realized");
});

const dirty = (change, from, to) =>
  readSeries(
    csv(
      "Date,Open,High,Low,Close",
      rows((bar, _, t) => ohlc(t >= from && t < to ? { ...bar, ...change(bar, t) } : bar)),
    ),
  );
const scaled = (factor) => (bar) => ({ open: bar.open * factor, high: bar.high * factor, low: bar.low * factor });

test.each([
  ["a high below the close", (bar) => ({ high: bar.close * 0.999 }), 1, true],
  ["a high and a low that changed places", (bar) => ({ high: bar.low, low: bar.high }), 1, true],
  ["a high in pence", (bar) => ({ high: bar.high * 100 }), 1, true],
  ["highs in pence for months", (bar) => ({ high: bar.high * 100 }), 100, true],
  ["a spike in the low", (bar) => ({ low: bar.low * 0.6 }), 1, true],
  ["a wild open that is the low too", (bar) => ({ open: bar.low / 10, low: bar.low / 10 }), 1, true],
  ["a low of zero", () => ({ low: 0 }), 1, true],
  ["a word for the open", () => ({ open: "halted" }), 1, true],
  ["all but the close in another unit", scaled(0.01), 100, true],
  ["opens that copy the close", (bar) => ({ open: bar.close }), 100, true],
  [
    "a range made of the open and the close",
    ({ open, close }) => ({ high: Math.max(open, close), low: Math.min(open, close) }),
    100,
    true,
  ],
  ["four equal prices", ({ close }) => ({ open: close, high: close, low: close }), 1, false],
  [
    "prices that differ only by rounding",
    ({ close }) => ({ open: close, high: close * (1 + 1e-7), low: close }),
    1,
    false,
  ],
  ["months of closes alone", () => ({ open: "", high: "", low: "" }), 100, false],
  ["zeros for what is unknown", () => ({ open: 0, high: 0, low: 0 }), 100, false],
  ["a copy of the last bar", (_, t) => ({ ...BARS[t - 1] }), 1, false],
])("%s is a missing measure, and is counted", (_, change, count, isWrong) => {
  const { realized, realizedNote, warnings } = dirty(change, 50, 50 + count);
  const kept = (list) => list.toSpliced(49, count);
  expect(realized.slice(49, 49 + count)).toEqual(Array(count).fill(NaN));
  expectAllClose(kept(realized), kept(TRUTH), 1e-12);
  const loss = isWrong ? `bars? cannot be right, the first at line 52 \\(${BARS[50].date}\\)` : "rows? ha(s|ve) none";
  expect([realizedNote, warnings]).toEqual([expect.stringMatching(new RegExp(`: ${count} ${loss}`)), []]);
});

test("an adjusted close that falls inside an unadjusted range by luck gives no measure", () => {
  const { realized } = dirty(scaled(1.008), 50, 200);
  expect(realized.slice(70, 180).filter(Number.isFinite).length).toBeLessThan(10);
});

test("a close a hair above the high widens the range, and a crash keeps its bar", () => {
  const bar = { ...BARS[50], high: BARS[50].high, close: BARS[50].high + 0.01 };
  expect(dirty(() => bar, 50, 51).realized[49]).toBeCloseTo(deviationsOf([bar, { ...bar, high: bar.close }])[0], 10);
  const crash = ({ open, high }) => ({ open, high, low: 0.7 * open, close: 0.8 * open });
  expect(dirty(crash, 259, 260).realized.at(-1)).toBeCloseTo(deviationsOf([bar, crash(BARS[259])])[0], 10);
});

test("an open that copies the last close is kept if the range holds it", () => {
  const spanning = BARS.map((bar, t) => {
    const open = BARS[t - 1]?.close ?? bar.open;
    return { ...bar, open, high: Math.max(bar.high, open), low: Math.min(bar.low, open) };
  });
  expectAllClose(dirty((_, t) => spanning[t], 0, 260).realized, deviationsOf(spanning), 1e-12);
});

test("a return that spans a row without a price has the bar of its last day", () => {
  expectAllClose(dirty(() => ({ close: "" }), 50, 51).realized, TRUTH.toSpliced(49, 1), 1e-12);
});

test("bars of which none is usable give a note alone", () => {
  const series = dirty(scaled(100), 0, 260);
  expect(series).not.toHaveProperty("realized");
  expect(series.realizedNote).toMatch(/^No realized measure .* 259 bars cannot be right/);
});

const withColumn = (cellOf) =>
  readSeries(
    csv(
      "Date,Level,RV",
      rows((bar, _, t) => [bar.close, cellOf(TRUTH[t - 1] ?? 1, t)]),
    ),
    { realizedColumn: "rv" },
  );

test("a named column is the measure, and its bad cells are missing", () => {
  const { column, realized, realizedNote, warnings } = withColumn((r, t) => ({ 3: -1, 4: "x", 5: "", 6: 0 })[t] ?? r);
  expect([column, realized, warnings]).toEqual(["Level", TRUTH.toSpliced(2, 4, NaN, NaN, NaN, NaN), []]);
  expect(realizedNote).toMatch(/column "RV".* 2 values cannot be right, the first at line 5 .* 2 rows have none/);
  const given = readSeries(csv("return,rv", "1,0.9", ",0.5", "-2,1.5"), { returns: true, realizedColumn: "rv" });
  expect(given.realized).toEqual([0.9, 0.5, 1.5]);
});

test.each([
  ["a fraction", (r) => r / 100, /times the size of the returns/],
  ["an annualized figure", (r) => r * Math.sqrt(252), /times the size of the returns/],
  ["a variance", (r) => r * r, /a variance/],
  ["nothing", () => "", /No realized measure comes from column "RV"/],
])("a column that holds %s gets a warning", (_, cellOf, warning) => {
  expect(withColumn(cellOf).warnings).toEqual([expect.stringMatching(warning)]);
});

test("the series cannot be its own measure", () => {
  expect(() => readSeries(csv("a,b", "1,2", "3,4"), { column: "a", realizedColumn: "a" })).toThrow(/cannot be the/);
});
