// Workbooks, archives, JSON and code pages, and the limits on their size.
import { gzipSync } from "node:zlib";
import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { readColumnsAsync, readSeries } from "../../src/io/index.ts";
import { csv, deviationsOf, expectSeries, simulatedBars } from "../support/bars.ts";
import { expectAllClose } from "../support/common.ts";
import { number, row, STYLE, serialOf, text, workbookOf } from "../support/workbook.ts";

const BARS = simulatedBars(40);
const LINES = BARS.map(({ date, close }) => `${date},${close}`);
const PLAIN = strToU8(csv("Date,Close", LINES));
const HEADER = row(text("Date"), text("Close"));
const dated = ({ date }) => number(serialOf(date), STYLE.date);
const priced = ({ close }) => number(close);
const rowsOf = (dateOf = dated, priceOf = priced) => [
  HEADER,
  ...BARS.map((bar, t) => row(dateOf(bar, t), priceOf(bar, t))),
];
const far = (reference) => `<row r="${reference.match(/\d+/)}"><c r="${reference}" t="str"><v>x</v></c></row>`;

test.each([
  ["cells without a reference", { A: rowsOf() }],
  ["a chart sheet", { Chart: null, A: rowsOf() }],
  ["ISO date cells", { A: rowsOf(({ date }) => `<c t="d"><v>${date}T00:00:00.000</v></c>`) }],
  [
    "formats of its own",
    {
      A: rowsOf(
        ({ date }) => number(serialOf(date), STYLE.ownDate),
        ({ close }) => number(close, STYLE.money),
      ),
    },
  ],
  ["formulas", { A: rowsOf(dated, ({ close }) => `<c><f>A1*2</f><v>${close}</v></c>`) }],
  [
    "days from 1904",
    { A: rowsOf(({ date }) => number(serialOf(date) - 1462, STYLE.date)) },
    { properties: '<x:workbookPr date1904="1"/>' },
  ],
  ["a far cell on another sheet", { A: rowsOf(), B: [far("XFD1048576")] }],
  ["a far cell below the table", { A: [...rowsOf(), far("A1048576")] }],
  ["a far cell in every row", { A: [...rowsOf(), ...BARS.map((_, t) => far(`XFD${t + 2}`))] }],
  ["a note beside the table", { A: rowsOf(dated, (bar, t) => priced(bar) + (t === 7 ? text("a note") : "")) }],
])("a workbook with %s is read", (_, sheets, options = {}) => {
  expectSeries(readSeries(workbookOf(sheets, options)), BARS);
});

test("a cell far to the right of the table is left out, with a note", () => {
  expectSeries(readSeries(workbookOf({ A: [...rowsOf(), far("XFD5")] })), BARS, /1 cell far to the right.* row 5/);
});

test("a name in rich text is read without its phonetic reading", () => {
  const strings = "<si><r><t>終</t></r><r><t>値 &amp;_x0041_</t></r><rPh><t>オワリネ</t></rPh></si>";
  const rows = rowsOf().with(0, row(text("Date"), '<c t="s"><v>0</v></c>'));
  expect(readSeries(workbookOf({ A: rows }, { strings })).column).toBe("終値 &A");
});

test.each([
  ["#REF!", '<c t="e"><f>#REF!</f><v>#REF!</v></c>'],
  ["#N/A", '<c t="e"><v>#N/A</v></c>'],
  ["#UNCALCULATED!", "<c><f>A1</f><v/></c>"],
])("the error %s counts as no price, and is named", (name, cell) => {
  const series = readSeries(workbookOf({ A: rowsOf(dated, (bar, t) => (t === 9 ? cell : priced(bar))) }));
  expectSeries(series, BARS.toSpliced(9, 1), new RegExp(`"${name}", first at row 11 \\(${BARS[9].date}\\)`));
  expect(() => readSeries(workbookOf({ A: rowsOf(dated, () => cell) }))).toThrow(name);
});

