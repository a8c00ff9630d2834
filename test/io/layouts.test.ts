// One series in random layouts, and damaged files.
import fc from "fast-check";
import { expect, test } from "vitest";
import { readSeries } from "../../src/io/index.ts";
import { simulate } from "../../src/simulate/index.ts";
import { expectAllClose, PAPER_YEN } from "../support/common.ts";
import { damage, expectResultOrClearError } from "../support/damage.ts";
import { forAll } from "../support/kernels.ts";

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
    600,
  );
});

test("a damaged file gives finite returns or a clear error", () => {
  const json = fc.constant(Buffer.from(JSON.stringify(DAYS.map((day, t) => ({ date: iso(day), price: PRICES[t] })))));
  const check = ([bytes, returns, skipInvalid]) =>
    expectResultOrClearError(
      () => readSeries(bytes, { returns, skipInvalid }),
      (series) => expect(series.returns.filter((y) => !Number.isFinite(y)).length).toBe(returns ? series.missing : 0),
    );
  forAll(
    fc.tuple(
      fc.oneof(damage(files), damage(json), fc.uint8Array(), fc.string({ unit: oneOf([...'01,;."\n-e/: []{}#%']) })),
      fc.boolean(),
      fc.boolean(),
    ),
    check,
    3000,
  );
});
