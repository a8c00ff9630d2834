import { describe, expect, test } from "vitest";
import { forecast } from "../../src/forecast/index.ts";
import { readSeries } from "../../src/io/index.ts";
import { bookOf, readAmounts, risk, riskAsync } from "../../src/risk/index.ts";
import { simulate } from "../../src/simulate/index.ts";
import { expectAllClose, expectClose } from "../support/common.ts";

const MODEL = { a: 0.95, sigma: 0.25, psi: 1, dofU: 9 };
const GIVEN = { ...MODEL, preset: "paper" };
const day = (t) => new Date(Date.UTC(2020, 0, 1 + t)).toISOString().slice(0, 10);
const range = (length, from = 0) => Array.from({ length }, (_, t) => from + t);
const priceOf = (k) => (t) => 100 + 10 * Math.sin(k * t) + t / 10;
const prices = (days, price, stamp = day) =>
  readSeries(`Date,Close\n${days.map((t) => `${stamp(t)},${price(t)}`).join("\n")}`);
const pair = (first, second) => [
  { name: "A", amount: 3, series: first },
  { name: "B", amount: -1, series: second },
];
const A = prices(range(100), priceOf(1));
const expected = (days) =>
  days
    .slice(1)
    .map((t, k) => 75 * (priceOf(1)(t) / priceOf(1)(days[k]) - 1) - 25 * (priceOf(2)(t) / priceOf(2)(days[k]) - 1));

describe("a book's series", () => {
  test("compounds each series between the shared dates, from a first price on", () => {
    const days = range(90, 7).filter((t) => t % 9 !== 0);
    const book = bookOf(pair(A, prices(days, priceOf(2))));
    expectAllClose(book.returns, expected(days), 1e-10);
    expect(book.dates).toEqual(days.slice(1).map(day));
    expect(book.commonDates).toEqual({ shared: 80, dropped: 20, last: day(96), newest: day(99) });
    expect([book.gross, book.warnings]).toEqual([4, []]);
  });

  test("meets daily times with offsets on the day as it is written, and intraday ones at their instants", () => {
    const tokyo = prices(range(100), priceOf(2), (t) => `${day(t)}T00:00:00+09:00`);
    expectAllClose(bookOf(pair(A, tokyo)).returns, expected(range(100)), 1e-10);
    const hour = (t) => new Date(Date.UTC(2020, 0, 1, t)).toISOString().slice(0, 19);
    const utc = prices(range(100), priceOf(1), (t) => `${hour(t)}Z`);
    const east = prices(range(100), priceOf(2), (t) => `${hour(t + 2)}+02:00`);
    expectAllClose(bookOf(pair(utc, east)).returns, expected(range(100)), 1e-10);
  });

  test("warns of a stale last date, and of dates that seldom meet", () => {
    expect(bookOf(pair(A, prices(range(80), priceOf(2)))).warnings).toEqual([
      expect.stringMatching(/last shared date is 2020-03-20, well before the newest, 2020-04-09.*"B" ends/),
    ]);
    const [first, second] = [1, 2].map((k) =>
      prices(
        range(100).filter((t) => t % 4 !== k),
        priceOf(k),
      ),
    );
    expect(bookOf(pair(first, second)).warnings.join()).toMatch(/span several periods/);
  });

  test("takes returns in each unit, guesses fractions aloud, and keeps a missing one missing", () => {
    const simple = range(60).map((t) => Math.sin(t));
    const dates = range(60).map(day);
    const of = (returns, returnUnit) => bookOf(pair({ returns, dates }, { returns, dates }), { returnUnit });
    const half = simple.map((y) => y / 2);
    const fractions = simple.map((y) => y / 100);
    expectAllClose(of(simple).returns, half, 1e-10);
    expectAllClose(of(fractions).returns, half, 1e-10);
    expectAllClose(of(fractions.map(Math.log1p), "log-fraction").returns, half, 1e-10);
    expect([of(fractions).warnings.length, of(fractions, "fraction").warnings]).toEqual([1, []]);
    expect(of(simple.with(5, Number.NaN)).missing).toBe(1);
  });

  test("keeps the realized measure of a single short, whatever stands at zero beside it", () => {
    const series = { returns: [1, -2, 3], realized: [1, 2, 3], unit: "%" };
    const book = bookOf([
      { amount: -5, series },
      { amount: 0, series: A },
    ]);
    expectAllClose(
      book.returns,
      series.returns.map((y) => -100 * Math.expm1(y / 100)),
      1e-12,
    );
    expect([book.realized, book.positions.map(({ share }) => share)]).toEqual([series.realized, [1, 0]]);
  });

  test.each([
    [[], /no positions/],
    [[{ amount: 0, series: A }], /every amount is zero/],
    [[{ amount: "5", series: A }], /amount of "position 1" must be a finite number/],
    [[{ amount: 5, series: [1, 2] }], /must be a series/],
    [pair(A, { returns: A.returns }), /"B" has no dates/],
    [pair(A, { ...A, dates: A.dates.toReversed() }), /dates of "B" must rise/],
    [pair(A, prices(range(50, 200), priceOf(2))), /no dates in common.*"B" runs from 2020-07-20/],
    [pair(A, prices(range(50, 90), priceOf(2))), /only 10 dates in common/],
    [
      pair(
        A,
        prices(
          range(50).map((t) => 7 * t),
          priceOf(2),
        ),
      ),
      /different frequencies.*"B" has a return every 7 days/,
    ],
    [[1, -1].map((amount) => ({ amount, series: A })), /positions cancel/],
    [[1e-12, 0.1, 0.2, -0.3].map((amount) => ({ amount, series: A })), /positions cancel/],
    [[{ amount: 1, series: { returns: [1, -150] } }], /no price can make/],
  ])("is refused with its cause (%#)", (positions, cause) => {
    expect(() => bookOf(positions)).toThrow(cause);
  });
});

