// Dates that only the whole column can settle.
import { expect, test } from "vitest";
import { readSeries } from "../../src/io/index.ts";
import { csv, expectSeries, simulatedBars } from "../support/bars.ts";
import { number, row, STYLE, serialOf, text, workbookOf } from "../support/workbook.ts";

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const partsOf = ({ date }) => {
  const [year, m, d] = date.split("-");
  return { year, y: year.slice(2), m, d, mon: MONTHS[m - 1] };
};
const YEAR = simulatedBars(260);
const every = (days, count, start) =>
  simulatedBars(count).map((bar, t) => ({
    ...bar,
    date: new Date(Date.parse(start) + t * days * 864e5).toISOString().slice(0, 10),
  }));
const isWeekday = ({ date }) => new Date(date).getUTCDay() % 6 !== 0;
const linesOf = (bars, spell) => bars.map((bar) => `${spell(partsOf(bar))},${bar.close}`);

const CALENDARS = {
  "a year of weekdays": YEAR,
  "28 years of weekdays": every(3, 3400, "2001-01-02").filter(isWeekday),
  "every day": every(1, 400, "2019-03-05"),
  Fridays: every(7, 300, "2003-01-03"),
  "days around 2000": every(1, 90, "1999-12-01").filter(isWeekday),
};
const SPELLINGS = {
  "02 Jan 19": ({ d, mon, y }) => `${d} ${mon} ${y}`,
  "19-Jan-02": ({ d, mon, y }) => `${y}-${mon}-${d}`,
  "02/01/19": ({ d, m, y }) => `${d}/${m}/${y}`,
  "1/2/19": ({ d, m, y }) => `${+m}/${+d}/${y}`,
  "19/1/2": ({ d, m, y }) => `${y}/${+m}/${+d}`,
  "19.01.02": ({ d, m, y }) => `${y}.${m}.${d}`,
  "190102": ({ d, m, y }) => `${y}${m}${d}`,
  "020119": ({ d, m, y }) => `${d}${m}${y}`,
  "02012019": ({ d, m, year }) => `${d}${m}${year}`,
  "1022019": ({ d, m, year }) => `${+m}${d}${year}`,
};

for (const [calendar, bars] of Object.entries(CALENDARS)) {
  test.each(Object.entries(SPELLINGS))(`${calendar} written as %s is read, also if sorted as text`, (_, spell) => {
    expectSeries(readSeries(csv("Date,Close", linesOf(bars, spell).sort())), bars);
  });
}

test("dates that are run together need no header, and may have lost a leading zero", () => {
  expectSeries(readSeries(csv(linesOf(YEAR, SPELLINGS[190102]))), YEAR);
  const early = every(1, 100, "2005-01-03");
  expectSeries(
    readSeries(
      csv(
        "Date,Close",
        linesOf(early, ({ y, m, d }) => `${+y}${m}${d}`),
      ),
    ),
    early,
  );
  const serials = every(1, 1000, "2009-10-15");
  expectSeries(
    readSeries(
      csv(
        "Date,Close",
        serials.map(({ date, close }) => `${serialOf(date)},${close}`),
      ),
    ),
    serials,
  );
});

test.each([
  ["year mon day close", ({ year, m, d }) => `${year},${+m},${+d}`],
  ["Tag Monat Jahr Kurs", ({ year, m, d }) => `${d},${m},${year}`],
  ["yy mm dd close", ({ y, m, d }) => `${y},${m},${d}`],
  ["Year Month Day Close", ({ year, mon, d }) => `${year},${mon},${d}`],
  ["vuosi kuukausi päivä hinta", ({ year, m, d }) => `${year},${m},${d}`],
])("dates under the names %s are found", (header, spell) => {
  expectSeries(readSeries(csv(header.replaceAll(" ", ","), linesOf(YEAR, spell).reverse())), YEAR);
});