test.each([
  ["time cells", (hours) => number(hours / 24, STYLE.time)],
  ["bare fractions", (hours) => number(hours / 24)],
  ["ISO times", (hours) => `<c t="d"><v>${String(hours).padStart(2, "0")}:00:00</v></c>`],
  ["cells that hold the day too", (hours) => number(serialOf("2020-01-02") + hours / 24, STYLE.time)],
])("a column of %s is joined to its dates", (_, timeOf) => {
  const rows = [0, 9, 17].map((hours, t) => row(dated({ date: "2020-01-02" }), timeOf(hours), priced(BARS[t])));
  const { dates } = readSeries(workbookOf({ A: [row(text("Date"), text("Time"), text("Close")), ...rows] }));
  expect(dates).toEqual(["2020-01-02T09:00:00", "2020-01-02T17:00:00"]);
});

test("a cell shown as 1.50% stays 0.015, and an empty row holds a missing return's place", () => {
  const rows = [row(text("Return")), row(number(0.015, STYLE.percent)), `<row r="4">${number(-0.02)}</row>`];
  expect(readSeries(workbookOf({ A: rows }), { returns: true }).returns).toEqual([0.015, NaN, -0.02]);
});

test.each([
  ["gzip", gzipSync(PLAIN)],
  ["gzip files that were joined", Buffer.concat([gzipSync(PLAIN.subarray(0, 300)), gzipSync(PLAIN.subarray(300))])],
  ["a zip from a Mac", zipSync({ data: { "a.csv": PLAIN, ".DS_Store": PLAIN }, __MACOSX: { "._a.csv": PLAIN } })],
  ["a workbook in a zip", zipSync({ "a.xlsx": workbookOf({ A: rowsOf() }) })],
  ["a zip with a README", zipSync({ "a.csv": PLAIN, "README.txt": PLAIN }), /and not "README.txt"/],
])("%s is unpacked", (_, bytes, note = undefined) => {
  expectSeries(readSeries(bytes), BARS, note);
});

test("one of several files in a zip is picked like a sheet", () => {
  const bytes = zipSync({ "a.csv": strToU8("x"), "b.csv": PLAIN });
  expect(() => readSeries(bytes)).toThrow(/pick one of "a.csv", "b.csv" with --sheet/);
  expectSeries(readSeries(bytes, { sheet: "b.csv" }), BARS);
});

test.each([
  ["gzip", gzipSync(PLAIN, { level: 0 })],
  ["zip", zipSync({ "a.csv": PLAIN }, { level: 0 })],
])("a %s archive with a changed digit, or without its end, is refused", (_, packed) => {
  const bytes = Buffer.from(packed);
  expect(() => readSeries(bytes.subarray(0, -30))).toThrow(/cut short/);
  bytes[bytes.indexOf(LINES[5]) + LINES[5].length - 1] ^= 1;
  expect(() => readSeries(bytes)).toThrow(/damaged/);
});

test("what would not fit in memory is refused, by the limit's name", () => {
  const megabytes = gzipSync(Buffer.alloc(1e7, "1"));
  expect(() => readSeries(Buffer.concat(Array(300).fill(megabytes)))).toThrow(
    /unpacks to more than the limit of 100 MB/,
  );
  const workbook = Buffer.from(
    workbookOf({ A: rowsOf(), B: Array.from({ length: 1e5 }, (_, k) => `<!--${Math.sin(k)}-->`) }),
  );
  workbook.writeUInt32LE(201e6, workbook.lastIndexOf("PK\x01\x02") + 24);
  expect(() => readSeries(workbook)).toThrow(/limit of 200 MB/);
  expect(() => readSeries(`${"1,".repeat(999)}1\n`.repeat(20_001))).toThrow(/limit of 20,000,000 cells/);
  const full = workbookOf({ A: Array(5001).fill(row("<c><v>1</v></c>".repeat(1000))) });
  expect(() => readSeries(full)).toThrow(/limit of 5,000,000 cells/);
  const scattered = Array.from({ length: 2000 }, (_, k) => ({ [`key${k}`]: k }));
  expect(() => readSeries(JSON.stringify(scattered))).toThrow(/share too few columns/);
  const wide = [row(text("x").repeat(2000)), ...Array.from({ length: 1000 }, (_, k) => far(`BXX${k + 2}`))];
  expect(() => readSeries(workbookOf({ A: wide }))).toThrow(/share too few columns/);
});