describe("a book's risk", () => {
  // Two assets load 1 and 0.8 on one factor. The second's own noise is small, so the book is 0.28 times the factor.
  const LENGTH = 2000;
  const factor = simulate(MODEL, { length: LENGTH, seed: 3 }).returns;
  const own = simulate({ ...MODEL, psi: 0.02 }, { length: LENGTH, seed: 4 }).returns;
  const dates = range(LENGTH).map(day);
  const hedged = [
    { name: "asset", amount: 600_000, series: { returns: factor, dates } },
    { name: "hedge", amount: -400_000, series: { returns: factor.map((y, t) => 0.8 * y + own[t]), dates } },
  ];

  test("fitted to a simulated book, it finds the true risk and the true shares", () => {
    const truth = forecast(MODEL, factor).sum;
    const found = risk(hedged, { calibration: 0 });
    expectClose(found.valueAtRisk / (2800 * truth.valueAtRisk), 1, 0.1);
    expectClose(found.expectedShortfall / (2800 * truth.expectedShortfall), 1, 0.12);
    const shares = found.positions.map(({ contribution }) => contribution / found.valueAtRisk);
    expectAllClose(shares, [0.6 / 0.28, -0.32 / 0.28], 0.03);
    expectClose(shares[0] + shares[1], 1, 1e-12);
    expectClose(risk(hedged, { fit: found.fit, calibration: 0 }).valueAtRisk / found.valueAtRisk, 1, 1e-9);
  });

  test("a horizon is the calibrated sum of the forecast, in money", async () => {
    const options = { horizon: 5, level: 0.05, paths: 2000, calibration: 0.02, engine: "grid" };
    const { sum, calibrationFactor } = forecast(MODEL, bookOf(hedged).returns, options);
    const found = await riskAsync(hedged, { ...GIVEN, ...options });
    expect(calibrationFactor).not.toBe(1);
    expectClose(found.valueAtRisk, 1e4 * sum.valueAtRisk, 1e-6);
    expectClose(found.standardErrors.valueAtRisk, 1e4 * sum.standardErrors.valueAtRisk, 1e-6);
  });

  test("too few paths, an unknown option and an aborted signal stop it", () => {
    const one = [{ amount: 1, series: A }];
    expect(() => risk(one, { ...GIVEN, horizon: 2, paths: 100 })).toThrow(/more paths/);
    expect(() => risk(one, { levels: 0.1 })).toThrow(/"levels" is not among/);
    expect(() => risk(one, { signal: AbortSignal.abort(new Error("stop")) })).toThrow("stop");
  });
});

describe("a file of amounts", () => {
  test.each([
    "QQQ,600000\nXLF,-400000",
    '\uFEFFTicker,Market value\r\nQQQ,"$600,000.00"\r\nXLF,"($400,000.00)"\r\nTotal,"$200,000.00"\r\n',
    "Mein Depot\n\nName;Betrag (EUR)\nQQQ;600.000,00 €\nXLF;-400.000,00 €",
    "Name;Betrag\nQQQ;600.000\nXLF;-400.000",
    "Symbol\tQuantity\tPrice\tValue\tSide\nQQQ\t2000\t300\t600,000\tLong\nXLF\t10000\t40\t400,000\tShort",
    "amount,name\n100000,QQQ\n-400000,XLF\n500000,QQQ",
    ",name,amount\n0,QQQ,6e5\n1,XLF,-4e5",
    '[{"name":"QQQ","amount":600000},{"name":"XLF","amount":-400000}]',
  ])("is read as people save it (%#)", (text) => {
    expect(readAmounts(text).amounts).toEqual([
      { name: "QQQ", amount: 600_000 },
      { name: "XLF", amount: -400_000 },
    ]);
  });

  test("keeps a ticker of digits as its name", () => {
    expect(readAmounts("0700,5\n7203,6").amounts.map(({ name }) => name)).toEqual(["0700", "7203"]);
  });

  test.each([
    ["name,amount\n", /rows with a name and an amount/],
    ["name,amount\nA,lots\nB,5", /line 2: "A" needs an amount/],
    ["name,amount\nA,60%\nB,40%", /needs an amount of money/],
    ["name,shares\nA,5\nB,6", /counts units/],
    ["name,x,y\nA,5,6\nB,7,8", /which of "x", "y"/],
    ["name,amount\nA,600,000\nB,400,000", /more cells than the header/],
    ["name,amount\n,5\nB,6", /line 2: the amount has no name/],
  ])("is refused with its cause (%#)", (text, cause) => {
    expect(() => readAmounts(text)).toThrow(cause);
  });
});
