// One series in random layouts, and damaged files.
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { readSeries } from "../../src/io/index.ts";
import { simulate } from "../../src/simulate/index.ts";
import { csv, deviationsOf, expectSeries, simulatedBars } from "../support/bars.ts";
import { expectAllClose, PAPER_YEN } from "../support/common.ts";
import { damage, expectResultOrClearError } from "../support/damage.ts";
import { forAll } from "../support/kernels.ts";
import { number, row, STYLE, serialOf, text, workbookOf } from "../support/workbook.ts";

const DAYS = Array.from({ length: 45 }, (_, t) => new Date(Date.UTC(2019, 11, 9 + t + 2 * Math.floor(t / 5))));
const PRICES = simulate(PAPER_YEN, { length: 45, seed: 1 }).returns.map((_, t, all) =>
  Number((1000 * Math.exp(all.slice(0, t).reduce((a, b) => a + b, 0) / 100)).toFixed(2)),
);
const RETURNS = PRICES.slice(1).map((price, t) => 100 * Math.log(price / PRICES[t]));

const local = (locale, options) => (day) => day.toLocaleDateString(locale, { ...options, timeZone: "UTC" });
const iso = (day) => day.toISOString().slice(0, 10);
const DATES = [
  iso,
  (day) => day.toISOString(),
  (day) => `${iso(day)} 16:00:00-05:00`,
  (day) => iso(day).replaceAll("-", ""),
  (day) => String(day.getTime()),
  (day) => String(day.getTime() / 1000),
  ...["en-US", "en-GB", "de", "nl", "ja", "ko"].map((locale) => local(locale, {})),
  ...["en-US", "en-GB", "de"].map((locale) => local(locale, { dateStyle: "short" })),
  ...["en-US", "en-GB", "fr", "es", "pl"].flatMap((locale) =>
    ["medium", "long", "full"].map((dateStyle) => local(locale, { dateStyle })),
  ),
];
const NUMBERS = [
  String,
  (price) => price.toExponential(8),
  ...["en-US", "de", "fr", "de-CH", "en-IN"].flatMap((locale) =>
    [{}, { style: "currency", currency: "EUR" }, { style: "currency", currency: "USD" }].map(
      (options) => (price) => price.toLocaleString(locale, options),
    ),
  ),
];
const ENCODINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\uFEFF${text}`),
  (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  (text) => Buffer.from(text, "utf16le").swap16(),
];

const oneOf = (items) => fc.noBias(fc.constantFrom(...items));
const files = fc
  .record({
    date: oneOf(DATES),
    number: oneOf(NUMBERS),
    encode: oneOf(ENCODINGS),
    delimiter: oneOf([",", ";", "\t"]),
    lineEnd: oneOf(["\n", "\r\n", "\r"]),
    title: oneOf([[], ["Closing prices"], ["Prices; in 2020, daily", "Made on 2020-03-01", ""]]),
    header: oneOf([
      [],
      [["Date", "Close"]],
      [["Fecha", "Último"]],
      [
        ["", "XMPL"],
        ["Day", "Adj Close"],
      ],
      [["when", "what"]],
    ]),
    extra: fc.boolean(),
    holiday: oneOf([undefined, "", "N/A", ".", "null"]),
    order: oneOf(["oldest", "newest", "shuffled"]),
    trailing: oneOf(["", " ", "delimiter"]),
    quotesAll: fc.boolean(),
    footer: oneOf([[], ["", ""], ["", "Source: an exchange"]]),
  })
  .map(
    ({
      date,
      number,
      encode,
      delimiter,
      lineEnd,
      title,
      header,
      extra,
      holiday,
      order,
      trailing,
      quotesAll,
      footer,
    }) => {
      let rows = DAYS.map((day, t) => [date(day), number(PRICES[t])]);
      if (holiday !== undefined) rows.splice(5, 0, [date(new Date(Date.UTC(2019, 11, 14))), holiday]);
      if (order === "newest") rows.reverse();
      if (order === "shuffled") rows = [...rows.slice(20), ...rows.slice(0, 20)];
      const quote = (cell) => (quotesAll || cell.includes(delimiter) ? `"${cell}"` : cell);
      const lines = [...header, ...rows].map(
        (cells) =>
          [...cells, ...(extra ? ["ticker"] : [])].map(quote).join(delimiter) +
          (trailing === "delimiter" ? delimiter : trailing),
      );
      return encode([...title, ...lines, ...footer].join(lineEnd));
    },
  );

test("a series comes back from any layout", () => {
  const check = (bytes) => {
    const { returns, dates, warnings } = readSeries(bytes);
    expectAllClose(returns, RETURNS, 1e-10);
    expect([dates.map((date) => date.slice(0, 10)), warnings]).toEqual([DAYS.slice(1).map(iso), []]);
  };
  forAll(
    files.map((bytes) =>
      Object.assign(bytes, {
        [fc.toStringMethod]: () => JSON.stringify(bytes.toString().replaceAll("\0", "").slice(0, 250)),
      }),
    ),
    check,
    400,
  );
});

const BARS = simulatedBars(45);
const OTHERS = simulatedBars(45, 2);
const FIELDS = ["date", "open", "high", "low", "close", "ticker"];

function workbookFrom([names, ...rows], dateCell) {
  const cellOf = (value) =>
    typeof value === "number" ? number(value) : /^\d/.test(value) ? dateCell(value) : text(value);
  return workbookOf({
    Chart: null,
    Notes: [row(text("Read me"))],
    Data: [names, ...rows].map((cells) => row(...cells.map(cellOf))),
  });
}

const CONTAINERS = [
  (table) => Buffer.from(csv(table.map((cells) => cells.join(",")))),
  ([names, ...rows]) =>
    Buffer.from(
      JSON.stringify({ data: rows.map((cells) => Object.fromEntries(names.map((name, k) => [name, cells[k]]))) }),
    ),
  ([names, ...rows]) =>
    Buffer.from(
      JSON.stringify({ result: [Object.fromEntries(names.map((name, k) => [name, rows.map((cells) => cells[k])]))] }),
    ),
  (table) => workbookFrom(table, (date) => number(serialOf(date), STYLE.date)),
  (table) => workbookFrom(table, (date) => `<c t="d"><v>${date}</v></c>`),
  (table) => workbookFrom(table, text),
];

/** Bars of the ticker A, perhaps among another's. */
const packedFiles = fc
  .record({
    fields: fc.shuffledSubarray(FIELDS, { minLength: FIELDS.length }),
    others: oneOf([[], OTHERS]),
    arrange: oneOf([(rows) => rows, (rows) => rows.toReversed(), (rows) => rows.toSorted((a, b) => a.high - b.high)]),
    contain: oneOf(CONTAINERS),
    wrap: oneOf([(bytes) => bytes, gzipSync, (bytes) => zipSync({ "prices/a.dat": bytes })]),
  })
  .map(({ fields, others, arrange, contain, wrap }) => {
    const rows = [...BARS.map((bar) => ({ ...bar, ticker: "A" })), ...others.map((bar) => ({ ...bar, ticker: "B" }))];
    return Buffer.from(wrap(contain([fields, ...arrange(rows).map((bar) => fields.map((field) => bar[field]))])));
  });

test("bars come back from any container and wrapping", () => {
  const check = (bytes) => {
    const series = readSeries(bytes, { column: "A" });
    expectSeries(series, BARS);
    expectAllClose(series.realized, deviationsOf(BARS), 1e-12);
  };
  forAll(packedFiles, check, 200);
});

test("a damaged file gives finite returns or a clear error", () => {
  const json = fc.constant(Buffer.from(JSON.stringify(DAYS.map((day, t) => ({ date: iso(day), price: PRICES[t] })))));
  // Damage within a workbook's parts, which no checksum shows.
  const parts = unzipSync(CONTAINERS[3]([FIELDS.slice(0, 5), ...BARS.map((bar) => Object.values(bar))]));
  const workbooks = oneOf(Object.keys(parts)).chain((name) =>
    damage(fc.constant(Buffer.from(parts[name]))).map((part) => zipSync({ ...parts, [name]: part }, { level: 0 })),
  );
  const scraps = fc.oneof(fc.uint8Array(), fc.json(), fc.string({ unit: oneOf([...'01,;."\n-e/: []{}#%']) }));
  const check = ([bytes, options]) =>
    expectResultOrClearError(
      () => readSeries(bytes, options),
      ({ returns, missing, realized = returns.map(() => 1) }) => {
        expect(returns.filter((y) => !Number.isFinite(y)).length).toBe(options.returns ? missing : 0);
        expect(realized.filter((r) => Number.isNaN(r) || (r > 0 && r < Infinity)).length).toBe(returns.length);
      },
    );
  const options = oneOf([
    {},
    { skipInvalid: true, repair: true },
    { returns: true },
    { returns: true, skipInvalid: true },
  ]);
  forAll(fc.tuple(fc.oneof(damage(files), damage(json), damage(packedFiles), workbooks, scraps), options), check, 2500);
});