const column = (name, bars = BARS) => bars.map((bar) => bar[name]);
const SECONDS = BARS.map(({ date }) => Date.parse(date) / 1000);
const letters = ({ open: o, high: h, low: l, close: c }) => ({ o, h, l, c });
const chartOf = (symbol, bars) => ({
  meta: { symbol, validRanges: ["1d", "5d"], tradingPeriods: [[{ start: SECONDS[0], end: SECONDS[1] }]] },
  timestamp: SECONDS,
  events: { dividends: { [SECONDS[3]]: { amount: 1 }, [SECONDS[9]]: { amount: 1 } } },
  indicators: {
    quote: [
      Object.fromEntries(["low", "open", "close", "high"].map((name) => [name, column(name, bars).map((p) => 2 * p)])),
    ],
    adjclose: [{ adjclose: column("close", bars) }],
  },
});

test.each([
  ["lists within lists", { chart: { result: [chartOf("A", BARS)], error: null } }],
  [
    "rows keyed by letters",
    { ticker: "A", results: BARS.map((bar, t) => ({ v: 5, vw: 3.5, ...letters(bar), t: 1000 * SECONDS[t] })) },
  ],
  [
    "lists keyed by letters",
    { s: "ok", t: SECONDS, c: column("close"), o: column("open"), h: column("high"), l: column("low") },
  ],
  ["a quote in each row", { candles: BARS.map((bar) => ({ volume: 3, time: bar.date, mid: letters(bar) })) }],
  [
    "candles under a pair's name",
    { error: [], result: { XBTUSD: BARS.map((bar, t) => [SECONDS[t], ...Object.values(letters(bar))]), last: 5 } },
  ],
  ["rows after a list of messages", [{ page: 1, messages: ["ok"] }, BARS]],
  ["a quote deep in each row", { quotes: BARS.map(({ date, ...bar }) => ({ date, quote: { USD: bar } })) }],
  [
    "a chart's data sets",
    {
      labels: column("date"),
      datasets: ["open", "high", "low", "close"].map((label) => ({ label, data: column(label) })),
    },
  ],
  ["a table for each ticker", { bars: { B: simulatedBars(50, 2), A: BARS } }, { column: "A" }],
  ["a chart for each ticker", { result: [chartOf("B", simulatedBars(40, 2)), chartOf("A", BARS)] }, { column: "A" }],
])("JSON with %s gives the series and its bars", (_, value, options = {}) => {
  const series = readSeries(JSON.stringify(value), options);
  expectSeries(series, BARS);
  expectAllClose(series.realized, deviationsOf(BARS), 1e-12);
});

test("JSON loses no key that comes late, and lists that are out of step are refused", async () => {
  const rows = simulatedBars(1100).map(({ date, close }, t) => ({ date, A: close, ...(t > 1050 && { B: close }) }));
  expect(column("column", await readColumnsAsync(JSON.stringify(rows)))).toEqual(["A", "B"]);
  expect(() => readSeries(JSON.stringify({ t: SECONDS, close: column("close").slice(1) }))).toThrow(/differ in length/);
});

const underHeader = (hex) =>
  Buffer.concat([Buffer.from(hex, "hex"), Buffer.from(`\n${csv(LINES.map((line) => `${line},7`))}`)]);

test.each([
  ["終値", "93fa95742c8f49926c2c8e6e926c"],
  ["收盘价", "c8d5c6da2ccad5c5ccbcdb2cbfaac5ccbcdb"],
  ["Цена", "c4e0f2e02cd6e5ede02cceeff02e"],
])("the code page of the name %s is found", (name, hex) => {
  const series = readSeries(underHeader(hex));
  expectSeries(series, BARS);
  expect(series.column).toBe(name);
});

test("a code page that no name shows is a cause that the refusal names", () => {
  expect(() => readSeries(underHeader("c4e5edfc2cd1e1e5f02cc3e0e7"))).toThrow(/--encoding/);
});
