// The models and the series that the benchmarks share.
import { readFileSync } from "node:fs";
import { type RationalModel, type SvModel, svModel } from "ratvol";
import { type ReadOptions, readSeries, type Series } from "ratvol/read";
import { simulate } from "ratvol/simulate";
import { PAPER_YEN } from "../src/model/model.ts";

export interface Case {
  readonly name: string;
  readonly model: SvModel;
  readonly returns: number[];
}

const STEPS = 500;

export const WEEKLY = svModel(PAPER_YEN);

/** Every part of the model, much as the S&P 500 has it. */
export const EXTENDED = svModel({
  a: 0.985,
  sigma: 0.11,
  psi: 1,
  dofU: 9,
  leverage: -0.9,
  mean: 0.03,
  ar: -0.05,
  fastLeverage: -0.07,
  skew: -0.5,
  realizedScale: 0.75,
});

/** The daily returns of the S&P 500 from 2000 to 2020, in percent. */
export function sp500(options: ReadOptions = {}): Series {
  return readSeries(readFileSync("node_modules/vega-datasets/data/sp500-2000.csv", "utf8"), options);
}

export function simulated(model: SvModel | RationalModel, length: number = STEPS, seed: number = 1): number[] {
  return simulate(model, { length, seed }).returns;
}

export function cases(): Case[] {
  const daily = svModel({ a: 0.995, sigma: 0.07, psi: 0.5, dofU: 9 });
  // The series' maximum likelihood estimates, rounded.
  const equity = svModel({ a: 0.971, sigma: 0.172, psi: 0.883, dofU: 15, leverage: -1.32 });
  return [
    { name: "Weekly yen", model: WEEKLY, returns: simulated(WEEKLY) },
    { name: "Daily currency", model: daily, returns: simulated(daily) },
    { name: "S&P 500", model: equity, returns: sp500().returns.slice(-STEPS) },
  ];
}
