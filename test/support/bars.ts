import { expect } from "vitest";
import { simulate } from "../../src/simulate/index.ts";
import { expectAllClose, PAPER_YEN } from "./common.ts";

/** Weekdays from 2 January 2019, each with a bar that is made of six simulated moves. */
export function simulatedBars(count, seed = 1, start = 1000) {
  const moves = simulate({ ...PAPER_YEN, psi: 0.4 }, { length: 6 * count, seed }).returns;
  let level = start;
  return Array.from({ length: count }, (_, t) => {
    const path = moves.slice(6 * t, 6 * t + 6).map((move) => {
      level *= Math.exp(move / 100);
      return Number(level.toFixed(2));
    });
    const date = new Date(Date.UTC(2019, 0, 2 + t + 2 * Math.floor((t + 2) / 5))).toISOString().slice(0, 10);
    return { date, open: path[0], high: Math.max(...path), low: Math.min(...path), close: path[5] };
  });
}

export const returnsOf = (bars) => bars.slice(1).map((bar, t) => 100 * Math.log(bar.close / bars[t].close));

export const deviationsOf = (bars) =>
  bars
    .slice(1)
    .map(
      ({ open, high, low, close }) =>
        100 * Math.sqrt(Math.log(high / low) ** 2 / 2 - (Math.log(4) - 1) * Math.log(close / open) ** 2),
    );

export const csv = (...lines) => `${lines.flat().join("\n")}\n`;

/** With no warning, or with the one that matches `note`. */
export function expectSeries({ returns, dates, warnings }, bars, note = undefined) {
  expect(warnings).toEqual(note ? [expect.stringMatching(note)] : []);
  expect(dates.map((date) => date.slice(0, 10))).toEqual(bars.slice(1).map(({ date }) => date));
  expectAllClose(returns, returnsOf(bars), 1e-10);
}