test.each([
  ["Date", ["2020-03-13 11-AM", "2020-03-13 12-PM", "2020-03-13 07-PM"], "T19:00"],
  ["Date", ["13.03.2020 09.00.00", "13.03.2020 12.00.00", "13.03.2020 16.00.00"], "T16:00:00"],
  ["Date", ["13/03/2020 9h30", "13/03/2020 12h00", "13/03/2020 16h30"], "T16:30"],
  ["Date,Time", ["2020-03-13,11 AM", "2020-03-13,12 PM", "2020-03-13,7 PM"], "T19:00"],
  ["Datum,Zeit", ["13.03.2020,09.01.10", "13.03.2020,12.02.10", "13.03.2020,16.03.10"], "T16:03:10"],
  ["<DATE>,<TIME>", ["20200313,93000", "20200313,100000", "20200313,160000"], "T16:00:00"],
  ["year,month,day,hour", ["2020,3,13,9", "2020,3,13,12", "2020,3,13,16"], "T16:00"],
])("under %s, the times %j are read", (header, times, last) => {
  const { dates, lines } = readSeries(csv(`${header},Close`, times.map((time, t) => `${time},${100 + t}`).reverse()));
  expect([dates[1], lines]).toEqual([`2020-03-13${last}`, [3, 2]]);
});

const SWAP = /Day and month are swapped/;
const halfIso = ({ year, m, d }) => (d <= 12 ? `${year}-${d}-${m}` : `${year}-${m}-${d}`);

test.each([
  ["day first", ({ year, m, d }) => (d <= 12 ? `${m}/${d}/${year}` : `${d}/${m}/${year}`)],
  ["month first", ({ y, m, d }) => (d <= 12 ? `${d}/${m}/${y}` : `${m}/${d}/${y}`)],
  ["ISO", halfIso],
  [
    "day numbers among text",
    (parts) => (parts.d <= 12 ? serialOf(halfIso(parts)) : `${parts.d}/${parts.m}/${parts.year}`),
  ],
])("half converted dates, %s, are put back", (_, spell) => {
  for (const bars of [YEAR, YEAR.slice(0, 15), CALENDARS["every day"], CALENDARS.Fridays])
    expectSeries(readSeries(csv("Date,Close", linesOf(bars, spell).reverse())), bars, SWAP);
});

test("half converted dates are put back after they were sorted, and in a workbook", () => {
  for (const bars of [
    YEAR,
    YEAR.slice(60, 90),
    CALENDARS["every day"],
    CALENDARS.Fridays,
    CALENDARS.Fridays.slice(0, 30),
  ])
    expectSeries(readSeries(csv("Date,Close", linesOf(bars, halfIso).sort())), bars, SWAP);
  const cellOf = (parts) =>
    parts.d <= 12 ? number(serialOf(halfIso(parts)), STYLE.date) : text(`${parts.d}/${parts.m}/${parts.year}`);
  expectSeries(
    readSeries(workbookOf({ A: YEAR.map((bar) => row(cellOf(partsOf(bar)), number(bar.close))) })),
    YEAR,
    SWAP,
  );
});

test("right dates are left alone, in any order and with any gaps", () => {
  const firsts = YEAR.filter((bar, t) => bar.date.slice(0, 7) !== YEAR[t - 1]?.date.slice(0, 7));
  const twiceAMonth = every(1, 365, "2019-01-01").filter(({ date }) => /(01|15)$/.test(date));
  const halted = CALENDARS["every day"].toSpliced(100, 150);
  for (const bars of [...Object.values(CALENDARS), firsts, halted, twiceAMonth, YEAR.slice(173, 203)]) {
    const lines = linesOf(bars, ({ year, m, d }) => `${year}-${m}-${d}`);
    const by = (keyOf) => lines.toSorted((a, b) => keyOf(a).localeCompare(keyOf(b)));
    for (const sorted of [by((line) => line.slice(11)), by((line) => line.slice(8)), by((line) => line.slice(5))])
      expect(readSeries(csv("Date,Close", sorted)).dates).toEqual(bars.slice(1).map(({ date }) => date));
  }
});

test("a second date, or a count named Time, is not taken for a time of day", () => {
  const dotted = ({ d, m, y }) => `${d}.${m}.${y}`;
  expectSeries(
    readSeries(
      csv(
        "Datum,Valuta,Kurs",
        linesOf(YEAR, (parts) => `${dotted(parts)},${dotted(parts)}`),
      ),
    ),
    YEAR,
  );
  const counted = YEAR.map(({ date, close }, t) => `${date},${t},${close}`);
  expect(readSeries(csv("Date,Time,Close", counted)).dates[0]).toBe(YEAR[1].date);
});
