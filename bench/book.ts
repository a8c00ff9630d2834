// A large book, beside the two things that it cannot do without: reading its files, and one fit.
import { fit } from "ratvol/estimate";
import { readSeries, type Series } from "ratvol/read";
import { bookOf, risk } from "ratvol/risk";
import { duration, printTable, secondsOf } from "./measure.ts";
import { simulated, sp500, WEEKLY } from "./series.ts";

const SERIES = 500;
const DAYS = 5000;

/** Each price follows the S&P 500 and a noise of its own, and lacks one date. */
function priceFiles(): string[] {
  const { returns, dates = [] } = sp500();
  const noise = simulated(WEEKLY, DAYS + 7 * SERIES);
  return Array.from({ length: SERIES }, (_, k) => {
    let price = 100;
    const rows = dates.slice(0, DAYS).map((date, t) => {
      price *= Math.exp((returns[t] + noise[t + 7 * k]) / 100);
      return `${date},${price.toPrecision(7)}`;
    });
    return ["Date,Close", ...rows.toSpliced(100 * (1 + (k % 20)), 1)].join("\n");
  });
}

export function benchBook(): void {
  const files = priceFiles();
  const series: Series[] = [];
  const reading = secondsOf(() => series.push(...files.map((text) => readSeries(text))));
  const positions = series.map((own, k) => ({ amount: k % 4 === 0 ? -1e5 : 1e5, series: own }));
  const { returns } = bookOf(positions);
  // The first fit warms the compilers up.
  fit(returns, { preset: "auto" });
  const fitting = secondsOf(() => fit(returns, { preset: "auto" }));
  const measuring = secondsOf(() => risk(positions));
  printTable(`A book of ${SERIES} series over ${DAYS} days`, [
    {
      Reading: duration(reading),
      "One fit": duration(fitting),
      "Reading and risk": duration(reading + measuring),
      "Ratio to reading and one fit": ((reading + measuring) / (reading + fitting)).toFixed(2),
    },
  ]);
}
